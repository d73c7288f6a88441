// `npm run bench -- forecast-fit` writes constants.json, from the runs in test/bench/forecast/runs.jsonl.
import fitted from './constants.json' with { type: 'json' };

export type Constants = typeof fitted;

export const FITTED: Constants = fitted;
