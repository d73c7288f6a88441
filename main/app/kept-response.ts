import type { Body } from '../../geometry/mesh.js';
import type { Settings } from '../../solver/settings.js';
import { memoryStore, digestOf, type Frame } from '../response/frames.js';
import type { ResponseHeading } from '../response/project-store.js';
import { Plan } from '../study/plan.js';
import type { Result } from '../study/result.js';

/** It outlives the body and the settings that gave it. A change makes a new one. */
export interface KeptResponse extends ResponseHeading {
  frames: Map<number, Frame>;
  isRunning?: boolean;
  /** Of its excitation, from the last run. */
  warnings?: string[];
}

interface Standing {
  wanted: number;
  isComplete: boolean;
  notes: string[];
  results: Result[];
}

const standings = new WeakMap<KeptResponse, Standing>();

/** While it is unfinished, its results have the solved frequencies alone. */
export function standingOf(response: KeptResponse): Standing {
  const known = standings.get(response);
  if (known) return known;
  const { request, bounds, frames, isRunning, warnings } = response;
  const plan = new Plan(request, bounds, memoryStore(frames), warnings).resume();
  const isComplete = !isRunning && plan.next().length === 0;
  const standing = {
    wanted: plan.wanted.length,
    isComplete,
    notes: isComplete ? plan.notes() : [],
    results: plan.results({ isPartial: !isComplete }),
  };
  standings.set(response, standing);
  return standing;
}

const lastDigests = new WeakMap<object, { body: Body; settings: Settings; digest: string }>();

/** Remembered, since every state asks and a body may be large. */
export function isCurrent(
  { request, digest }: KeptResponse,
  body: Body | undefined,
  settings: Settings,
): boolean {
  if (!body) return false;
  let last = lastDigests.get(request);
  if (last?.body !== body || last.settings !== settings)
    last = { body, settings, digest: digestOf({ body, settings, questions: request.questions }) };
  lastDigests.set(request, last);
  return last.digest === digest;
}
