// `npm run bench -- forecast-fit` writes constants.json, from the runs in test/bench/forecast/runs.jsonl.
import fitted from './constants.json' with { type: 'json' };

/** A copy, so that the package's type declarations spell it out and need no JSON file. */
export const FITTED = { ...fitted };
export type Constants = typeof FITTED;
