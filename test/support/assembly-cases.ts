// Assemblies, each with values from a series or from the finite elements of ring-elements.ts.
import { polar, scaled, times, type Complex } from '../../common/complex.js';
import { assemble } from '../../geometry/parts/assemble.js';
import { dot, type Vector } from '../../geometry/vector.js';
import { media } from '../../main/contract/media.js';
import type { Boundary } from '../../solver/settings.js';
import { betweenPorts, inAir, silencer, turnedBody } from './ducts.js';
import {
  asking,
  concentric,
  heardAround,
  nestedSpheres,
  vibrating,
  type ExactCase,
} from './exact-cases.js';
import { layeredSphere, real } from './exact-layers.js';
import { polyline, revolvedMesh, type Meshing } from './revolved-mesh.js';
import { airLayers, ductPressures, mikiFluid } from './ring-elements.js';
import { settingsAt } from './settings.js';

const { air, water } = media;
const FROM_X = { azimuth: 0, elevation: 0 };
export const wavenumberInAir = (frequency: number) => (2 * Math.PI * frequency) / air.soundSpeed;

const heard = (series: ReturnType<typeof layeredSphere>, source = FROM_X) =>
  heardAround(source, 0, (from, to) => series.amplitude(-dot(from, to)));

/** A sheet of this Z/ρc round a rigid ball, like the windscreen of a microphone. */
export function screenedSphere(k: number, sheet: Complex, radius: number): ExactCase {
  const screen = { radius: 1, wavenumber: real(k), density: real(1), sheet };
  return {
    ...concentric(k, [1, radius], [{ transfer: sheet }, 'rigid']),
    ...heard(layeredSphere(k, [screen], { radius, condition: 'rigid' })),
  };
}

/** A fluid ball with a face through its middle. With a `difference` the two fluids are not one, and the face is solved. */
export function halvedBall(
  k: number,
  density: number,
  speed: number,
  difference = 0,
  meshing: Meshing = { size: 0.26 },
): ExactCase {
  const arc = (angles: [number, number]) => ({ a: 1, b: 1, angles, region: 'skin' });
  const face = polyline(
    [
      [0, 0],
      [0, 1],
    ],
    { 0: 'face' },
  );
  const mesh = revolvedMesh([arc([0, 90]), arc([90, 180]), ...face], meshing);
  const fills = [-0.5, 0.5].map((x) => ({
    at: [x, 0, 0] as Vector,
    fluid: {
      fluid: {
        density: density * water.density * (1 + x * difference),
        soundSpeed: speed * water.soundSpeed,
      },
    },
  }));
  return {
    body: assemble('ball', [mesh]).body,
    settings: settingsAt(k, 'open', { fills }),
    ...heard(nestedSpheres(k, [[1, density, speed]]).series, { azimuth: 40, elevation: 0 }),
  };
}

/** A small rigid ball in air, with its boundary layers. */
export function ballWithLosses(frequency: number, radius: number): ExactCase {
  const core = { radius, condition: 'rigid' as const, layers: airLayers(frequency) };
  return {
    body: `shape:sphere,radius=${radius}`,
    settings: inAir(frequency, {}, { wallLosses: true }),
    ...heard(layeredSphere(wavenumberInAir(frequency), [], core), { azimuth: 40, elevation: 20 }),
  };
}

/** The pressure in the tailpipe of a concentric-tube resonator, whose chamber has wool of this resistivity, if any. */
export function concentricTube(
  frequency: number,
  sizes: [radius: number, outer: number, length: number],
  sheet: { boundary: Boundary; impedance: Complex },
  resistivity?: number,
): ExactCase {
  const { profiles, blocks, inChamber } = silencer(...sizes);
  const [k, [radius]] = [wavenumberInAir(frequency), sizes];
  const { outlet } = ductPressures(k, {
    blocks: [blocks[0], { ...blocks[1], fluid: resistivity && mikiFluid(frequency, resistivity) }],
    sheet: () => sheet.impedance,
    hasPorts: true,
    cells: [0.4 * radius, 0.008 * radius],
  });
  const before = 0.2 * radius;
  const { re, im } = times(scaled(outlet, air.density * air.soundSpeed), polar(1, -k * before));
  const fills = resistivity && [{ at: inChamber, fluid: { porous: { resistivity } } }];
  return {
    body: turnedBody(profiles),
    settings: betweenPorts(frequency, { perforate: sheet.boundary }, fills ? { fills } : {}),
    // The first radial mode has a node at 0.628 of the radius.
    question: asking(vibrating('inlet'), {
      kind: 'points',
      points: [blocks[0].x[1] - before, 0.628 * radius, 0],
    }),
    right: Float64Array.of(re, im),
  };
}
