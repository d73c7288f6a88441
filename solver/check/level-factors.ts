// The viscous rows of a wall are a second derivative. In the thin strips of a level they outgrow the
// integral operator, and the coarse factors no longer precondition it, so such a level has its own.
import { addon } from '../../native/addon.js';
import { quadraturePlans } from '../equation/quadrature-plan.js';
import {
  isHypersingular,
  operatorOf,
  releaseSystem,
  restoreSystem,
  type System,
} from '../equation/system.js';
import { eliminateWithin } from '../factor/eliminate-within.js';
import { releaseFactors, type Factors } from '../factor/factors.js';
import { allowsRoughEntries, thresholdsFor } from '../factor/thresholds.js';
import { paritiesOf, type Solver } from '../field/solve.js';

/** Where nothing amplifies their error, and at the tightest. */
const [LOOSEST, TIGHTEST] = [3e-2, 1e-4];

/** With the workspace that makes them. */
export const FACTOR_BYTES_PER_UNKNOWN = 45_000;

/** By parity. */
export type LevelFactors = Record<number, Factors>;

export function factorLevel(solver: Solver, level: System, amplification: number): LevelFactors {
  const tolerance = Math.max(LOOSEST / Math.sqrt(amplification), TIGHTEST);
  const system = restoreSystem({
    ...level,
    plans: quadraturePlans(tolerance, isHypersingular(level)),
  });
  // In single precision the rows' rounding would damp a resonance, and hide it from GMRES.
  const thresholds = {
    ...thresholdsFor(tolerance, { unknowns: 1, wavenumber: 0, area: 0 }),
    single: false,
  };
  const made: LevelFactors = {};
  try {
    for (const parity of paritiesOf(solver)) {
      const operator = operatorOf(system, parity, allowsRoughEntries(thresholds));
      try {
        made[parity] = eliminateWithin(operator, thresholds, solver.team);
      } finally {
        addon().release(operator.handle);
      }
    }
    return made;
  } catch (error) {
    Object.values(made).forEach(releaseFactors);
    throw error;
  } finally {
    releaseSystem(system);
  }
}
