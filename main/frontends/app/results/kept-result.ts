// A result: a study, with the frames that were solved for it.
import { randomUUID } from 'node:crypto';
import type { Body } from '../../../../geometry/mesh.js';
import { InputError } from '../../../../common/input-error.js';
import type { Dataset } from '../../../contract/dataset.js';
import { hasPresentNumerics } from '../../../contract/made-by.js';
import { remembered } from '../../../contract/remembered.js';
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

export const standingOf = remembered((result: ComputedResult): Standing => {
  const { request, bounds, frames, isRunning, warnings, madeBy, notes = [] } = result;
  const isClosed = !hasPresentNumerics(madeBy);
  const plan = new Plan(request, bounds, memoryStore(frames), isClosed).resume();
  const isComplete = !isRunning && frames.size > 0 && plan.next().length === 0;
  return {
    wanted: plan.wanted.length,
    isComplete,
    notes: [...new Set([...notes, ...(isComplete ? plan.notes() : [])])],
    answers: plan.results({ isPartial: !isComplete, isNaming: !result.isOnFactors, warnings }),
    previewOf: (index) =>
      isComplete || index >= request.questions.length ? undefined : plan.preview(index),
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
