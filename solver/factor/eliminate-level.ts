import { addon, type ProxySphere } from '../../native/addon.js';
import { sum } from '../../geometry/measure.js';
import { listAt } from '../shared-arrays.js';
import { withEffort } from './critical-path.js';
import { eliminateBox, type BoxOutcome, type Elimination } from './eliminate-box.js';
import { storeStep } from './factors.js';
import { CLAIMED, createLevelState, finishBox, type LevelState } from './level-state.js';
import type { LevelPlan, LevelSchedule } from './plan.js';
import { needsProxy } from './proxy.js';

const TIMEOUT_MICROSECONDS = 100;

export interface LevelRun {
  plan: LevelPlan | LevelSchedule;
  state: LevelState;
  sizes: Uint32Array;
}

export function startLevel({ workspace }: Elimination, plan: LevelRun['plan']): LevelRun {
  addon().regroup(workspace, plan.parentOf);
  const sizes = addon().cellSizes(workspace);
  const state = createLevelState(plan, sum(sizes));
  return { plan, state, sizes };
}

/** Every thread of the team runs this. One that finds no box ready helps inside another's. */
export function eliminateLevel(elimination: Elimination, { plan, state, sizes }: LevelRun): void {
  const { waiting, boxesDone } = state;
  let firstUnclaimed = 0;
  while (Atomics.load(boxesDone, 0) < waiting.length) {
    while (firstUnclaimed < waiting.length && Atomics.load(waiting, firstUnclaimed) === CLAIMED)
      firstUnclaimed++;
    const box = claimReadyBox(waiting, firstUnclaimed);
    if (box === undefined) {
      addon().assist(elimination.team, TIMEOUT_MICROSECONDS);
      continue;
    }
    const cell = plan.cells[box];
    const outcome = withEffort((): BoxOutcome =>
      sizes[cell] === 0
        ? { unknownsIn: 0, unknownsOut: 0 }
        : eliminateBox(elimination, {
            cell,
            near: listAt(plan.near, box),
            shell: listAt(plan.shell, box),
            proxy: 'centres' in plan ? proxyFor(plan, box, sizes[cell], state.unknowns) : undefined,
          }),
    );
    for (const successor of listAt(plan.successors, box)) Atomics.sub(waiting, successor, 1);
    // Other threads go on while the step is written.
    if (outcome.step) storeStep(elimination.factors, plan.firstStep + box, outcome.step);
    elimination.stepsDone[plan.firstStep + box] = 1;
    finishBox(state, box, outcome);
    addon().reserveMemory();
  }
}

function proxyFor(
  { proxy, centres, waves }: LevelPlan,
  box: number,
  own: number,
  active: number,
): ProxySphere | undefined {
  if (!proxy || !needsProxy(proxy.directions.length / 3, waves, own, active)) return undefined;
  return { ...proxy, centre: centres.subarray(3 * box, 3 * box + 3) };
}

function claimReadyBox(waiting: Int32Array, first: number): number | undefined {
  for (let box = first; box < waiting.length; box++) {
    if (waiting[box] === 0 && Atomics.compareExchange(waiting, box, 0, CLAIMED) === 0) return box;
  }
  return undefined;
}
