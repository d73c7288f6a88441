// Problems on bodies of revolution that loudspeaker and noise engineers bring, in air.
import { media } from '../../main/contract/media.js';
import type { Question } from '../../main/contract/question.js';
import { answer } from './answer.js';
import type { Factorization } from '../../main/engine/factorization.js';
import { bodyFromMesh } from '../../geometry/body.js';
import { seededRandom } from '../../common/random.js';
import { toleranceFor, type Boundary, type Settings } from '../../solver/settings.js';
import { polyline, revolvedMesh, type Meshing, type Place, type Segment } from './revolved-mesh.js';

export interface Problem {
  name: string;
  profile: Segment[];
  /** Where a disc may span the mouth. If that is open, it changes nothing but the spaces. */
  mouth?: Place;
  isAssembly?: boolean;
  meshing: Meshing;
  wavenumber: number;
  /** The wavenumber is a guess at a resonance, which the reference solver then finds. */
  isResonant?: boolean;
  /** ζ = re + i·im by region, where 0 is soft. The rest is rigid. */
  impedances?: Record<string, [re: number, im: number]>;
  /** Velocities in m/s by region, or the x of a point source. Otherwise a plane wave from +x. */
  velocities?: Record<string, number>;
  source?: number;
  /** Where the total pressure is wanted. Otherwise the far field at `AZIMUTHS`. */
  points?: Place[];
}

export const AZIMUTHS = Array.from({ length: 13 }, (_, step) => 15 * step);

/** Closed at x = 0 by a driver, and open at the other end, where it may flare. */
export function pipe(bore: number, wall: number, length: number, mouth = bore): Segment[] {
  const outside: Place[] = [
    [0, 0],
    [0, bore + wall],
    [length, mouth + wall],
  ];
  return polyline([...outside, [length, mouth], [wall, bore], [wall, 0]], { 4: 'driver' });
}

/** A can with a neck on its lid. A cone in its base has the faces `front` and `back`. */
export function flask(
  radius: number,
  depth: number,
  bore: number,
  neck: number,
  wall: number,
): Segment[] {
  const [cone, lid, top] = [0.6 * radius, depth + 2 * wall, depth + wall + neck];
  const outside: Place[] = [
    [0, 0],
    [0, cone],
    [0, radius + wall],
    [lid, radius + wall],
    [lid, bore + wall],
    [top, bore + wall],
  ];
  const inside: Place[] = [
    [top, bore],
    [lid - wall, bore],
    [lid - wall, radius],
    [wall, radius],
    [wall, cone],
    [wall, 0],
  ];
  return polyline([...outside, ...inside], { 0: 'front', 10: 'back' });
}

/** A spheroid with a cap of this half angle, in degrees, on its +x end. */
export function capped(a: number, b: number, angle: number): Segment[] {
  return [
    { a, b, angles: [0, 180 - angle], region: 'wall' },
    { a, b, angles: [180 - angle, 180], region: 'cap' },
  ];
}

type Draw = (low: number, high: number) => number;
type Maker = (draw: Draw, isFlat: boolean) => Omit<Problem, 'name'>;

const meshingFor = (size: number, isFlat: boolean): Meshing => ({
  size,
  sides: isFlat ? 24 : undefined,
});

const drawPipe =
  (isResonant: boolean): Maker =>
  (draw, isFlat) => {
    const bore = draw(0.015, 0.04);
    const length = bore * draw(4, 9);
    const quarter = Math.PI / 2 / (length + 0.6 * bore);
    return {
      profile: pipe(bore, bore * draw(0.1, 0.3), length),
      mouth: [length, bore],
      meshing: meshingFor(bore, isFlat && !isResonant),
      wavenumber: isResonant
        ? quarter * (isFlat ? 3 : 1)
        : quarter * (draw(1, 2) < 1.4 ? draw(0.1, 0.7) : draw(1.4, 2.6)),
      isResonant,
      velocities: { driver: 1 },
    };
  };

const drawFlask =
  (isResonant: boolean, isDriven: boolean): Maker =>
  (draw) => {
    const radius = draw(0.04, 0.12);
    const [depth, bore, neck] = [draw(1, 2), draw(0.25, 0.4), draw(0.5, 0.8)].map(
      (share) => share * radius,
    );
    const helmholtz = bore / radius / Math.sqrt(depth * (neck + 1.4 * bore));
    const wall = radius * draw(0.06, 0.15);
    return {
      profile: flask(radius, depth, bore, neck, wall),
      mouth: [depth + wall + neck, bore],
      meshing: meshingFor(0.6 * radius, false),
      wavenumber: helmholtz * (isResonant ? 1 : draw(0.4, 4)),
      isResonant,
      ...(isDriven
        ? { velocities: { front: 1, back: -1 } }
        : { points: [[0.6 * depth, 0.3 * radius]] }),
    };
  };

const makers: Record<string, Maker> = {
  pipe: drawPipe(false),
  'pipe on resonance': drawPipe(true),
  flask: drawFlask(false, false),
  'vented box': drawFlask(false, true),
  'vented box on resonance': drawFlask(true, true),
  horn: (draw, isFlat) => {
    const [throat, length, mouth] = [draw(0.01, 0.02), draw(0.08, 0.15), draw(0.04, 0.08)];
    return {
      profile: pipe(throat, draw(0.003, 0.008), length, mouth),
      mouth: [length, mouth],
      meshing: meshingFor(0.025, isFlat),
      wavenumber: draw(0.1, 5) / mouth,
      velocities: { driver: 1 },
    };
  },
  'thin disc': (draw, isFlat) => {
    const thickness = draw(0.005, 0.05);
    return {
      profile: polyline(
        [
          [0, 0],
          [0, 1],
          [thickness, 1],
          [thickness, 0],
        ],
        { 0: 'back' },
      ),
      meshing: meshingFor(0.4, isFlat),
      wavenumber: draw(0.01, isFlat ? 4 : 10),
      impedances: draw(1, 2) < 1.3 ? { back: [0, 0] } : {},
    };
  },
  'narrow gap': (draw) => {
    const [gap, root] = [draw(0.01, 0.06), draw(0.3, 0.6)];
    const slot: Place[] = [
      [0.5, 1],
      [0.5, root],
      [0.5 + gap, root],
      [0.5 + gap, 1],
    ];
    return {
      profile: polyline([[0, 0], [0, 1], ...slot, [1, 1], [1, 0]], { 3: 'driver' }),
      meshing: meshingFor(0.5, false),
      wavenumber: draw(0.05, 4),
      ...(draw(1, 2) < 1.5 && { velocities: { driver: 1 } }),
    };
  },
  'small driver': (draw) => ({
    profile: capped(draw(1, 1.5), 1, draw(1.5, 12)),
    meshing: meshingFor(0.25, false),
    wavenumber: draw(0.01, 8),
    velocities: { cap: 1 },
  }),
  'mixed conditions': (draw) => {
    const [source, isSoft] = [draw(1.1, 2), draw(1, 2) < 1.4];
    return {
      profile: capped(1, draw(0.6, 1), draw(8, 70)),
      meshing: meshingFor(0.22, false),
      wavenumber: draw(0.01, 6),
      impedances: { cap: isSoft ? [0, 0] : [draw(0.05, 2), draw(1, 4) - 2.5] },
      ...(draw(1, 2) < 1.5 && {
        source,
        points: [
          [0, 1.3],
          [-1.2, 0.2],
          [1.05, 0.5],
        ],
      }),
    };
  },
  'large can': (draw) => ({
    profile: polyline(
      [
        [0, 0],
        [0, 1],
        [draw(0.5, 1), 1],
        [1, draw(0.4, 0.9)],
        [1, 0],
      ],
      { 3: 'lid' },
    ),
    meshing: meshingFor(0.25, false),
    wavenumber: draw(10, 20),
    impedances: draw(1, 2) < 1.4 ? { lid: [1, 0] } : {},
  }),
};

/** The kinds in turn. Every size and wavenumber is drawn evenly in its logarithm. */
export function drawProblems(seed: number, count: number): Problem[] {
  const random = seededRandom(seed);
  const draw: Draw = (low, high) => low * (high / low) ** random();
  const kinds = Object.entries(makers);
  return Array.from({ length: count }, (_, index) => {
    const [name, make] = kinds[index % kinds.length];
    return { name, ...make(draw, Math.floor(index / kinds.length) % 2 === 1) };
  });
}

export function bodyOf({ name, profile, mouth, isAssembly, meshing }: Problem) {
  const opening = isAssembly ? polyline([[mouth[0], 0], mouth], { 0: 'mouth' }) : [];
  return bodyFromMesh(name, revolvedMesh([...profile, ...opening], meshing));
}

export function settingsOf(
  { wavenumber, impedances = {}, isAssembly }: Problem,
  changes: Partial<Settings> = {},
): Settings {
  return {
    frequency: (wavenumber * media.air.soundSpeed) / (2 * Math.PI),
    medium: media.air,
    boundary: 'rigid',
    regionBoundaries: [
      ...Object.entries(impedances).map(([region, [re, im]]) => ({
        region,
        boundary: { impedance: { re, im } } satisfies Boundary,
      })),
      ...(isAssembly ? [{ region: 'mouth', boundary: 'open' as const }] : []),
    ],
    tolerance: toleranceFor(changes.accuracy),
    ...changes,
  };
}

export function questionOf({ velocities, source, points }: Problem): Question {
  const unit = (re: number) => ({ re, im: 0 });
  return {
    excitation: velocities
      ? {
          kind: 'vibration',
          velocities: Object.entries(velocities).map(([region, re]) => ({
            region,
            velocity: unit(re),
          })),
        }
      : source
        ? { kind: 'pointSources', sources: [{ position: [source, 0, 0], strength: unit(1) }] }
        : { kind: 'planeWaves', directions: [{ azimuth: 0, elevation: 0 }] },
    result: points
      ? { kind: 'points', points: points.flatMap(([x, r]) => [x, r, 0]) }
      : { kind: 'farField', receivers: { azimuths: AZIMUTHS, elevations: [0] } },
    convention: 'physics',
  };
}

/** The complex values of a far field or at points, and all that came with them. */
export async function valuesOf(factorization: Factorization, question: Question) {
  const result = await answer(factorization, question);
  if (result.kind !== 'farField' && result.kind !== 'pressure')
    throw new Error('No complex values.');
  return { ...result, values: result.kind === 'farField' ? result.amplitudes : result.total };
}
