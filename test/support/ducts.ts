// Assemblies of revolution about x, whose faces may meet at junctions.
import { bodyFromMesh } from '../../geometry/body.js';
import { meshOfPieces, type Piece } from '../../geometry/curved-triangle.js';
import { geometryNodes } from '../../geometry/geometry-nodes.js';
import type { Body, Mesh } from '../../geometry/mesh.js';
import type { Vector } from '../../geometry/vector.js';
import { defaultTolerance } from '../../main/contract/factorization.js';
import { media } from '../../main/contract/media.js';
import type { Factorization } from '../../main/engine/factorization.js';
import type { Boundary, Settings } from '../../solver/settings.js';
import type { Duct } from './ring-elements.js';

/** A region, and the x and r of the places that its profile runs through. */
export type Profile = [region: string, ...places: [x: number, r: number][]];

export interface Turning {
  /** Triangles round each ring. */
  around?: number;
  /** Flat facets, whose first corner is this share of a step round. Otherwise they are of second order. */
  flat?: number;
  /** The longest step along a profile, over the width of a triangle on the widest ring. */
  stretch?: number;
}

export function turnedMesh(
  profiles: Profile[],
  { around = 10, flat, stretch = 1.5 }: Turning = {},
): Mesh {
  const regionNames = [...new Set(profiles.map(([region]) => region))];
  const nodes = geometryNodes(flat === undefined ? 2 : 1);
  const pieces: Piece[] = [];
  for (const [name, ...places] of profiles)
    places.slice(1).forEach((to, at) => {
      const from = places[at];
      const size = (stretch * 2 * Math.PI * Math.max(from[1], to[1])) / around;
      const rows = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / size - 1e-9);
      const placeAt = (row: number) =>
        from.map((start, part) =>
          row === rows ? to[part] : start + (row / rows) * (to[part] - start),
        );
      const pointAt = (row: number, step: number): Vector => {
        const [[x, r], angle] = [
          placeAt(row),
          (2 * Math.PI * ((step % around) + (flat ?? 0))) / around,
        ];
        return [x, r * Math.cos(angle), r * Math.sin(angle)];
      };
      for (let row = 0; row < rows; row++)
        for (let step = 0; step < around; step++)
          for (const corners of [
            [
              [row, step],
              [row, step + 1],
              [row + 1, step],
            ],
            [
              [row + 1, step + 1],
              [row + 1, step],
              [row, step + 1],
            ],
          ]) {
            if (placeAt(corners[0][0])[1] === 0) continue;
            const shape = nodes.map(([u, v]) => {
              const ends = corners.filter((_, corner) => [1 - u - v, u, v][corner] > 0.1);
              const off = ends.filter(([own]) => placeAt(own)[1] > 0);
              const mean = (list: number[][], part: number) =>
                list.reduce((sum, end) => sum + end[part] / list.length, 0);
              return pointAt(mean(ends, 0), mean(off, 1));
            });
            pieces.push({ region: regionNames.indexOf(name), shape });
          }
    });
  return meshOfPieces(flat === undefined ? 2 : 1, pieces, regionNames);
}

export const turnedBody = (profiles: Profile[], turning?: Turning): Body =>
  bodyFromMesh('duct', turnedMesh(profiles, turning));

/** A pipe with its two ports, and a ring of its wall at each of `marks`. */
export function pipe(radius: number, length: number, ...marks: number[]): Profile[] {
  return [
    ['inlet', [0, 0], [0, radius]],
    ['wall', ...[0, ...marks, length].map((x): [number, number] => [x, radius])],
    ['outlet', [length, radius], [length, 0]],
  ];
}

export const disc = (region: string, x: number, radius: number): Profile => [
  region,
  [x, 0],
  [x, radius],
];

/** A pipe through a chamber, in which it is the region `perforate`. */
export function silencer(radius: number, outer: number, length: number, lead = 2 * radius) {
  const [start, end] = [lead, lead + length];
  const profiles: Profile[] = [
    disc('inlet', 0, radius),
    [
      'wall',
      [0, radius],
      [start, radius],
      [start, outer],
      [end, outer],
      [end, radius],
      [end + lead, radius],
    ],
    ['perforate', [start, radius], [end, radius]],
    ['outlet', [end + lead, radius], [end + lead, 0]],
  ];
  const blocks: Duct['blocks'] = [
    { x: [0, end + lead], r: [0, radius] },
    { x: [start, end], r: [radius, outer] },
  ];
  return { profiles, blocks, inChamber: [(start + end) / 2, (radius + outer) / 2, 0] as Vector };
}

export function inAir(
  frequency: number,
  regions: Record<string, Boundary>,
  changes: Partial<Settings> = {},
): Settings {
  const regionBoundaries = Object.entries(regions).map(([region, boundary]) => ({
    region,
    boundary,
  }));
  return {
    frequency,
    medium: media.air,
    boundary: 'rigid',
    tolerance: defaultTolerance,
    regionBoundaries,
    ...changes,
  };
}

export function betweenPorts(
  frequency: number,
  regions: Record<string, Boundary>,
  changes?: Partial<Settings>,
): Settings {
  const port = { impedance: { re: 1, im: 0 } };
  return inAir(
    frequency,
    { inlet: port, outlet: port, ...regions },
    { interior: true, ...changes },
  );
}

export async function transmissionOf(factorization: Factorization) {
  const ports = ['inlet', 'outlet'].map((name) =>
    factorization.body.mesh.regionNames.indexOf(name),
  );
  const { ratio, errors } = await factorization.answer({
    kind: 'transmission',
    ports: ports as [number, number],
  });
  return { ratio, error: errors[0] };
}
