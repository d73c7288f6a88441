import { InputError } from '../../common/input-error.js';
import { textBytes } from '../../common/text-bytes.js';
import { convertedArray } from '../contract/convention.js';
import type { Question } from '../contract/question.js';
import type { SliceField } from '../contract/requests.js';
import type { Factorization } from '../factorization.js';
import { answerCsv } from '../results/answer-csv.js';
import { answerVtu } from '../results/answer-vtu.js';
import { answer, type Answer } from '../results/answer.js';
import { readDirectionTable } from '../tables/direction-table.js';
import { readPointTable } from '../tables/point-table.js';
import { readSourceTable } from '../tables/source-table.js';
import type { Handlers } from './handler.js';
import type { Workbench } from './workbench.js';

const latestSlices = new WeakMap<Factorization, AbortController>();

function answerAsTask(bench: Workbench, question: Question): Promise<Answer> {
  const factorization = bench.requireFactorization();
  return bench.doTask('Solving', (options) => answer(factorization, question, options));
}

async function sliceOf(
  factorization: Factorization,
  question: Question,
  signal: AbortSignal,
): Promise<SliceField> {
  const field = await answer(factorization, question, { signal });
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
  readSources: (_, { name, bytes }) => readSourceTable(name, bytes),
  readPoints: (_, { name, bytes }) => readPointTable(name, bytes),
  readDirections: (_, { name, bytes }) => readDirectionTable(name, bytes),

  async getTotals(bench, question) {
    const totals = await answerAsTask(bench, question);
    if (totals.kind !== 'crossSections' && totals.kind !== 'radiation')
      throw new InputError('That question is not for totals.');
    return totals;
  },

  async exportAnswer(bench, { question, format }) {
    const result = await answerAsTask(bench, question);
    const bytes = textBytes(format === 'vtu' ? answerVtu(result) : answerCsv(result));
    return { bytes, check: result.check, warnings: result.warnings };
  },

  getSlice(bench, question) {
    const factorization = bench.requireFactorization();
    const controller = new AbortController();
    latestSlices.get(factorization)?.abort();
    latestSlices.set(factorization, controller);
    return sliceOf(
      factorization,
      { ...question, errors: false, unchecked: true },
      controller.signal,
    );
  },

  checkSlice: (bench, question) =>
    sliceOf(bench.requireFactorization(), question, bench.backgroundSignal),
} satisfies Partial<Handlers>;
