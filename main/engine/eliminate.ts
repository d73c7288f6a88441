import { addon } from '../../native/addon.js';
import type { TreeWatch } from '../../solver/display/tree-display.js';
import type { Elimination } from '../../solver/factor/eliminate-box.js';
import type { LevelRun } from '../../solver/factor/eliminate-level.js';
import {
  createFactors,
  releaseFactors,
  type Factors,
  type FileTail,
} from '../../solver/factor/factors.js';
import { levelRecord } from '../../solver/factor/level-state.js';
import type { Operator } from '../../solver/factor/operator.js';
import type { FactorPlan } from '../../solver/factor/plan.js';
import { boxesLeft, isRootCheaper } from '../../solver/factor/root.js';
import { eliminationOn, loosenedFor } from '../../solver/factor/elimination.js';
import type { Thresholds } from '../../solver/factor/thresholds.js';
import type { LevelRecord, Progress } from '../../solver/report.js';
import type { Job } from './job.js';
import { stopwatch } from './stopwatch.js';

export interface EliminationOptions {
  /** Where to write the factors, in place of keeping them in memory. */
  tail?: FileTail;
  /** Plans for this many cores instead of the pool's, to measure what they would get. */
  scheduledThreads?: number;
  /** Leaves idle pages to the check and the next frequency, since the system clears each new one. */
  keepsPages?: boolean;
  onPlan?: (plan: FactorPlan) => void;
  /** The watch is good until the next call. */
  onTree?: (watch: TreeWatch | undefined) => void;
}

export interface Eliminated {
  factors: Factors;
  /** From the finest level to the root. */
  levels: LevelRecord[];
  seconds: { quadrature: number; factor: number };
}

/** The caller releases the factors. */
export async function eliminate(
  job: Job,
  operator: Operator,
  thresholds: Thresholds,
  { tail, scheduledThreads, keepsPages, onPlan, onTree }: EliminationOptions,
): Promise<Eliminated> {
  const native = addon();
  const { team } = job;
  const elapsed = stopwatch();
  const plan = await job.during('prepare', () =>
    job.abortable('planFactorization', operator, thresholds, scheduledThreads ?? job.threads),
  );

  onPlan?.(plan);

  const quadratureTime = stopwatch();
  const workspace = await job.watching(
    () => ({ phase: 'quadrature', fraction: native.progress(team) }),
    () =>
      job.assisted(
        'createWorkspace',
        operator.handle,
        team,
        plan.cellOfUnknown,
        plan.cellCount,
        thresholds.single,
      ),
  );
  const quadrature = quadratureTime();

  const factors = createFactors(operator.unknowns, plan.stepCount, tail);
  const elimination = eliminationOn({ team, workspace, factors, thresholds });
  try {
    onTree?.({ operator, plan, elimination });
    const levels = await eliminateLevels(job, plan, elimination);
    return { factors, levels, seconds: { quadrature, factor: elapsed() - quadrature } };
  } catch (error) {
    releaseFactors(factors);
    throw error;
  } finally {
    onTree?.(undefined);
    native.release(workspace);
    if (!keepsPages) native.trimMemory();
  }
}

async function eliminateLevels(
  job: Job,
  plan: FactorPlan,
  elimination: Elimination,
): Promise<LevelRecord[]> {
  const records: LevelRecord[] = [];
  const runLevel = async (run: LevelRun): Promise<void> => {
    const { state } = run;
    const { factors } = elimination;
    const elapsed = stopwatch();
    const current = (): LevelRecord => levelRecord(state, factors.lengths, elapsed());
    await job.watching(
      () => progressOf(current()),
      () =>
        job.onEveryThread(() => job.alone('eliminateLevel', loosenedFor(elimination, run), run)),
    );
    records.push(current());
  };

  for (const [done, level] of plan.levels.entries()) {
    if (done > 0 && isRootCheaper(records[done - 1].unknownsOut, boxesLeft(plan, done))) break;
    await runLevel(await job.alone('startLevel', elimination, level));
  }
  await runLevel(await job.alone('startRoot', elimination, plan.firstRootStep));
  return records;
}

function progressOf(level: LevelRecord): Progress {
  if (level.level > 0) return { phase: 'level', fraction: level.boxesDone / level.boxes, level };
  // The work left in a dense LU goes with the cube of the unknowns left.
  return {
    phase: 'root',
    fraction: 1 - (level.unknownsOut / Math.max(level.unknownsIn, 1)) ** 3,
    level,
  };
}
