import { cross, distance, dot, length, pointAt, subtract } from '../vector.js';
import { edgesMarked, nextEdge, OPEN_EDGE, triangleOfEdge } from '../adjacency.js';
import type { Mesh } from '../mesh.js';
import { RayCaster } from '../ray-caster.js';
import { LOCAL_LIMIT, roundingOf } from './weld.js';
import { groupBy } from '../../common/group-by.js';
import { gather } from '../edit-mesh.js';

/** Splits each open edge at the ends of other open edges that lie on it, to within rounding. */
export function mendTJunctions(mesh: Mesh, twins: Int32Array): { mesh: Mesh; mended: number } {
  if (mesh.curved || !twins.includes(OPEN_EDGE)) return { mesh, mended: 0 };
  const stops = verticesOnEdges(mesh, twins);
  if (stops.size === 0) return { mesh, mended: 0 };
  const triangles: number[] = [];
  const regions: number[] = [];
  mesh.regions.forEach((region, face) => {
    const pending = [
      {
        corners: pointAt(mesh.triangles, face),
        sides: [0, 1, 2].map((side) => stops.get(3 * face + side) ?? []),
      },
    ];
    for (const { corners, sides } of pending) {
      const side = sides.findIndex((each) => each.length > 0);
      if (side < 0) {
        triangles.push(...corners);
        regions.push(region);
        continue;
      }
      const [next, last] = [(side + 1) % 3, (side + 2) % 3];
      const half = sides[side].length >>> 1;
      const stop = sides[side][half];
      pending.push(
        {
          corners: [corners[side], stop, corners[last]],
          sides: [sides[side].slice(0, half), [], sides[last]],
        },
        {
          corners: [stop, corners[next], corners[last]],
          sides: [sides[side].slice(half + 1), sides[next], []],
        },
      );
    }
  });
  return {
    mesh: { ...mesh, triangles: Uint32Array.from(triangles), regions: Uint32Array.from(regions) },
    mended: regions.length - mesh.regions.length,
  };
}

/** Per open edge that has any, the vertices on it from its start to its end. */
function verticesOnEdges({ vertices, triangles }: Mesh, twins: Int32Array): Map<number, number[]> {
  const open = edgesMarked(twins, OPEN_EDGE);
  const ends = open.flatMap((edge) => [edge, nextEdge(edge), edge].map((at) => triangles[at]));
  const segments = gather(vertices, ends, 3);
  const tree = new RayCaster(segments);
  const rounding = roundingOf(vertices);
  const found: { edge: number; vertex: number; along: number }[] = [];
  for (const vertex of new Set(ends)) {
    const point = pointAt(vertices, vertex);
    for (const index of tree.around(point, rounding)) {
      const edge = open[index];
      if (pointAt(triangles, triangleOfEdge(edge)).includes(vertex)) continue;
      const [start, end] = [pointAt(segments, 3 * index), pointAt(segments, 3 * index + 1)];
      const [span, arm, size] = [
        subtract(end, start),
        subtract(point, start),
        distance(start, end),
      ];
      const along = dot(arm, span) / size;
      const tip = subtract(pointAt(vertices, triangles[nextEdge(nextEdge(edge))]), start);
      const room = Math.min(along, size - along, length(cross(span, tip)) / size);
      if (length(cross(span, arm)) / size >= Math.min(rounding, LOCAL_LIMIT * room)) continue;
      found.push({ edge, vertex, along });
    }
  }
  return new Map(
    [...groupBy(found, ({ edge }) => edge)].map(([edge, stops]) => [
      edge,
      stops.sort((a, b) => a.along - b.along).map(({ vertex }) => vertex),
    ]),
  );
}
