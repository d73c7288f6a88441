// What follows the pointer. It is never kept, and is checked once the pointer rests.
import { InputError } from '../../../../common/input-error.js';
import { convertedArray } from '../../../contract/convention.js';
import { quantityOf, triplesOf } from '../../../contract/dataset.js';
import { referencePressure } from '../../../contract/level.js';
import { isDriven, type Question } from '../../../contract/question.js';
import { remembered } from '../../../contract/remembered.js';
import type { SliceField } from '../../../contract/requests.js';
import type { Factorization } from '../../../engine/factorization.js';
import { ask } from '../../../study/ask.js';
import type { Handlers } from '../handler.js';
import { LatestOnly } from '../latest-only.js';
import { liveView } from '../live-view.js';
import type { Workbench } from '../workbench.js';

const probesOf = remembered<Factorization, LatestOnly>(() => new LatestOnly());
const latestSlices = new WeakMap<Factorization, AbortController>();

function referenceOf({ settings }: Factorization, { excitation }: Question): number | undefined {
  return isDriven(excitation) ? referencePressure(settings.medium) : undefined;
}

async function sliceOf(
  bench: Workbench,
  question: Question,
  signal: AbortSignal,
): Promise<SliceField> {
  const factorization = bench.requireFactorization();
  const dataset = await ask(bench.engine, factorization, question, { signal });
  if (!dataset.slice) throw new InputError('That question is not for a slice.');
  const { centre, counts } = dataset.slice;
  const [total, scattered] = ['total', 'scattered'].map((name) =>
    convertedArray(quantityOf(dataset, name).values, question.convention),
  );
  return {
    counts,
    origin: centre,
    positions: Float32Array.from(triplesOf(dataset), (part, at) => part - centre[at % 3]),
    isVoid: new Uint8Array(total.length / 2).map((_, at) => Number(Number.isNaN(total[2 * at]))),
    total: Float32Array.from(total, (part) => part || 0),
    scattered: Float32Array.from(scattered, (part) => part || 0),
    reference: referenceOf(factorization, question),
    check: dataset.check,
    warnings: dataset.warnings,
  };
}

export const liveHandlers = {
  probe(bench, question) {
    const factorization = bench.requireFactorization();
    return probesOf(factorization).run(async () => {
      if (bench.work.factorization !== factorization) return undefined;
      const view = await liveView(bench.engine, factorization, question);
      return { ...view, reference: referenceOf(factorization, question) };
    });
  },

  checkProbe: (bench, question) =>
    ask(bench.engine, bench.requireFactorization(), question, { signal: bench.backgroundSignal }),

  getSlice(bench, question) {
    const factorization = bench.requireFactorization();
    const controller = new AbortController();
    latestSlices.get(factorization)?.abort();
    latestSlices.set(factorization, controller);
    return sliceOf(bench, { ...question, errors: false, unchecked: true }, controller.signal);
  },

  checkSlice: (bench, question) => sliceOf(bench, question, bench.backgroundSignal),
} satisfies Partial<Handlers>;
