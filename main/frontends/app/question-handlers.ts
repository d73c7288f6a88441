import { InputError } from '../../../common/input-error.js';
import { gatherBytes } from '../../../common/text-bytes.js';
import { convertedArray } from '../../contract/convention.js';
import type { Dataset } from '../../contract/dataset.js';
import type { Question } from '../../contract/question.js';
import type { SliceField } from '../../contract/requests.js';
import type { Factorization } from '../../engine/factorization.js';
import { answerOf } from '../api/answer.js';
import { ask } from '../../study/ask.js';
import { readDirectionTable } from '../../files/tables/direction-table.js';
import { readPointTable } from '../../files/tables/point-table.js';
import { readSourceTable } from '../../files/tables/source-table.js';
import { fitReport } from '../../observables/velocity-fit.js';
import { readVelocities } from '../../files/velocities/read-velocities.js';
import { filesOf, requireWritable } from '../../files/writers/writers.js';
import type { Handlers } from './handler.js';
import type { Workbench } from './workbench.js';

const latestSlices = new WeakMap<Factorization, AbortController>();

function askAsTask(bench: Workbench, question: Question): Promise<Dataset> {
  const factorization = bench.requireFactorization();
  return bench.doTask('Solving', (options) => ask(bench.engine, factorization, question, options));
}

async function sliceOf(
  bench: Workbench,
  question: Question,
  signal: AbortSignal,
): Promise<SliceField> {
  const field = answerOf(
    await ask(bench.engine, bench.requireFactorization(), question, { signal }),
    question,
  );
  if (field.kind !== 'pressure' || !field.slice)
    throw new InputError('That question is not for a slice.');
  const { centre, counts } = field.slice;
  const drawn = (values: Float64Array): Float32Array =>
    Float32Array.from(convertedArray(values, question.convention));
  return {
    counts,
    origin: centre,
    positions: Float32Array.from(field.points, (part, at) => part - centre[at % 3]),
    isVoid: field.isVoid,
    total: drawn(field.total),
    scattered: drawn(field.scattered),
    reference: question.excitation.kind === 'planeWaves' ? undefined : field.referencePressure,
    check: field.check,
    warnings: field.warnings,
  };
}

export const questionHandlers = {
  readSourceTable(_, { name, bytes }) {
    const warnings: string[] = [];
    return { sources: readSourceTable(name, bytes, (warning) => warnings.push(warning)), warnings };
  },
  readSources: (_, { name, bytes }) => readSourceTable(name, bytes),
  readPoints: (_, { name, bytes }) => readPointTable(name, bytes),
  readDirections: (_, { name, bytes }) => readDirectionTable(name, bytes),

  async readVelocities(bench, { file, mesh, usual, ...reading }) {
    const request = { ...reading, file: file.name, mesh: mesh?.name };
    const field = await readVelocities(
      request,
      Buffer.from(file.bytes),
      mesh && Buffer.from(mesh.bytes),
      usual,
    );
    return { field, ...fitReport(bench.requireBody(), field, [field.frequencies.at(-1) ?? 1]) };
  },

  async getTotals(bench, question) {
    const totals = answerOf(await askAsTask(bench, question), question);
    if (totals.kind !== 'crossSections' && totals.kind !== 'radiation')
      throw new InputError('That question is not for totals.');
    return totals;
  },

  async exportAnswer(bench, { question, format }) {
    requireWritable(`the result.${format}`, question, { frequencies: [1] });
    const result = await askAsTask(bench, question);
    const [{ pieces }] = await filesOf({ question, parts: () => [result] }, format, '');
    return {
      bytes: await bench.doTask('Exporting', ({ signal }) => gatherBytes(pieces, signal)),
      check: result.check,
      warnings: result.warnings,
    };
  },

  getSlice(bench, question) {
    const factorization = bench.requireFactorization();
    const controller = new AbortController();
    latestSlices.get(factorization)?.abort();
    latestSlices.set(factorization, controller);
    return sliceOf(bench, { ...question, errors: false, unchecked: true }, controller.signal);
  },

  checkSlice: (bench, question) => sliceOf(bench, question, bench.backgroundSignal),
} satisfies Partial<Handlers>;
