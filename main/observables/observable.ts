import type { Bounds } from '../../geometry/vector.js';
import type { Dataset } from '../contract/dataset.js';
import type { Excitation, Question, ResultKeys, ResultKind, Wanted } from '../contract/question.js';
import type { Answer, Factorization, Need } from '../engine/factorization.js';
import type { Wall } from '../../solver/layout/arrangement.js';

/** A kind that `Wanted` does not list has every key that it names. */
export type Asked<Kind extends string> = Question & {
  result: Kind extends Wanted['kind'] ? Extract<Wanted, { kind: Kind }> : ResultKeys;
};

/** At one frequency, which is not among its axes, and for e^(−iωt). */
export type Measured = Pick<Dataset, 'axes' | 'quantities' | 'slice' | 'surface' | 'pattern'> & {
  /** Beside those of the answer that it was read from. */
  warnings?: string[];
};

/** A body at one frequency. */
export type Posed = Pick<Factorization, 'body' | 'settings'> & {
  /** The answer is drawn while the user drags, so it must be quick. */
  isLive?: boolean;
};

/** A need, and how its answer becomes values. */
export interface Reading {
  need: Need;
  read: (answer: Answer) => Measured;
}

export function reading<Own extends Need>(
  need: Own,
  read: (answer: Answer<Own['kind']>) => Measured,
): Reading {
  return { need, read: read as Reading['read'] };
}

/** The same need, with one more step on its values. */
export function andThen({ need, read }: Reading, step: (values: Measured) => Measured): Reading {
  return { need, read: (answer) => step(read(answer)) };
}

/** Where the body is, and how long sound takes to cross it. */
export interface Surroundings {
  bounds: Bounds;
  soundSpeed: number;
  /** Of the medium, in dB per wavelength. */
  loss?: number;
  /** The bounds include the body's images in these. */
  walls?: Wall[];
  /** An interior whose walls are all rigid or soft. */
  isLossless?: boolean;
}

/**
 * One kind of result. What it measures is linear in the field or is an energy, so that it can be
 * interpolated over frequency and averaged over a band. Levels and angles follow in `present`.
 */
export interface Observable<Kind extends string> extends ResultKind {
  /** Why it cannot be asked so, beyond what holds for every kind. */
  objection?: (question: Asked<Kind>) => string | false;
  /** For a result that needs no source to be given. */
  excitation?: (result: Asked<Kind>['result']) => Excitation;
  /** What it needs solved. One solve and one check then serve all the results that need the same drives. */
  declare: (problem: Posed, question: Asked<Kind>) => Reading;
  present?: (dataset: Dataset, question: Asked<Kind>, surroundings: Surroundings) => Dataset;
  /** For a result in time: the frequencies that it is made from, given those of the study. */
  frequencies?: (question: Asked<Kind>, surroundings: Surroundings, given: number[]) => number[];
  /**
   * The list that takes the place of those frequencies, where their values show that they are too
   * few. It holds them all.
   */
  moreFrequencies?: (
    dataset: Dataset,
    question: Asked<Kind>,
    surroundings: Surroundings,
  ) => number[] | undefined;
  /** Its axes change with the frequency. */
  isRagged?: boolean;
}
