import { addon, borrowing, type ComplexArray } from '../../native/addon.js';
import { total, type Complex } from '../../common/complex.js';
import { gaussLegendre } from '../../geometry/measure.js';
import { InputError } from '../../common/input-error.js';
import {
  add,
  boundsOf,
  distance,
  normalize,
  pointAt,
  scale,
  type Vector,
} from '../../geometry/vector.js';
import { formulationOf } from '../physics/formulations.js';
import type { Load } from './load.js';
import { pointSourceFarField } from './point-sources.js';
import { greenSources, sourcePositions, sumLayers, type Scene, type Solution } from './solution.js';
import type { Solver } from './solve.js';
import { directTraces } from './surface-field.js';

const MOST_RINGS = 1000;

/** For a plane wave, in m². The first two add up to the third, as far as the solution is right. */
export interface CrossSections {
  scattering: number;
  absorption: number;
  extinction: number;
}

/** For sources or a vibration, with the sources' own sound. Amplitudes are peak values. */
export interface Radiation {
  /** W. */
  radiatedPower: number;
  absorbedPower: number;
  /** dB, toward `axis`. */
  directivityIndex: number;
  axis: Vector;
}

export function crossSectionsOf(
  scene: Scene,
  solution: Solution,
  direction: Vector,
): CrossSections {
  const { directions, weights } = sphereRule(scene, []);
  const forward = scatteredFarField(scene, solution, Float64Array.from(scale(direction, -1)));
  return {
    scattering: integrate(weights, scatteredFarField(scene, solution, directions)),
    absorption: absorbed(scene, solution),
    // The optical theorem.
    extinction: (4 * Math.PI * forward[1]) / scene.system.wavenumber,
  };
}

/** Without an axis, the directivity index is that of the loudest direction. */
export function radiationOf(
  scene: Scene,
  solution: Solution,
  load: Exclude<Load, { kind: 'planeWave' }>,
  axis?: Vector,
): Radiation {
  const farField = (receivers: Float64Array): ComplexArray =>
    wholeFarField(scene, solution, load, receivers);
  const { directions, weights, spacing } = sphereRule(scene, sourcePositions(load).flat());
  const amplitudes = farField(directions);
  let toward = axis ?? pointAt(directions, loudest(amplitudes));
  for (let step = spacing / 2; !axis && step > spacing / 200; step /= 2) {
    const around = neighbouringDirections(toward, step);
    toward = pointAt(around, loudest(farField(around)));
  }
  const integral = integrate(weights, amplitudes);
  if (integral === 0)
    throw new InputError('Nothing radiates: the sources or velocities come to zero.');
  const twiceImpedance = 2 * scene.medium.density * scene.medium.soundSpeed;
  return {
    radiatedPower: integral / twiceImpedance,
    absorbedPower: absorbed(scene, solution) / twiceImpedance,
    directivityIndex:
      10 * Math.log10(integrate([4 * Math.PI], farField(Float64Array.from(toward))) / integral),
    axis: toward,
  };
}

/** With the sound that point sources send directly. */
export function wholeFarField(
  scene: Scene,
  solution: Solution,
  load: Load,
  receivers: Float64Array,
): ComplexArray {
  const scattered = scatteredFarField(scene, solution, receivers);
  if (load.kind !== 'pointSources') return scattered;
  return total(
    scattered,
    pointSourceFarField(greenSources(load), scene.system.wavenumber, receivers),
  );
}

/**
 * The scattered or radiated pressure far away is amplitude × e^(ikr)/r: in Pa·m, which for a plane
 * wave of 1 Pa is in metres.
 */
export function scatteredFarField(
  { system, team }: Solver,
  solution: Solution,
  receivers: Float64Array,
): ComplexArray {
  return sumLayers(system, solution, (equation, density) =>
    borrowing(addon().createVectors(density, 1), (vectors) =>
      addon().fullFarField(equation, team, receivers, vectors),
    ),
  );
}

/** ∫ conj(p) q dS / k, which is 2ρc × (the reactive power + i × the power that leaves the surface). */
export function surfaceFlow(scene: Scene, solution: Solution): Complex {
  const { pressure, flux } = directTraces(scene, solution);
  let [re, im] = [0, 0];
  for (let at = 0; at < pressure.length; at += 2) {
    re += pressure[at] * flux[at] + pressure[at + 1] * flux[at + 1];
    im += pressure[at] * flux[at + 1] - pressure[at + 1] * flux[at];
  }
  return { re: re / scene.system.wavenumber, im: im / scene.system.wavenumber };
}

/** ∫ Re(1/ζ) |p|² dS, which is what flows in with the part of q that the impedance draws. */
function absorbed(scene: Scene, { density }: Solution): number {
  return formulationOf(scene.system).isDirect ? 0 - surfaceFlow(scene, { density }).im : 0;
}

/** Gauss in height and even in azimuth: exact for |f|² of whatever fits round the body and `others`. */
function sphereRule(
  { system }: Scene,
  others: Iterable<number>,
): { directions: Float64Array; weights: number[]; spacing: number } {
  const body = boundsOf(system.patches.geometry.points);
  const { min, max } = boundsOf([...body.min, ...body.max, ...others]);
  const size = (system.wavenumber * distance(min, max)) / 2;
  const rings = Math.ceil(size + 3 * Math.cbrt(size) + 6);
  if (rings > MOST_RINGS) {
    throw new InputError(
      'The sources lie too many wavelengths from the body to integrate their power. Use a plane wave.',
    );
  }
  const spacing = Math.PI / rings;
  const samples = gaussLegendre(rings).flatMap(([node, weight]) =>
    Array.from({ length: 2 * rings }, (_, step) => {
      const [height, ring] = [2 * node - 1, 2 * Math.sqrt(node * (1 - node))];
      return {
        direction: [ring * Math.cos(step * spacing), ring * Math.sin(step * spacing), height],
        weight: 2 * weight * spacing,
      };
    }),
  );
  return {
    directions: Float64Array.from(samples.flatMap(({ direction }) => direction)),
    weights: samples.map(({ weight }) => weight),
    spacing,
  };
}

function integrate(weights: number[], amplitudes: ComplexArray): number {
  return weights.reduce(
    (sum, weight, index) =>
      sum + weight * (amplitudes[2 * index] ** 2 + amplitudes[2 * index + 1] ** 2),
    0,
  );
}

function loudest(amplitudes: ComplexArray): number {
  const size = (index: number): number =>
    Math.hypot(amplitudes[2 * index], amplitudes[2 * index + 1]);
  let best = 0;
  for (let index = 1; index < amplitudes.length / 2; index++)
    if (size(index) > size(best)) best = index;
  return best;
}

/** The direction itself, and 26 about `step` radians from it. */
function neighbouringDirections(centre: Vector, step: number): Float64Array {
  const shifted = (_: unknown, index: number): Vector =>
    normalize(
      add(
        centre,
        scale([(index % 3) - 1, (Math.floor(index / 3) % 3) - 1, Math.floor(index / 9) - 1], step),
      ),
    );
  return Float64Array.from(Array.from({ length: 27 }, shifted).flat());
}
