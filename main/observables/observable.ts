import type { Bounds } from '../../geometry/vector.js';
import type { Dataset } from '../contract/dataset.js';
import type { Excitation, Question, ResultKeys, ResultKind, Wanted } from '../contract/question.js';
import type { Answer, Factorization, Need } from '../engine/factorization.js';
import type { Wall } from '../../solver/layout/arrangement.js';
import type { Operation } from './drivers/operation.js';

/** A kind that `Wanted` does not list has every key that it names. */
export type Asked<Kind extends string> = Question & {
  result: Kind extends Wanted['kind'] ? Extract<Wanted, { kind: Kind }> : ResultKeys;
};

/** At one frequency, which is not among its axes, and for e^(−iωt). */
export type Measured = Pick<Dataset, 'axes' | 'quantities' | 'slice' | 'surface' | 'pattern'> & {
  /** Beside those of the answer that it was read from. */
  warnings?: string[];
  coupling?: Pick<Dataset, 'axes' | 'quantities'>;
};

/** A body at one frequency. */
export type Posed = Pick<Factorization, 'body' | 'settings'> & {
  /** The answer is drawn while the user drags, so it must be quick. */
  isLive?: boolean;
};

/** Needs, and how their answers become values. */
export interface Reading {
  needs: Need[];
  read: (answers: Answer[]) => Measured;
}

export function reading<Own extends Need>(
  need: Own,
  read: (answer: Answer<Own['kind']>) => Measured,
): Reading {
  return { needs: [need], read: ([answer]) => read(answer as Answer<Own['kind']>) };
}

/** The same needs, with one more step on their values. */
export function andThen({ needs, read }: Reading, step: (values: Measured) => Measured): Reading {
  return { needs, read: (answers) => step(read(answers)) };
}

export function together(readings: Reading[], join: (values: Measured[]) => Measured): Reading {
  return {
    needs: readings.flatMap(({ needs }) => needs),
    read(answers) {
      const left = [...answers];
      return join(readings.map(({ needs, read }) => read(left.splice(0, needs.length))));
    },
  };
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
  /** For drivers: what it measures, where that is not simply the sum over them, which `sum` has. */
  operate?: (sum: Dataset, operation: Operation) => Pick<Dataset, 'axes' | 'quantities'>;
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
  /** It needs the slope of what it measures over frequency. */
  hasSlope?: boolean;
}
