import { addon, type ComplexArray, type Equation } from '../../native/addon.js';
import { complexArray, times, type Complex } from '../../common/complex.js';
import {
  coefficientsAt,
  ONE,
  packCoefficients,
  ZERO,
} from '../equation/coefficients.js';
import { withCoefficients, type System } from '../equation/system.js';
import { InputError } from '../../common/input-error.js';
import { regionIndex } from '../../geometry/edit-mesh.js';
import type { Medium } from '../settings.js';
import { patchOfNodes } from '../surface/patches.js';
import { distance, pointAt, type Vector } from '../../geometry/vector.js';
import { formulationOf } from '../physics/formulations.js';
import type { Excitation } from './excitation.js';
import { pointSourceRightHandSide, type PointSources } from './point-sources.js';
import { immersion, OUTSIDE } from './immersion.js';
import { planeWaveRightHandSide, solveVectors, summingTolerance, type Solver } from './solve.js';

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

export function solveFor(scene: Scene, excitation: Excitation): Solution {
  const { rightHandSide, flux } = loadOf(scene, excitation);
  return { density: solveVectors(scene, rightHandSide), flux };
}

/** What an excitation puts into the equation. */
export function loadOf(
  scene: Scene,
  excitation: Excitation,
): { rightHandSide: ComplexArray; flux?: ComplexArray } {
  const { system, team } = scene;
  if (excitation.kind === 'planeWave')
    return { rightHandSide: planeWaveRightHandSide(system, excitation.direction) };
  if (excitation.kind === 'pointSources')
    return { rightHandSide: pointSourceRightHandSide(system, team, greenSources(excitation)) };
  const flux = prescribedFlux(scene, excitation.velocities);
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

export function greenSources({
  sources,
}: Extract<Excitation, { kind: 'pointSources' }>): PointSources {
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
  velocities: { region?: string; velocity: Complex }[],
): ComplexArray {
  const { regions, orders } = system.patches;
  const isSoft = (patch: number): boolean => {
    const { d } = coefficientsAt(system.coefficients, patch);
    return !formulationOf(system).isDirect || (d.re === 0 && d.im === 0);
  };
  const byPatch = Array.from(regions, () => ZERO);
  for (const { region, velocity } of velocities) {
    const index = region === undefined ? undefined : regionIndex(regionNames, region);
    const patches = [...regions.keys()].filter(
      (patch) => (index ?? regions[patch]) === regions[patch] && !isSoft(patch),
    );
    if (patches.length === 0) {
      const subject = region === undefined ? 'The body' : `Region ${JSON.stringify(region)}`;
      throw new InputError(
        `${subject} is soft, so it cannot be given a velocity. Factor it as rigid.`,
      );
    }
    for (const patch of patches) byPatch[patch] = velocity;
  }
  const { weights } = addon().surfaceNodes(system.surface);
  const patchOf = patchOfNodes(orders);
  const size = system.wavenumber * medium.soundSpeed * medium.density;
  return complexArray(system.unknowns, (node) =>
    times(byPatch[patchOf[node]], { re: 0, im: size * Math.sqrt(weights[node]) }),
  );
}

export function sourcePositions(excitation: Excitation): Vector[] {
  return excitation.kind === 'pointSources'
    ? excitation.sources.map(({ position }) => position)
    : [];
}

/** Refuses a source that is not in the fluid, and warns of one that these patches cannot follow. */
export function inspectSources(scene: Scene, excitation: Excitation): string[] {
  const positions = sourcePositions(excitation);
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
