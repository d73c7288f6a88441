// Undo and redo. Work is never changed in place, so a step is the parts that it replaced.
import { isDeepStrictEqual } from 'node:util';
import { isComputed } from './results/kept-result.js';
import type { Work } from './work.js';

const MOST_STEPS = 200;

interface Step {
  label: string;
  before: Partial<Work>;
  after: Partial<Work>;
  gesture?: number;
}

/** In a change, `forms` has only the parts that change. */
export function changed<Whole extends Partial<Work>>(work: Whole, changes: Partial<Work>): Whole {
  const forms = changes.forms && { forms: { ...work.forms, ...changes.forms } };
  return { ...work, ...changes, ...forms };
}

function partsLike<Whole extends object>(like: Partial<Whole>, whole: Whole): Partial<Whole> {
  const keys = Object.keys(like) as (keyof Whole)[];
  return Object.fromEntries(keys.map((key) => [key, whole[key]])) as Partial<Whole>;
}

export class History {
  private readonly done: Step[] = [];
  private undone: Step[] = [];

  get labels(): { undo?: string; redo?: string } {
    return { undo: this.done.at(-1)?.label, redo: this.undone.at(-1)?.label };
  }

  /** The changes of one gesture are one step, and none if they end where they began. */
  record(label: string, work: Work, changes: Partial<Work>, gesture?: number): void {
    const isMerged = gesture !== undefined && gesture === this.done.at(-1)?.gesture;
    const last = isMerged ? this.done.pop() : undefined;
    const forms = changes.forms && { forms: partsLike(changes.forms, work.forms) };
    const before = changed({ ...partsLike(changes, work), ...forms }, last?.before ?? {});
    const after = changed(last?.after ?? {}, changes);
    if (!isDeepStrictEqual(before, after)) this.done.push({ label, before, after, gesture });
    if (this.done.length > MOST_STEPS) this.done.shift();
    this.undone = [];
  }

  /** Both give the changes to make. */
  undo(work: Work): Partial<Work> | undefined {
    const step = this.done.pop();
    if (step) this.undone.push({ ...step, gesture: undefined });
    return step && replayed(work, step.after, step.before);
  }

  redo(work: Work): Partial<Work> | undefined {
    const step = this.undone.pop();
    if (step) this.done.push(step);
    return step && replayed(work, step.before, step.after);
  }
}

/** What was computed since the step stays as it is now. */
function replayed(work: Work, from: Partial<Work>, to: Partial<Work>): Partial<Work> {
  if (!to.results) return to;
  const known = new Set([...(from.results ?? []), ...to.results].map(({ id }) => id));
  const results = to.results.flatMap((own) => {
    const now = work.results.find(({ id }) => id === own.id);
    // One that was refused since the step stays away.
    if (!now) return from.results?.some(({ id }) => id === own.id) ? [] : own;
    const named = now.name === own.name ? now : Object.assign({ ...now }, { name: own.name });
    const then = from.results?.find(({ id }) => id === own.id);
    if (!then || !isComputed(then) || !isComputed(own) || then.request === own.request)
      return named;
    // The step changed its drivers.
    const { request, forms, notes, warnings } = own;
    return { ...named, request, forms, notes, warnings };
  });
  return { ...to, results: [...results, ...work.results.filter(({ id }) => !known.has(id))] };
}
