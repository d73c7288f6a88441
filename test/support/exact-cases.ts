// Problems in surroundings and with fluids, each with its exact values.
import { complexArray, scaled, type Complex } from '../../common/complex.js';
import { bodyFromMesh } from '../../geometry/body.js';
import type { Body } from '../../geometry/mesh.js';
import { mirrorBody } from '../../geometry/planes/mirror.js';
import { splitMesh } from '../../geometry/planes/split-mesh.js';
import { dot, length, type Vector } from '../../geometry/vector.js';
import { unitVector } from '../../main/contract/directions.js';
import { media } from '../../main/contract/media.js';
import type { Question } from '../../main/contract/question.js';
import type { Boundary, Settings } from '../../solver/settings.js';
import { layeredSphere, plus, real, type Core } from './exact-layers.js';
import { pressureInBox, pressureInSphere } from './exact-rooms.js';
import { sphereFarField } from './exact-sphere.js';
import { boxMesh, icosphere, joinMeshes } from './mesh-generators.js';
import { AZIMUTHS } from './revolved-bodies.js';
import { revolvedMesh, type Segment } from './revolved-mesh.js';
import { settingsAt } from './settings.js';

export interface ExactCase {
  /** A text is an exact shape. */
  body: Body | string;
  settings: Settings;
  question: Question;
  /** The far field, or the total pressure at the points. */
  right: Float64Array;
}

export const vibrating = (region: string) => ({
  kind: 'vibration' as const,
  velocities: [{ region, velocity: real(1) }],
});
export const asking = (
  excitation: Question['excitation'],
  result: Question['result'],
): Question => ({ excitation, result, convention: 'physics' });

/** A plane wave, heard at `AZIMUTHS` at this elevation. */
export function heardAround(
  source: { azimuth: number; elevation: number },
  elevation: number,
  amplitude: (from: Vector, to: Vector) => Complex,
) {
  return {
    question: asking(
      { kind: 'planeWaves', directions: [source] },
      { kind: 'farField', receivers: { azimuths: AZIMUTHS, elevations: [elevation] } },
    ),
    right: complexArray(AZIMUTHS.length, (at) =>
      amplitude(unitVector(source), unitVector({ azimuth: AZIMUTHS[at], elevation })),
    ),
  };
}

/** The unit sphere, cut through its middle by a plane. It is the whole sphere in a wave and in that wave's image. */
export function hemisphere(
  k: number,
  boundary: 'rigid' | 'soft',
  condition: 'rigid' | 'soft',
  elevation: number,
): ExactCase {
  const of = (from: Vector, to: Vector) => sphereFarField(boundary, k, 1, -dot(from, to));
  return {
    body: 'shape:sphere,radius=1',
    settings: settingsAt(k, boundary, {
      planes: [{ axis: 'z', offset: 0, side: 'above', condition }],
    }),
    ...heardAround({ azimuth: 20, elevation }, 35, (from, to) =>
      plus(
        of(from, to),
        scaled(of([from[0], from[1], -from[2]], to), condition === 'soft' ? -1 : 1),
      ),
    ),
  };
}

export function sphereByParts(
  k: number,
  boundary: 'rigid' | 'soft',
  mirrors: ('x' | 'y' | 'z')[],
): ExactCase {
  const part = mirrors.reduce(
    (mesh, name) => splitMesh(mesh, { axis: 'xyz'.indexOf(name), offset: 0, sign: 1 }).front,
    icosphere(1, 4, 5),
  );
  const whole = mirrorBody(bodyFromMesh('part', part), mirrors, false);
  return {
    body: { ...whole, report: { ...whole.report, mirrors } },
    settings: settingsAt(k, boundary),
    ...heardAround({ azimuth: 20, elevation: 40 }, -25, (from, to) =>
      sphereFarField(boundary, k, 1, -dot(from, to)),
    ),
  };
}

/** A surface of revolution about x that ends on the baffle x = 0. */
export function inBaffle(k: number, profile: Segment[], size: number) {
  return {
    body: bodyFromMesh('baffled', revolvedMesh(profile, { size })),
    settings: settingsAt(k, 'rigid', { baffle: { axis: 'x', offset: 0 } }),
  };
}

/** Of radius 1. By Rayleigh, f = −iωρva² J₁(z)/z with z = ka sin θ. */
export function baffledPiston(k: number): ExactCase {
  const azimuths = AZIMUTHS.filter((azimuth) => azimuth <= 90);
  const pattern = (z: number) =>
    Array.from({ length: 200 }, (_, at) => (Math.PI * (at + 0.5)) / 200).reduce(
      (sum, t) => sum + (Math.cos(z * Math.cos(t)) * Math.sin(t) ** 2) / 200,
      0,
    );
  const { density, soundSpeed } = media.water;
  return {
    ...inBaffle(k, [{ from: [0, 0], to: [0, 1], region: 'piston' }], 0.3),
    question: asking(vibrating('piston'), {
      kind: 'farField',
      receivers: { azimuths, elevations: [0] },
    }),
    right: complexArray(azimuths.length, (at) => ({
      re: 0,
      im: -k * density * soundSpeed * pattern(k * Math.sin((azimuths[at] * Math.PI) / 180)),
    })),
  };
}

const ROOM: Vector = [2, 1.5, 1.2];
const SOURCE: Vector = [0.3, -0.2, -0.35];
const LISTENERS: Vector[] = [
  [-0.5, 0.3, 0.2],
  [0.6, 0.5, 0.1],
  [0.1, -0.6, 0.45],
  [-0.7, -0.4, -0.1],
];

/** The unit sphere, or a box whose top alone has the admittance. */
export function room(shape: 'sphere' | 'box', k: number, admittance: Complex): ExactCase {
  const box = boxMesh(...ROOM);
  const regions = box.regions.map((_, face) =>
    Number(box.triangles.subarray(3 * face, 3 * face + 3).every((vertex) => vertex >= 4)),
  );
  return {
    body:
      shape === 'sphere'
        ? 'shape:sphere,radius=1'
        : bodyFromMesh('room', { ...box, regions, regionNames: ['wall', 'top'] }),
    settings:
      shape === 'sphere'
        ? settingsAt(k, { admittance }, { interior: true })
        : settingsAt(k, 'rigid', {
            interior: true,
            regionBoundaries: [{ region: 'top', boundary: { admittance } }],
          }),
    question: asking(
      { kind: 'pointSources', sources: [{ position: SOURCE, strength: real(1) }] },
      { kind: 'points', points: LISTENERS.flat() },
    ),
    right: complexArray(LISTENERS.length, (at) =>
      shape === 'sphere'
        ? pressureInSphere(k, admittance, SOURCE, LISTENERS[at])
        : pressureInBox(k, admittance, ROOM, SOURCE, LISTENERS[at]),
    ),
  };
}

/** A radius in metres, and a density and a sound speed over the medium's. A loss is in dB per wavelength. */
export type Ball = [radius: number, density: number, speed: number, loss?: number];

export function nestedSpheres(
  k: number,
  balls: Ball[],
  core?: Core,
): ExactCase & { series: ReturnType<typeof layeredSphere> } {
  const { water } = media;
  const series = layeredSphere(
    k,
    balls.map(([radius, density, speed, loss = 0]) => ({
      radius,
      density: real(density),
      wavenumber: { re: k / speed, im: (k / speed / (2 * Math.PI)) * Math.log(10 ** (loss / 20)) },
    })),
    core,
  );
  const boundaries: Boundary[] = balls.map(([, density, speed, loss]) => ({
    fluid: { density: density * water.density, soundSpeed: speed * water.soundSpeed, loss },
  }));
  return {
    ...concentric(
      k,
      [...balls.map(([radius]) => radius), ...(core ? [core.radius] : [])],
      [...boundaries, ...(core ? [core.condition] : [])],
    ),
    ...heardAround({ azimuth: 0, elevation: 0 }, 0, (from, to) => series.amplitude(-dot(from, to))),
    series,
  };
}

export function concentric(k: number, radii: number[], boundaries: Boundary[]) {
  if (radii.length === 1)
    return { body: `shape:sphere,radius=${radii[0]}`, settings: settingsAt(k, boundaries[0]) };
  return {
    body: bodyFromMesh('spheres', joinMeshes(...radii.map((radius) => icosphere(radius, 3, 6)))),
    settings: settingsAt(k, 'rigid', {
      regionBoundaries: boundaries.map((boundary, at) => ({ region: `part${at + 1}`, boundary })),
    }),
  };
}

/** The same, for the total pressure at points inside. The wave comes from +x. */
export function atPoints(given: ReturnType<typeof nestedSpheres>, points: Vector[]): ExactCase {
  return {
    ...given,
    question: asking(given.question.excitation, { kind: 'points', points: points.flat() }),
    right: complexArray(points.length, (at) =>
      given.series.pressure(length(points[at]), -points[at][0] / length(points[at])),
    ),
  };
}
