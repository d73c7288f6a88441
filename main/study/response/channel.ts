// One question's datasets over frequency, with the travel delay taken out and a fit between them.
import { complexArray, difference, joined, total } from '../../../common/complex.js';
import { overallError } from '../../../solver/check/value-errors.js';
import { ResponseFit } from '../../../solver/response/response-fit.js';
import {
  countOf,
  frequencyAxis,
  rowCount,
  type Dataset,
  type Quantity,
} from '../../contract/dataset.js';
import { driversOf, type Question } from '../../contract/question.js';
import type { Surroundings } from '../../observables/observable.js';
import { isSilent } from './direct-sound.js';
import { echoTime, traitsOf, type Traits } from './traits.js';
import { REACTION_SHARE, TERMINATED_SHARE } from '../../../solver/check/termination.js';
import { ROOT_OF_POWER } from '../../observables/drivers/power.js';

export interface Interpolated {
  dataset: Dataset;
  /** Relative: of the fit alone, and with the errors of the solved values that it rests on. */
  uncertainty: number;
  error: number;
}

/** Drivers may cancel, as a cone and its port do, so their fits follow the samples this much more closely. */
const CANCELLING = 20;
/** Values of one question. */
const MOST_REMEMBERED = 1e6;

const isFitted = ({ role }: Quantity): boolean => role !== 'label' && role !== 'total';

export class Channel {
  readonly fit: ResponseFit;
  private readonly solved = new Map<number, { dataset: Dataset; relativeErrors: Float64Array }>();
  private traits?: Traits;
  /** For drivers: their coupling, and the share of the accuracy that these values may take. */
  private coupling?: Channel;
  private share = 1;
  /** Drivers are mixed again for each change of a filter, from the same interpolated values. */
  private readonly remembered = new Map<string, Interpolated>();

  constructor(
    private readonly question: Question,
    private readonly surroundings: Surroundings,
    readonly accuracy: number,
    private readonly corners: number[],
  ) {
    const aim = driversOf(question).length > 1 ? accuracy / CANCELLING : accuracy;
    this.fit = new ResponseFit(aim, echoTime(question, surroundings), corners);
  }

  add(frequency: number, dataset: Dataset): void {
    const traits = (this.traits ??= traitsOf(this.question, dataset, this.surroundings));
    this.remembered.clear();
    if (dataset.coupling) {
      this.share = TERMINATED_SHARE / (dataset.quantities[0].unit === ROOT_OF_POWER ? 2 : 1);
      this.coupling ??= new Channel(this.question, this.surroundings, this.accuracy, this.corners);
      this.coupling.share = REACTION_SHARE;
      this.coupling.add(frequency, { ...dataset.coupling, witnesses: dataset.witnesses });
    }
    const fitted = dataset.quantities.filter(isFitted);
    if (traits.direct?.quantity === 0)
      fitted[0] = {
        ...fitted[0],
        values: difference(fitted[0].values, traits.direct.at(frequency)),
      };
    const values = joined(fitted.map((each) => this.delayed(each, frequency, -1))).map(
      (part) => part || 0,
    );
    const scales = this.scalesOf(dataset.quantities, frequency);
    const errors = joined(fitted.map((each) => each.errors ?? new Float64Array(countOf(each))));
    this.fit.add({ at: frequency, values, scales }, dataset.witnesses);
    this.solved.set(frequency, {
      dataset,
      relativeErrors: errors.map((error, at) => error / scales[at] || 0),
    });
  }

  /** At a frequency between two neighbouring solved ones. See `ResponseFit.predict` for `chosenAt`. */
  between(low: number, high: number, frequency: number, chosenAt = frequency): Interpolated {
    if (!this.coupling) return this.fitted(low, high, frequency, chosenAt);
    const key = `${frequency} ${chosenAt}`;
    const known = this.remembered.get(key);
    if (known) return known;
    const [own, coupling] = [this, this.coupling].map((each) =>
      each.fitted(low, high, frequency, chosenAt),
    );
    const both = {
      dataset: { ...own.dataset, coupling: coupling.dataset },
      uncertainty: Math.max(own.uncertainty, coupling.uncertainty),
      error: Math.max(own.error, coupling.error),
    };
    if (this.remembered.size * rowCount(own.dataset) < MOST_REMEMBERED)
      this.remembered.set(key, both);
    return both;
  }

  private fitted(low: number, high: number, frequency: number, chosenAt: number): Interpolated {
    const ends = [low, high].flatMap((end) => this.solved.get(end) ?? []);
    const nearest = ends[frequency - low <= high - frequency ? 0 : 1].dataset;
    const { values, uncertainties } = this.fit.predict(frequency, chosenAt);
    const firsts = new Map<Quantity, number>();
    let first = 0;
    const quantities = nearest.quantities.map((like): Quantity => {
      if (!isFitted(like)) return like;
      const fitted = values.subarray(2 * first, 2 * (first + countOf(like)));
      const own = like.isComplex ? this.delayed({ ...like, values: fitted }, frequency, 1) : fitted;
      const quantity = {
        ...like,
        values: like.values.map((part, at) =>
          Number.isNaN(part) ? NaN : own[like.isComplex ? at : 2 * at],
        ),
      };
      firsts.set(quantity, first);
      first += countOf(like);
      return quantity;
    });
    const direct = this.traits?.direct;
    const whole = quantities.map((each, index) => {
      if (index === direct?.quantity) {
        const beside = ends.map(({ dataset }) => dataset.quantities[index]);
        const sum = total(quantities[0].values, direct.at(frequency));
        return { ...each, values: sum.map((part, at) => (isSilent(beside, at >> 1) ? 0 : part)) };
      }
      return each.role === 'total' ? { ...each, values: quantities[0].values } : each;
    });
    const scales = this.scalesOf(whole, frequency);
    const errors = uncertainties.map((uncertainty, at) =>
      Math.hypot(
        uncertainty,
        scales[at] * Math.max(...ends.map(({ relativeErrors }) => relativeErrors[at])),
      ),
    );
    const error = overallError(errors, scales);
    const dataset = {
      ...nearest,
      axes: [frequencyAxis([frequency]), ...nearest.axes.slice(1)],
      quantities: whole.map((each) => {
        const start = firsts.get(each) ?? 0;
        return {
          ...each,
          errors: each.errors?.map((own, at) =>
            Number.isNaN(own) || (own === 0 && isSilent([each], at)) ? own : errors[start + at],
          ),
        };
      }),
      check:
        ends.every((end) => end.dataset.check) && nearest.check
          ? { ...nearest.check, errorEstimate: error }
          : undefined,
      warnings: [],
    };
    return { dataset, uncertainty: overallError(uncertainties, scales), error };
  }

  /** Complex, times exp(± ik × path). An energy or a ratio has no delay. */
  private delayed(
    { isComplex, role, values }: Quantity,
    frequency: number,
    sign: number,
  ): Float64Array {
    if (!isComplex) return complexArray(values.length, (at) => ({ re: values[at], im: 0 }));
    return role === 'ratio' || !this.traits
      ? values
      : this.traits.delayed(values, sign * frequency);
  }

  /** Of the fitted values. The first quantity stands for a total too. */
  private scalesOf(quantities: Quantity[], frequency: number): Float64Array {
    const scales = this.traits?.scalesOf(quantities, frequency) ?? [];
    return joined(scales.filter((_, index) => isFitted(quantities[index]))).map(
      (scale) => this.share * scale,
    );
  }
}
