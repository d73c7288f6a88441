// How the points of another mesh, or of a scan, lie on a body.
import { facetNormal, facetPoint, facetsOf } from '../facets.js';
import type { Body } from '../mesh.js';
import { RayCaster } from '../ray-caster.js';
import { distance, dot, length, normalize, pointAt, subtract } from '../vector.js';
import { PointTree } from './point-tree.js';
import type { SurfaceSamples } from './surface-samples.js';

/** A share of the body's diagonal: a shell's mid-surface may lie this far from the wetted one. */
const DEEPEST_SHARE = 0.02;
/** Points this many times closer to each other than to the rest stand for one node. */
const KNOT_GAP = 5;
const LARGEST_KNOT = 20;
const FACETS_WANTED = 20_000;

export interface Placement {
  /** The points that lie on the surface, with the surface's normal, region and distance at each. */
  kept: number[];
  normals: Float64Array;
  regions: number[];
  gaps: number[];
  /** How many lie out in the open. The rest are inside the body, as those of a solid mesh are. */
  outside: number;
  /** The largest distance from the surface that counts as on it, in metres. */
  depth: number;
}

function finelyFaceted({ mesh }: Body): ReturnType<typeof facetsOf> {
  return facetsOf(mesh, Math.min(Math.ceil(Math.sqrt(FACETS_WANTED / mesh.regions.length)), 12));
}

export function placePoints(body: Body, points: Float64Array): Placement {
  const { corners, perTriangle } = finelyFaceted(body);
  const caster = new RayCaster(corners);
  const depth = DEEPEST_SHARE * distance(body.report.bounds.min, body.report.bounds.max);
  const feet = Array.from({ length: points.length / 3 }, (_, index) => {
    const { point, facet, distance: gap } = caster.nearest(pointAt(points, index));
    const normal = normalize(facetNormal(corners, facet));
    const isOut = gap > depth && dot(subtract(pointAt(points, index), point), normal) > 0;
    return {
      index,
      gap,
      normal,
      isOut,
      region: body.mesh.regions[Math.floor(facet / perTriangle)],
    };
  });
  const tree = new PointTree(points);
  // The second layer of a solid mesh has a neighbour that is much nearer to the surface.
  const outermost = feet.filter(
    ({ index, gap }) =>
      gap <= depth &&
      tree
        .nearest(pointAt(points, index), 8)
        .every((other) => gap - feet[other.index].gap <= 0.6 * other.distance),
  );
  // A solver that thickens its shells writes several points for each node. The first is kept.
  const isOutermost = new Set(outermost.map(({ index }) => index));
  const onSurface = outermost.filter(({ index, normal }) => {
    const near = tree.nearest(pointAt(points, index), LARGEST_KNOT);
    const size = near.findLastIndex(
      ({ distance: gap }, at) =>
        at > 1 && near[at - 1].distance < depth && gap > KNOT_GAP * near[at - 1].distance,
    );
    return !near
      .slice(0, Math.max(size, 0))
      .some(
        (other) =>
          other.index < index &&
          isOutermost.has(other.index) &&
          dot(feet[other.index].normal, normal) > 0.3,
      );
  });
  return {
    kept: onSurface.map(({ index }) => index),
    normals: Float64Array.from(onSurface.flatMap(({ normal }) => normal)),
    regions: onSurface.map(({ region }) => region),
    gaps: onSurface.map(({ gap }) => gap),
    outside: feet.filter(({ isOut }) => isOut).length,
    depth,
  };
}

/** By region, the share of its area that has a sample beside it. */
export function coveredShares(body: Body, samples: SurfaceSamples, depth: number): number[] {
  const { corners, perTriangle } = finelyFaceted(body);
  const [covered, whole] = [0, 1].map(() => body.mesh.regionNames.map(() => 0));
  const count = corners.length / 9;
  const grid = Math.min(Math.ceil(Math.sqrt(FACETS_WANTED / count)), 40);
  for (let facet = 0; facet < count; facet++) {
    const [normal, region] = [
      facetNormal(corners, facet),
      body.mesh.regions[Math.floor(facet / perTriangle)],
    ];
    for (let cell = 0; cell < grid * grid; cell++) {
      const [u, v] = [((cell % grid) + 1 / 3) / grid, (Math.floor(cell / grid) + 1 / 3) / grid];
      const place =
        u + v < 1 ? facetPoint(corners, facet, u, v) : facetPoint(corners, facet, 1 - u, 1 - v);
      whole[region] += length(normal);
      if (samples.covers(place, normalize(normal), depth)) covered[region] += length(normal);
    }
  }
  return covered.map((area, region) => area / (whole[region] || 1));
}
