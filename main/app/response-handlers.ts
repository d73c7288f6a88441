import { zipSync } from 'fflate';
import { InputError } from '../../common/input-error.js';
import { textBytes } from '../../common/text-bytes.js';
import { jsonBytes } from '../../solver/project/json.js';
import { appendSections } from '../../solver/storage/append-sections.js';
import { frequencyRangeText } from '../contract/frequency-range.js';
import { inOtherConvention } from '../contract/question.js';
import type { RequestOf } from '../contract/requests.js';
import { RESPONSE_TASK } from '../contract/state.js';
import { echoQuestion } from '../released/frequency-sweep.js';
import { digestOf, memoryStore, type Frame } from '../response/frames.js';
import { frameSection, headingOf, RESPONSE } from '../response/project-store.js';
import { stacked, type Result } from '../study/result.js';
import { runStudy } from '../study/run.js';
import { filesOf, requireWritable } from '../writers/writers.js';
import type { Handlers } from './handler.js';
import { standingOf, type KeptResponse } from './kept-response.js';
import { hasIdentity } from './work-file.js';
import type { Workbench } from './workbench.js';

function requireResponse({ work: { response } }: Workbench): KeptResponse {
  if (!response) throw new InputError('No frequency has finished yet.');
  return response;
}

function resultAt(response: KeptResponse, index: number): Result {
  const result = standingOf(response).results.at(index);
  if (!result) throw new InputError('The response has no such result.');
  return result;
}

function runResponse(bench: Workbench, given: RequestOf<'runResponse'>): Promise<void> {
  const [body, { settings, response: earlier }] = [bench.requireBody(), bench.work];
  if (bench.run) throw new InputError('Wait for the factorization to finish, or cancel it.');
  const study = { ...(given ?? requireResponse(bench).request), settings, body };
  const heading = headingOf(study);
  const frames = new Map(earlier?.digest === heading.digest ? earlier.frames : []);
  const keep = (isRunning: boolean, warnings?: string[]): void =>
    bench.edit({ response: { ...heading, frames: new Map(frames), isRunning, warnings } });
  // A saved project gets each frequency at once, unless that would take the place of another response.
  const save = (frequency: number, frame: Frame): void => {
    const { file } = bench.work;
    if (!file || (file.response && file.response.digest !== heading.digest) || !hasIdentity(file))
      return;
    appendSections(file.path, file.identity, [
      { name: RESPONSE, bytes: jsonBytes(heading) },
      frameSection(heading.digest, frequency, frame),
    ]);
  };
  const store = {
    ...memoryStore(frames),
    write(frequency: number, frame: Frame): void {
      frames.set(frequency, frame);
      keep(true);
      save(frequency, frame);
    },
  };
  return bench.doTask(RESPONSE_TASK, async (options) => {
    try {
      const { warnings } = await runStudy(study, { ...options, engine: bench.engine, store });
      keep(false, warnings);
    } finally {
      // An earlier response stays until this one has something to show.
      if (bench.work.response?.isRunning) keep(false);
    }
  });
}

async function exportResponse(
  bench: Workbench,
  { index, format, convention, errors }: RequestOf<'exportResponse'>,
): Promise<{ ending: string; bytes: Uint8Array }> {
  const response = requireResponse(bench);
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
  const files = await filesOf(results[index], format, name);
  if (files.length === 1) return { ending: format, bytes: textBytes(files[0].pieces) };
  return {
    ending: 'zip',
    bytes: zipSync(
      Object.fromEntries(
        files.map(({ suffix, pieces }) => [`${name}${suffix}.${format}`, textBytes(pieces)]),
      ),
    ),
  };
}

export const responseHandlers = {
  readFrequencies: (_, { text }) => frequencyRangeText.parse(text),
  runResponse,
  exportResponse,

  extendsResponse(bench, { questions }) {
    const { response, settings } = bench.work;
    return (
      !response || response.digest === digestOf({ body: bench.requireBody(), settings, questions })
    );
  },

  getResponse(bench, { index }) {
    const parts = [...resultAt(requireResponse(bench), index).parts()];
    return parts.length > 0 ? stacked({ parts: () => parts }) : undefined;
  },

  sweepFrequencies: (bench, { source, frequencies }) =>
    runResponse(bench, { frequencies, everyFrequency: true, questions: [echoQuestion(source)] }),
  exportFrequencySweep: async (bench, options) =>
    (await exportResponse(bench, { ...options, index: 0, format: 'csv' })).bytes,
} satisfies Partial<Handlers>;
