// Undo and redo. Work is never changed in place, so a step is the parts that it replaced.
import type { Work } from './work.js';

const MOST_STEPS = 200;
/** Changes of one form that follow each other this closely, as in a drag, are one step. */
const MERGING_MILLISECONDS = 800;

interface Step {
  label: string;
  before: Partial<Work>;
  after: Partial<Work>;
  time: number;
}

export class History {
  private readonly done: Step[] = [];
  private undone: Step[] = [];

  get labels(): { undo?: string; redo?: string } {
    return { undo: this.done.at(-1)?.label, redo: this.undone.at(-1)?.label };
  }

  record(label: string, work: Work, after: Partial<Work>): void {
    const last = this.done.at(-1);
    const [keys, time] = [Object.keys(after) as (keyof Work)[], Date.now()];
    const isMerged =
      keys.join() === 'forms' && last?.label === label && time - last.time < MERGING_MILLISECONDS;
    const before = isMerged ? last.before : Object.fromEntries(keys.map((key) => [key, work[key]]));
    if (isMerged) this.done.pop();
    if (this.done.push({ label, before, after, time }) > MOST_STEPS) this.done.shift();
    this.undone = [];
  }

  /** Both give the changes to make. */
  undo(work: Work): Partial<Work> | undefined {
    const step = this.done.pop();
    if (step) this.undone.push({ ...step, time: 0 });
    return step && replayed(work, step.after, step.before);
  }

  redo(work: Work): Partial<Work> | undefined {
    const step = this.undone.pop();
    if (step) this.done.push(step);
    return step && replayed(work, step.before, step.after);
  }
}

function replayed(work: Work, from: Partial<Work>, to: Partial<Work>): Partial<Work> {
  return {
    ...to,
    ...(to.results && {
      results: replayedList(work.results, from.results, to.results, ({ heading }) => heading.id),
    }),
    ...(to.responses && {
      responses: replayedList(
        work.responses,
        from.responses,
        to.responses,
        ({ digest }) => digest,
        (now, { name }) => ({ ...now, name }),
      ),
    }),
  };
}

/** What was computed since the step stays as it is now. */
function replayedList<Item>(
  now: Item[],
  from: Item[] = [],
  to: Item[],
  keyOf: (item: Item) => unknown,
  merge = (_: Item, wanted: Item): Item => wanted,
): Item[] {
  const find = (list: Item[], like: Item): Item | undefined =>
    list.find((item) => keyOf(item) === keyOf(like));
  return [
    ...to.map((item) => merge(find(now, item) ?? item, item)),
    ...now.filter((item) => !find(from, item) && !find(to, item)),
  ];
}
