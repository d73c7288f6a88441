// A whole elimination inside one task, for a matrix that the task itself has made.
import { addon, type Team } from '../../native/addon.js';
import { sum } from '../../geometry/measure.js';
import { eliminateLevel, startLevel, type LevelRun } from './eliminate-level.js';
import { eliminationOn, loosenedFor } from './elimination.js';
import { createFactors, releaseFactors, type Factors } from './factors.js';
import type { Operator } from './operator.js';
import { planFactorization } from './plan.js';
import { boxesLeft, isRootCheaper, startRoot } from './root.js';
import type { Thresholds } from './thresholds.js';

/** The team's other threads share the native loops. The caller releases the factors. */
export function eliminateWithin(operator: Operator, thresholds: Thresholds, team: Team): Factors {
  const plan = planFactorization(operator, thresholds, 1);
  const { cellOfUnknown, cellCount, levels } = plan;
  const workspace = addon().createWorkspace(
    operator.handle,
    team,
    cellOfUnknown,
    cellCount,
    thresholds.single,
  );
  const factors = createFactors(operator.unknowns, plan.stepCount);
  const elimination = eliminationOn({ team, workspace, factors, thresholds });
  const finish = (run: LevelRun): void => eliminateLevel(loosenedFor(elimination, run), run);
  try {
    for (const [done, level] of levels.entries()) {
      if (done > 0 && isRootCheaper(sum(addon().cellSizes(workspace)), boxesLeft(plan, done)))
        break;
      finish(startLevel(elimination, level));
    }
    finish(startRoot(elimination, plan.firstRootStep));
    return factors;
  } catch (error) {
    releaseFactors(factors);
    throw error;
  } finally {
    addon().release(workspace);
  }
}
