// `npm run bench -- forecast-fit` writes constants.json, from the runs in test/bench/forecast/runs.jsonl.
import fitted from './constants.json' with { type: 'json' };

/** Spelt out, because the package's type declarations do not carry the JSON file. */
export type Constants = Record<
  | 'rankPerDigit'
  | 'rankPerWave'
  | 'bendGain'
  | 'bendPower'
  | 'proxyRank'
  | 'trueRowsShare'
  | 'trueRowsRank'
  | 'fullShell'
  | 'knee'
  | 'ownEntries'
  | 'nearEntries'
  | 'leastEntries'
  | 'ownSeconds'
  | 'nearSeconds'
  | 'rootPower'
  | 'rootSeconds'
  | 'rootCubedSeconds'
  | 'processBytes'
  | 'unknownBytes'
  | 'triangleBytes'
  | 'correctionEntries'
  | 'updateShare'
  | 'deferredShare'
  | 'gapBytes'
  | 'frontShare'
  | 'farRowBytes'
  | 'checkUnknownBytes'
  | 'checkCorrectionBytes'
  | 'checkBytesPower'
  | 'imageBytesPower'
  | 'unknownSeconds'
  | 'correctionSeconds'
  | 'doubleSlowing'
  | 'checkUnknownSeconds'
  | 'checkCorrectionSeconds'
  | 'checkSecondsPower'
  | 'imageSecondsPower',
  number
>;

export const FITTED: Constants = fitted;
