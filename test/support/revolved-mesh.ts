// Meshes bodies of revolution about x.
import { geometryNodes } from '../../geometry/geometry-nodes.js';
import type { Mesh } from '../../geometry/mesh.js';

/** x and r in metres. A profile runs from the axis to the axis, with the fluid on its left. */
export type Place = [x: number, r: number];
export type Segment = { region: string } & (
  | { from: Place; to: Place }
  /** Of the ellipse (−a cos t, b sin t), between two angles in degrees. */
  | { a: number; b: number; angles: [number, number] }
);

export interface Meshing {
  /** Flat facets have this many sides round every ring, and the area of its circle. */
  sides?: number;
  /** The longest edge, in metres. */
  size: number;
}

export function polyline(places: Place[], regions: Record<number, string> = {}): Segment[] {
  return places.slice(1).map((to, at) => ({ from: places[at], to, region: regions[at] ?? 'wall' }));
}

function placeAt(segment: Segment, share: number): Place {
  const mix = (a: number, b: number) => a + share * (b - a);
  if ('from' in segment)
    return [mix(segment.from[0], segment.to[0]), mix(segment.from[1], segment.to[1])];
  const angle = (mix(...segment.angles) * Math.PI) / 180;
  const r = segment.b * Math.sin(angle);
  return [-segment.a * Math.cos(angle), r < 1e-12 ? 0 : r];
}

/** Second-order triangles, with at least twelve round each ring, unless `sides` is given. */
export function revolvedMesh(profile: Segment[], { sides, size }: Meshing): Mesh {
  const rims = profile.map((segment) => placeAt(segment, 1)).filter(([, r]) => r > 0);
  const step = (2 * Math.PI) / (sides ?? 12);
  const sizeAt = ([x, r]: Place) =>
    Math.min(
      size,
      ...rims.map(([a, b]) => (sides ? 2 : 1) * step * b + 0.5 * Math.hypot(x - a, r - b)),
    );
  const stretch = sides ? Math.sqrt(step / Math.sin(step)) : 1;
  const regionNames = [...new Set(profile.map(({ region }) => region))];
  const [vertices, triangles, regions, points]: number[][] = [[], [], [], []];
  const position = ([x, r]: Place, angle: number) => [
    x,
    stretch * r * Math.cos(angle),
    stretch * r * Math.sin(angle),
  ];
  const addRing = (place: Place) => {
    const around = Math.max(
      Math.ceil((2 * Math.PI * place[1]) / sizeAt(place) - 1e-9),
      place[1] > sizeAt(place) ? 12 : 6,
    );
    const ring = { first: vertices.length / 3, count: place[1] === 0 ? 1 : (sides ?? around) };
    for (let at = 0; at < ring.count; at++)
      vertices.push(...position(place, (2 * Math.PI * at) / ring.count));
    return ring;
  };

  let [last, reached] = [addRing(placeAt(profile[0], 0)), placeAt(profile[0], 0)];
  for (const segment of profile) {
    const [x, r] = placeAt(segment, 0);
    // A segment that starts elsewhere is a further face, which makes a junction.
    if (Math.hypot(x - reached[0], r - reached[1]) > 1e-9) last = addRing([x, r]);
    reached = placeAt(segment, 1);
    const shares = ringShares(segment, sizeAt);
    shares.slice(1).forEach((share, index) => {
      const rings = [last, addRing(placeAt(segment, share))];
      const done = [0, 0];
      const corner = (ring: number) => ({
        vertex: rings[ring].first + (done[ring] % rings[ring].count),
        share: shares[index + ring],
        angle: rings[ring].count > 1 ? (2 * Math.PI * done[ring]) / rings[ring].count : undefined,
      });
      const next = (ring: number) =>
        rings[ring].count > 1 ? (done[ring] + 0.5) / rings[ring].count : Infinity;
      while (Math.min(next(0), next(1)) < 1) {
        const [a, c, ring] = [corner(0), corner(1), Number(next(1) < next(0))];
        done[ring]++;
        const corners = [a, corner(ring), c];
        triangles.push(...corners.map(({ vertex }) => vertex));
        regions.push(regionNames.indexOf(segment.region));
        for (const [u, v] of geometryNodes(2)) {
          const ends = corners.filter((_, at) => [1 - u - v, u, v][at] > 0.1);
          const mean = (values: number[]) =>
            values.reduce((sum, each) => sum + each / values.length, 0);
          const angle = mean(ends.flatMap((end) => end.angle ?? []));
          points.push(...position(placeAt(segment, mean(ends.map((end) => end.share))), angle));
        }
      }
      last = rings[1];
    });
  }
  return {
    vertices: Float64Array.from(vertices),
    triangles: Uint32Array.from(triangles),
    regions: Uint32Array.from(regions),
    regionNames,
    ...(!sides && { curved: { degree: 2, points: Float64Array.from(points) } }),
  };
}

/** Where the rings go, so that they are evenly spaced in units of the local size. */
function ringShares(segment: Segment, sizeAt: (place: Place) => number): number[] {
  const samples = 1000;
  const run = [0];
  for (let at = 1; at <= samples; at++) {
    const [from, to] = [placeAt(segment, (at - 1) / samples), placeAt(segment, at / samples)];
    run.push(run[at - 1] + Math.hypot(to[0] - from[0], to[1] - from[1]) / sizeAt(to));
  }
  const count = Math.ceil(run[samples] - 0.01) || 1;
  const shareOf = (ring: number) =>
    run.findIndex((length) => length >= (ring / count) * run[samples]) / samples;
  return Array.from({ length: count + 1 }, (_, ring) => (ring === count ? 1 : shareOf(ring)));
}
