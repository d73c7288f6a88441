import { addon, type ComplexArray, type Equation } from '../../native/addon.js';
import { complexArray, complexAt, times } from '../../common/complex.js';
import { coefficientsAt, ONE, packCoefficients, ZERO } from '../equation/coefficients.js';
import { withCoefficients, type System } from '../equation/system.js';
import { InputError } from '../../common/input-error.js';
import type { Medium } from '../settings.js';
import { distance, pointAt, type Vector } from '../../geometry/vector.js';
import type { Load, Vibration } from './load.js';
import { pointSourceRightHandSide, type PointSources } from './point-sources.js';
import { immersion, OUTSIDE } from './immersion.js';
import { planeWaveRightHandSide, solveVectors, summingTolerance, type Solver } from './solve.js';
import { normalVelocities } from './vibration.js';

/** A factored body and its surroundings. */
export interface Scene extends Solver {
  medium: Medium;
  regionNames: string[];
}

/** The scattered pressure is (c S + d D) density − S flux. */
export interface Solution {
  density: ComplexArray;
  /** The part of ∂p/∂n that is prescribed, times √weight. */
  flux?: ComplexArray;
}

export function solveFor(scene: Scene, load: Load): Solution {
  const { rightHandSide, flux } = drivingOf(scene, load);
  return { density: solveVectors(scene, rightHandSide), flux };
}

/** What a load puts into the equation. */
export function drivingOf(
  scene: Scene,
  load: Load,
): { rightHandSide: ComplexArray; flux?: ComplexArray } {
  const { system, team } = scene;
  if (load.kind === 'planeWave')
    return { rightHandSide: planeWaveRightHandSide(system, load.direction) };
  if (load.kind === 'pointSources')
    return { rightHandSide: pointSourceRightHandSide(system, team, greenSources(load)) };
  const flux = prescribedFlux(scene, load);
  // −S q − α(½ + S′) q, with a = −1 and b = −α.
  const coefficients = packCoefficients(system.patches.orders.length, (patch) => {
    const { a, b } = coefficientsAt(system.coefficients, patch);
    return { a, b, c: ONE, d: ZERO, jump: { re: b.re / 2, im: b.im / 2 } };
  });
  const rightHandSide = withCoefficients(system, coefficients, (equation) =>
    addon().evaluateRows(equation, team, everyRow(system), flux, summingTolerance(scene)),
  );
  return { rightHandSide, flux };
}

/** Adds up what `evaluate` gives for each layer of the scattered field. */
export function sumLayers(
  system: System,
  { density, flux }: Solution,
  evaluate: (equation: Equation, density: ComplexArray) => ComplexArray,
): ComplexArray {
  const values = evaluate(system.equation, density);
  if (!flux) return values;
  const single = packCoefficients(system.patches.orders.length, () => ({
    a: ONE,
    b: ZERO,
    c: ONE,
    d: ZERO,
    jump: ZERO,
  }));
  const driven = withCoefficients(system, single, (equation) => evaluate(equation, flux));
  return values.map((value, part) => value - driven[part]);
}

export function greenSources({ sources }: Extract<Load, { kind: 'pointSources' }>): PointSources {
  return {
    points: Float64Array.from(sources.flatMap(({ position }) => position)),
    strengths: complexArray(sources.length, (source) =>
      times(sources[source].strength, { re: 4 * Math.PI, im: 0 }),
    ),
  };
}

export function everyRow({ unknowns }: System): Uint32Array {
  return new Uint32Array(unknowns).map((_, row) => row);
}

/** iωρv */
function prescribedFlux(
  { system, medium, regionNames }: Scene,
  vibration: Vibration,
): ComplexArray {
  const velocities = normalVelocities(system, regionNames, vibration);
  const { weights } = addon().surfaceNodes(system.surface);
  const size = system.wavenumber * medium.soundSpeed * medium.density;
  return complexArray(system.unknowns, (node) =>
    times(complexAt(velocities, node), { re: 0, im: size * Math.sqrt(weights[node]) }),
  );
}

export function sourcePositions(load: Load): Vector[] {
  return load.kind === 'pointSources' ? load.sources.map(({ position }) => position) : [];
}

/** Refuses a source that is not in the fluid, and warns of one that these patches cannot follow. */
export function inspectSources(scene: Scene, load: Load): string[] {
  const positions = sourcePositions(load);
  if (positions.length === 0) return [];
  const place = (position: Vector): string => `(${position.join(', ')}) m`;
  const buried = immersion(scene, Float64Array.from(positions.flat())).findIndex(
    (share) => share < OUTSIDE,
  );
  if (buried >= 0)
    throw new InputError(
      `The source at ${place(positions[buried])} is inside the body or on its surface.`,
    );
  const { points, weights } = addon().surfaceNodes(scene.system.surface);
  const close = positions.find((position) =>
    weights.some(
      (weight, node) =>
        Math.abs(points[3 * node] - position[0]) ** 2 < 2 * weight &&
        distance(pointAt(points, node), position) ** 2 < 2 * weight,
    ),
  );
  return close
    ? [
        `The source at ${place(close)} is nearer to the surface than the nodes there resolve, so the field beside it is rough. Refine around it.`,
      ]
    : [];
}
