import { zipSync } from 'fflate';
import { InputError, messageOf } from '../../../common/input-error.js';
import { gatherBytes } from '../../../common/text-bytes.js';
import { appendSections } from '../../../solver/storage/append-sections.js';
import { bandRangeText, frequencyRangeText } from '../../contract/frequency-range.js';
import { inOtherConvention } from '../../contract/question.js';
import type { RequestOf } from '../../contract/requests.js';
import type { Study } from '../../contract/study.js';
import { axisNotes } from '../../observables/orientation.js';
import { echoQuestion, frequencySweepOf } from './format-1-sweep.js';
import { memoryStore, type Frame } from '../../study/response/frames.js';
import {
  frameSection,
  headingOf,
  headingSection,
  type ResponseHeading,
} from '../../study/response/project-store.js';
import { stacked, type Result } from '../../observables/result.js';
import { runStudy } from '../../study/run.js';
import { filesOf, requireWritable } from '../../files/writers/writers.js';
import type { Handlers } from './handler.js';
import { fitOf, nameOfResponse, standingOf, type KeptResponse } from './kept-response.js';
import { hasIdentity } from './work-file.js';
import type { Workbench } from './workbench.js';

export function responseOf({ work }: Workbench, key: string): KeptResponse {
  const response = work.responses.find(({ digest }) => digest === key);
  if (!response) throw new InputError('That response has been deleted.');
  return response;
}

export function requireOfBody(bench: Workbench, key: string): KeptResponse {
  const response = responseOf(bench, key);
  if (!fitOf(response, bench.work.body, bench.work.settings).isOfBody)
    throw new InputError('That response is of another body than the present one.');
  return response;
}

function resultAt(response: KeptResponse, index: number): Result {
  const result = standingOf(response).results.at(index);
  if (!result) throw new InputError('The response has no such result.');
  return result;
}

function enqueue(bench: Workbench, study: Study, forms: ResponseHeading['forms']): Promise<void> {
  const [plain, axis] = [headingOf(study), axisNotes(study).join(' ')];
  const heading = {
    ...plain,
    forms,
    bodyFacts: { ...plain.bodyFacts, ...(axis && { Axis: axis }) },
  };
  const key = heading.digest;
  const present = (): KeptResponse | undefined =>
    bench.work.responses.find(({ digest }) => digest === key);
  const put = (response?: KeptResponse): void => {
    const { responses } = bench.work;
    bench.edit({
      responses: present()
        ? responses.flatMap((own) => (own.digest === key ? (response ?? []) : own))
        : responses.concat(response ?? []),
    });
  };
  const earlier = present();
  const fresh = (): KeptResponse => ({
    ...heading,
    name: present()?.name,
    frames: present()?.frames ?? new Map<number, Frame>(),
    isRunning: true,
  });
  // This refuses a range that makes no sense, before the response is listed.
  standingOf(fresh());
  if (!bench.queue.has(key)) put(fresh());

  let warnings: string[] | undefined;
  return bench.queue.add(
    key,
    nameOfResponse(fresh()),
    async (options) => {
      const frames = new Map(present()?.frames);
      // The heading lists every frequency, so a file gets it once.
      let headed: string | undefined;
      const write = (frequency: number, frame: Frame): void => {
        frames.set(frequency, frame);
        put({ ...fresh(), frames: new Map(frames) });
        // A saved project gets each frequency at once.
        const { file } = bench.work;
        if (!file || !hasIdentity(file)) return;
        appendSections(file.path, file.identity, [
          ...(headed === file.identity ? [] : [headingSection(fresh())]),
          frameSection(key, frequency, frame),
        ]);
        headed = file.identity;
      };
      ({ warnings } = await runStudy(study, {
        ...options,
        engine: bench.engine,
        store: { ...memoryStore(frames), write },
      }));
    },
    (error) => {
      if (!present()) return;
      const own = { ...fresh(), isRunning: bench.queue.has(key), warnings };
      const failure =
        error && !(error instanceof Error && error.name === 'AbortError')
          ? messageOf(error)
          : undefined;
      // A run that added nothing leaves what was there before it.
      put(
        error && own.frames.size === (earlier?.frames.size ?? 0)
          ? earlier && { ...earlier, isRunning: own.isRunning }
          : { ...own, failure },
      );
    },
  );
}

function runResponse(bench: Workbench, request: RequestOf<'runResponse'>): Promise<void> {
  const {
    settings,
    forms: { excitation, response, convention },
  } = bench.work;
  return enqueue(
    bench,
    { ...request, settings, body: bench.requireBody() },
    { excitation, response, convention },
  );
}

function exportResponse(
  bench: Workbench,
  { key, index, format, convention, errors }: RequestOf<'exportResponse'>,
): Promise<{ ending: string; bytes: Uint8Array }> {
  const response = responseOf(bench, key);
  const { question, parts } = resultAt(response, index);
  requireWritable(`the response.${format}`, question, response.request);
  if (parts()[Symbol.iterator]().next().done)
    throw new InputError('That result needs the whole response. Resume it first.');
  const questions = response.request.questions.with(index, {
    ...inOtherConvention(question, convention),
    errors,
  });
  const { results } = standingOf({ ...response, request: { ...response.request, questions } });
  const { name } = bench.state.project;
  return bench.doTask('Exporting', async ({ signal }) => {
    const files: [string, Uint8Array][] = [];
    for (const { suffix, pieces } of await filesOf(results[index], format, name))
      files.push([`${name}${suffix}.${format}`, await gatherBytes(pieces, signal)]);
    return files.length === 1
      ? { ending: format, bytes: files[0][1] }
      : { ending: 'zip', bytes: zipSync(Object.fromEntries(files)) };
  });
}

export const responseHandlers = {
  readFrequencies: (_, { text, bands }) => (bands ? bandRangeText : frequencyRangeText).parse(text),
  runResponse,
  exportResponse,

  resumeResponse(bench, { key }) {
    const { request, forms } = requireOfBody(bench, key);
    return enqueue(bench, { ...request, body: bench.requireBody() }, forms);
  },

  stopResponse: (bench, { key }) => bench.queue.stop(key),

  async recallResponse(bench, { key, frequency }) {
    const { request, forms } =
      frequency === undefined ? responseOf(bench, key) : requireOfBody(bench, key);
    const settings = { ...request.settings, frequency: frequency ?? bench.work.settings.frequency };
    bench.edit({ settings, forms: { ...bench.work.forms, ...forms } }, 'the recalled study');
    bench.renewPage();
    if (frequency !== undefined && bench.state.factorization?.isOutOfDate !== false)
      await bench.startRun();
  },

  getResponse(bench, { key, index }) {
    const measured = bench.work.measured.find((own) => own.key === key);
    if (measured) return measured.dataset;
    const parts = [...resultAt(responseOf(bench, key), index).parts()];
    return parts.length > 0 ? stacked({ parts: () => parts }) : undefined;
  },

  sweepFrequencies: (bench, { source, frequencies }) =>
    runResponse(bench, { frequencies, everyFrequency: true, questions: [echoQuestion(source)] }),

  async exportFrequencySweep(bench, options) {
    const last = bench.work.responses.findLast(
      (own) => own.frames.size > 0 && frequencySweepOf(own),
    );
    if (!last) throw new InputError('No frequency has finished yet.');
    return (await exportResponse(bench, { ...options, key: last.digest, index: 0, format: 'csv' }))
      .bytes;
  },
} satisfies Partial<Handlers>;
