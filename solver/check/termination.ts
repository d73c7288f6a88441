// A cone that is held to its velocity meets every resonance of its box at full height, though no real
// one does. So each pattern is pushed through a unit resistance instead, as in a scattering matrix.
// With Z the air's impedance between the patterns, load j moves them by column j of T = (I + Z)⁻¹, and
// the air's force on them is that of I − T. Both stay bounded, and any other motor follows from them.
import {
  bilinear,
  combination,
  complexArray,
  complexAt,
  difference,
  quotient,
  times,
} from '../../common/complex.js';
import type { ComplexArray } from '../../native/addon.js';
import { frontOf } from '../equation/system.js';
import type { Load } from '../field/load.js';
import type { Scene } from '../field/solution.js';
import { directTraces } from '../field/surface-field.js';
import { invertedColumns } from '../inverse.js';
import type { Solved } from './correction.js';

/** What such loads give is added up with their reactions, so each may take only this share of the accuracy. */
export const [TERMINATED_SHARE, REACTION_SHARE] = [0.8, 0.5];

export function areTerminated(loads: Load[]): boolean {
  return loads.some((load) => load.kind === 'vibration' && load.isTerminated);
}

/** The normal velocity times √weight, which is q / iωρ. */
export function patternOf({ system, medium }: Scene, flux: ComplexArray): ComplexArray {
  const { patchOf } = system.map;
  const im = system.wavenumber * medium.density * medium.soundSpeed;
  return complexArray(system.unknowns, (node) =>
    quotient(complexAt(flux, node), times(frontOf(system, patchOf[node]).density, { re: 0, im })),
  );
}

/** From the solutions of all the patterns at a unit velocity. */
export function terminated(solved: Solved[]): Solved[] {
  const [{ scene }] = solved;
  const fluxes = solved.map(({ solution }) => solution.flux ?? new Float64Array());
  const patterns = fluxes.map((flux) => patternOf(scene, flux));
  const impedances = solved.map(({ solution }) => {
    const { pressure } = directTraces(scene.system, solution);
    return complexArray(solved.length, (row) => bilinear(patterns[row], pressure));
  });
  const motions = invertedColumns(
    impedances.map((column, own) => column.with(2 * own, column[2 * own] + 1)),
  );
  const densities = solved.map(({ solution }) => solution.density);
  const network = {
    solutions: motions.map((motion) => ({
      density: combination(motion, densities),
      flux: combination(motion, fluxes),
    })),
    reactions: motions.map((motion) => combination(motion, impedances)),
  };
  return motions.map((motion, at) => ({
    scene,
    solution: network.solutions[at],
    atFactoredNodes: () =>
      combination(
        motion,
        solved.map((each) => each.atFactoredNodes()),
      ),
    network,
  }));
}

export function networkOf({ network }: Solved): NonNullable<Solved['network']> {
  if (!network) throw new Error('The loads are not terminated.');
  return network;
}

/** What is left of a change of the density, once the patterns have yielded to its pressure. */
export function dampedBy(solved: Solved[]): (change: ComplexArray) => ComplexArray {
  const [{ scene }] = solved;
  return (change) => {
    const { pressure } = directTraces(scene.system, { density: change });
    const forces = complexArray(solved.length, (at) =>
      bilinear(patternOf(scene, solved[at].solution.flux ?? new Float64Array()), pressure),
    );
    const yielding = terminated(solved).map(({ solution }) => solution.density);
    return difference(change, combination(forces, yielding));
  };
}
