import { geometryOf, interpolate, interpolationWeights } from '../../geometry/curved-triangle.js';
import { measureGeometry, sum } from '../../geometry/measure.js';
import type { CurvedGeometry, Mesh } from '../../geometry/mesh.js';
import { nodesAtOrder, type Patches } from '../surface/patches.js';
import type { Box, Octree } from '../tree/octree.js';
import {
  add,
  cross,
  length,
  normalize,
  pointAt,
  scale,
  type Vector,
} from '../../geometry/vector.js';

const MOST_SAMPLES = 24_000;
const PLACES = 251;
/** Its powers step through the unit square as evenly as any sequence does. */
const PLASTIC_NUMBER = 1.324717957244746;

/** Points that lie as thickly as the unknowns do. Each stands for as many of them. */
export interface SurfaceSamples {
  points: Float64Array;
  /** m² for each point. */
  areas: Float64Array;
  normals: Float64Array;
  unknownsEach: number;
}

export function samplePatches({ geometry, orders }: Patches): SurfaceSamples {
  return sample(geometry, measureGeometry(geometry).areas, Float64Array.from(orders, nodesAtOrder));
}

/** For patches that have not been made: they are taken to be of one size. */
export function sampleMesh(mesh: Mesh, unknowns: number): SurfaceSamples {
  const geometry = geometryOf(mesh);
  const { areas } = measureGeometry(geometry);
  const density = unknowns / sum(areas);
  return sample(
    geometry,
    areas,
    areas.map((area) => density * area),
  );
}

function sample(
  { degree, points }: CurvedGeometry,
  areas: Float64Array,
  unknowns: Float64Array,
): SurfaceSamples {
  const unknownsEach = Math.max(sum(unknowns) / MOST_SAMPLES, 1);
  const weights: ReturnType<typeof interpolationWeights>[] = [];
  const weightsAt = (place: number): (typeof weights)[number] => {
    const [u, v] = [1, 2].map((power) => (0.5 + place / PLASTIC_NUMBER ** power) % 1);
    return (weights[place] ??=
      u + v > 1 ? interpolationWeights(degree, 1 - u, 1 - v) : interpolationWeights(degree, u, v));
  };
  const sampled: number[] = [];
  const shares: number[] = [];
  const normals: number[] = [];
  let due = 0.5;
  unknowns.forEach((count, triangle) => {
    for (due += count / unknownsEach; due >= 1; due--) {
      const at = interpolate(points, triangle, weightsAt(shares.length % PLACES));
      sampled.push(...at.point);
      normals.push(...normalize(cross(at.tangentU, at.tangentV)));
      shares.push((areas[triangle] * unknownsEach) / count);
    }
  });
  return {
    points: Float64Array.from(sampled),
    areas: Float64Array.from(shares),
    normals: Float64Array.from(normals),
    unknownsEach,
  };
}

/** The area of each box's surface in m², and the standard deviation of its normals. */
export function measureBoxes(
  { areas, normals }: SurfaceSamples,
  { boxes }: Octree,
): { areas: Float64Array; bends: Float64Array } {
  const sums = boxes.map(() => ({ area: 0, normal: [0, 0, 0] as Vector }));
  const addTo = (box: Box, area: number, normal: Vector): void => {
    sums[box.id] = { area: sums[box.id].area + area, normal: add(sums[box.id].normal, normal) };
  };
  for (const box of boxes.toReversed()) {
    for (const point of box.points)
      addTo(box, areas[point], scale(pointAt(normals, point), areas[point]));
    if (box.parent) addTo(box.parent, sums[box.id].area, sums[box.id].normal);
  }
  return {
    areas: Float64Array.from(sums, ({ area }) => area),
    bends: Float64Array.from(
      sums,
      ({ area, normal }) => Math.sqrt(1 - (length(normal) / area) ** 2) || 0,
    ),
  };
}
