// The dataset that a page plots. After a change of drivers it is made while the page is still asking for it.
import type { Dataset } from '../../../contract/dataset.js';
import { datasetOf, isComputed, type ComputedResult, type KeptResult } from './kept-result.js';

/** By frames, which every tuning of a response shares. A dataset waits here until it is fetched. */
const lastOf = new WeakMap<object, { result?: KeptResult; index: number; dataset?: Dataset }>();

/** An unfinished response gives its rough shape. */
export function shownDataset(result: KeptResult, index: number): Dataset | undefined {
  if (!isComputed(result)) return result.dataset;
  const last = lastOf.get(result.frames);
  lastOf.set(result.frames, { index });
  return last?.result === result && last.index === index
    ? last.dataset
    : datasetOf(result, index, true);
}

export function prepareShown(result: ComputedResult): void {
  const last = lastOf.get(result.frames);
  if (!last) return;
  setImmediate(() => {
    try {
      const { index } = last;
      lastOf.set(result.frames, { result, index, dataset: datasetOf(result, index, true) });
    } catch {
      // The page's own request meets the same fault, and shows it.
    }
  });
}
