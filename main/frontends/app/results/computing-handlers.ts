// A new result is a study that is run: on the held factors at once, or in the queue.
import { isDeepStrictEqual } from 'node:util';
import { InputError, messageOf } from '../../../../common/input-error.js';
import { hasPresentNumerics } from '../../../contract/made-by.js';
import type { Study } from '../../../contract/study.js';
import { studyOn } from '../../../study/document.js';
import { Plan } from '../../../study/plan.js';
import { memoryStore, type Frame } from '../../../study/response/frames.js';
import { headingOf } from '../../../study/response/project-store.js';
import { runStudy } from '../../../study/run.js';
import type { Handlers } from '../handler.js';
import type { Placed } from '../placed-body.js';
import type { Workbench } from '../workbench.js';
import { mayFollow, remarksSince } from './following.js';
import { computedOf, isComputed, newId, standingOf, type ComputedResult } from './kept-result.js';
import { studyForms, withResults } from './result-forms.js';
import { nameOf, unusedName } from './result-state.js';
import { solvableStudy } from '../../../study/solvable.js';
import { observableOf } from '../../../observables/observables.js';

function newResult({ work }: Workbench, study: Study, isOnFactors?: boolean): ComputedResult {
  const heading = headingOf(study);
  const result = {
    ...heading,
    // A frame on the held factors lacks what interpolation needs, so no response may find it.
    id: newId(isOnFactors ? '' : heading.digest),
    isOnFactors,
    body: study.body,
    source: study.body === work.body ? work.source : undefined,
    forms: studyForms(work.forms, !isOnFactors),
    frames: new Map<number, Frame>(),
  };
  return { ...result, name: unusedName(nameOf(result), work.results) };
}

/** The frames of the same job in other results, as far as this one's frequencies can use them. */
function reusableFrames({ work }: Workbench, result: ComputedResult): Map<number, Frame> {
  const known = work.results
    .filter(isComputed)
    .filter(({ id }) => id.startsWith(result.digest))
    .flatMap(({ frames }) => [...frames]);
  const frames = new Map<number, Frame>();
  new Plan(result.request, result.bounds, memoryStore(new Map(known))).resume((frequency, frame) =>
    frames.set(frequency, frame),
  );
  return frames;
}

/** Solves the frequencies that a listed result lacks. */
function enqueue(bench: Workbench, result: ComputedResult): Promise<void> {
  const { id, request, body } = result;
  if (!body) throw new InputError('The project no longer holds the body of that result.');
  const update = (changes: Partial<ComputedResult>, placed?: Placed): void =>
    bench.edit({
      results: bench.work.results.map((own) => {
        if (own.id !== id || !isComputed(own)) return own;
        const next = { ...own, ...changes };
        // Its drivers may have changed since the run made its remarks.
        return placed ? { ...next, ...remarksSince(next, request, placed) } : next;
      }),
    });
  const [frames, notes] = [new Map(result.frames), [] as string[]];
  update({ isRunning: true, failure: undefined });
  return bench.queue.add(
    id,
    nameOf(result),
    async (options) => {
      for (const [frequency, frame] of reusableFrames(bench, result)) frames.set(frequency, frame);
      const study = await solvableStudy({ ...request, body }, bench.engine, options.signal);
      const write = (frequency: number, frame: Frame): void =>
        update({ frames: new Map(frames.set(frequency, frame)), notes: [...notes] }, study);
      const { warnings } = await runStudy(study, {
        ...options,
        engine: bench.engine,
        store: { ...memoryStore(frames), write },
        onNote: (note) => notes.push(note),
      });
      update({ frames, notes, warnings }, study);
    },
    (error) => {
      const isStopped = error instanceof Error && error.name === 'AbortError';
      const failure = error && !isStopped ? messageOf(error) : undefined;
      // A study that is refused outright leaves its message, and no empty row.
      if (failure && frames.size === 0)
        bench.edit({ results: bench.work.results.filter((own) => own.id !== id) });
      else update({ isRunning: false, failure });
    },
  );
}

export const computingHandlers = {
  async computeResult(bench, question) {
    const factorization = bench.requireFactorization();
    const study = studyOn(factorization, [question]);
    const [result, notes] = [newResult(bench, study, true), [] as string[]];
    const { warnings } = await bench.doTask(`Solving ${nameOf(result)}`, (options) =>
      runStudy(study, {
        ...options,
        engine: bench.engine,
        factorization,
        store: memoryStore(result.frames),
        onNote: (note) => notes.push(note),
      }),
    );
    const kept = { ...result, notes, warnings };
    bench.edit(withResults(bench.work, [kept]), 'the result');
    return { id: kept.id };
  },

  runResponse(bench, request) {
    const { settings, results } = bench.work;
    // A result that brings its own source does not use the one on screen.
    const questions = request.questions.map((question) => ({
      ...question,
      excitation: observableOf(question).excitation?.(question.result) ?? question.excitation,
    }));
    const fresh = newResult(bench, { ...request, questions, settings, body: bench.requireBody() });
    // This refuses a range that makes no sense, before the response is listed.
    standingOf(fresh);
    const rangeOf = ({ digest, request: own }: ComputedResult): unknown[] => [
      digest,
      own.frequencies,
      own.bands,
      !!own.everyFrequency,
    ];
    const unfinished = results
      .filter(isComputed)
      .find(
        (own) =>
          own.body &&
          !own.isRunning &&
          isDeepStrictEqual(rangeOf(own), rangeOf(fresh)) &&
          !standingOf(own).isComplete,
      );
    // An unfinished one may have had other motors or filters.
    const { request: asked, forms } = fresh;
    const result =
      unfinished && mayFollow(fresh)
        ? { ...unfinished, request: asked, forms }
        : (unfinished ?? fresh);
    const work = {
      ...bench.work,
      results: results.map((own) => (own === unfinished ? result : own)),
    };
    bench.edit(withResults(work, [result], mayFollow(result) ? result.id : undefined));
    return enqueue(bench, result);
  },

  resumeResult(bench, { id }) {
    const result = computedOf(bench.work.results, id);
    if (bench.queue.has(id)) return undefined;
    if (hasPresentNumerics(result.madeBy) || !result.body) return enqueue(bench, result);
    // Frames of other numerics are never added to.
    const { forms, source } = result;
    const fresh = { ...newResult(bench, { ...result.request, body: result.body }), forms, source };
    bench.edit(withResults(bench.work, [fresh]));
    return enqueue(bench, fresh);
  },

  stopResult: (bench, { id }) => bench.queue.stop(id),
} satisfies Partial<Handlers>;
