// A result: a study, with the frames that were solved for it.
import { randomUUID } from 'node:crypto';
import type { Body } from '../../../../geometry/mesh.js';
import { InputError } from '../../../../common/input-error.js';
import type { Settings } from '../../../../solver/settings.js';
import type { Dataset } from '../../../contract/dataset.js';
import type { Driver } from '../../../contract/drivers.js';
import { hasPresentNumerics } from '../../../contract/made-by.js';
import { remembered } from '../../../contract/remembered.js';
import { requestSchema, type StudyRequest } from '../../../contract/study.js';
import { stacked, type Result } from '../../../observables/result.js';
import { Plan } from '../../../study/plan.js';
import { bodyDigest } from '../../../study/response/digest.js';
import { memoryStore, type Frame } from '../../../study/response/frames.js';
import {
  looksLikeBodyOf,
  type GivenResult,
  type ResponseHeading,
} from '../../../study/response/project-store.js';
import type { KeptSource } from '../kept-source.js';

/** It outlives the body and the settings on screen. A change makes a new object with the same id. */
export interface ComputedResult extends ResponseHeading {
  frames: Map<number, Frame>;
  /** Absent where a later command has replaced it in the project. */
  body?: Body;
  source?: KeptSource;
  isRunning?: boolean;
  failure?: string;
}

export type KeptResult = ComputedResult | GivenResult;

export function isComputed(result: KeptResult): result is ComputedResult {
  return 'request' in result;
}

/** A command that has the same digest finds the frames of a result whose id starts with it. */
export function newId(digest = ''): string {
  return `${digest}-${randomUUID().slice(0, 8)}`;
}

export function resultOf(results: KeptResult[], id: string): KeptResult {
  const result = results.find((own) => own.id === id);
  if (!result) throw new InputError('That result has been deleted.');
  return result;
}

export function computedOf(results: KeptResult[], id: string): ComputedResult {
  const result = resultOf(results, id);
  if (!isComputed(result)) throw new InputError(`“${result.name}” came without a study.`);
  return result;
}

export const digestOfBody = remembered(bodyDigest);

export function isOfBody(result: ResponseHeading, body?: Body): boolean {
  if (!body) return false;
  return result.bodyDigest
    ? result.bodyDigest === digestOfBody(body)
    : looksLikeBodyOf(result, body);
}

interface Standing {
  wanted: number;
  isComplete: boolean;
  notes: string[];
  /** One for each question. While it is unfinished, they have the solved frequencies alone. */
  answers: Result[];
  previewOf: (index: number) => Dataset | undefined;
}

const settingsText = remembered((settings: Omit<Settings, 'frequency'>) =>
  JSON.stringify(requestSchema.shape.settings.parse(settings)),
);

/** Whether it has this body and, apart from the frequency, these settings. */
export function isCurrent(
  result: ResponseHeading,
  { body, settings }: { body?: Body; settings: Settings },
): boolean {
  return isOfBody(result, body) && settingsText(settings) === settingsText(result.request.settings);
}

/** For each request that differs from another only in its drivers' figures, the first of them. */
const origins = new WeakMap<StudyRequest, StudyRequest>();

/** The drivers must move as its own do. */
export function withDrivers(request: StudyRequest, drivers: Driver[]): StudyRequest {
  const questions = request.questions.map((question) =>
    question.excitation.kind === 'drivers'
      ? { ...question, excitation: { ...question.excitation, drivers } }
      : question,
  );
  const tuned = { ...request, questions };
  origins.set(tuned, origins.get(request) ?? request);
  return tuned;
}

interface Fitted {
  plan: Plan;
  /** What it has to say once it lacks no frequency. */
  notes?: string[] | false;
}

const fitsOf = remembered<ComputedResult['frames'], WeakMap<StudyRequest, Fitted>>(
  () => new WeakMap(),
);

/** The fit between the frames is slow, and outlasts a change of drivers. */
function fittedOf({ request, bounds, frames, madeBy }: ComputedResult): Fitted {
  const [fits, origin] = [fitsOf(frames), origins.get(request) ?? request];
  const fitted = fits.get(origin) ?? {
    plan: new Plan(origin, bounds, memoryStore(frames), !hasPresentNumerics(madeBy)).resume(),
  };
  fits.set(origin, fitted);
  return fitted;
}

export const standingOf = remembered((result: ComputedResult): Standing => {
  const { request, frames, isRunning, warnings, notes = [] } = result;
  const [fitted, { questions }] = [fittedOf(result), request];
  const { plan } = fitted;
  const closing =
    !isRunning && frames.size > 0 && (fitted.notes ??= plan.next().length === 0 && plan.notes());
  const isComplete = !!closing;
  return {
    wanted: plan.wanted.length,
    isComplete,
    notes: [...new Set([...notes, ...(closing || [])])],
    answers: plan.results({
      isPartial: !isComplete,
      isNaming: !result.isOnFactors,
      warnings,
      questions,
    }),
    previewOf: (index) =>
      isComplete || index >= questions.length ? undefined : plan.preview(index, questions[index]),
  };
});

/** Absent until a frequency is solved and, for a result in time, until they all are. */
export function datasetOf(
  result: KeptResult,
  index: number,
  mayPreview = false,
): Dataset | undefined {
  if (!isComputed(result)) return result.dataset;
  const preview = mayPreview && standingOf(result).previewOf(index);
  if (preview) return preview;
  const parts = [...(standingOf(result).answers.at(index)?.parts() ?? [])];
  return parts.length > 0 ? stacked({ parts: () => parts }) : undefined;
}
