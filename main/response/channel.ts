// One question's datasets over frequency, with the travel delay taken out and a fit between them.
import { complexArray, complexAt, joined, polar, times, total } from '../../common/complex.js';
import { weakerOf } from '../../solver/check/pressures.js';
import { moduli, overallError, scalesOf } from '../../solver/check/value-errors.js';
import { incidentPressure } from '../../solver/field/incident.js';
import { ResponseFit } from '../../solver/response/response-fit.js';
import {
  countOf,
  frequencyAxis,
  triplesOf,
  type Dataset,
  type Quantity,
} from '../contract/dataset.js';
import type { Question } from '../contract/question.js';
import { incidentLoads } from '../observables/loads.js';
import type { Surroundings } from '../observables/observable.js';
import { crossingTime, travelPaths } from '../observables/travel.js';

export interface Interpolated {
  dataset: Dataset;
  /** Relative: of the fit alone, and with the errors of the solved values that it rests on. */
  doubt: number;
  error: number;
}

const isFitted = ({ role }: Quantity): boolean => role !== 'label' && role !== 'total';

export class Channel {
  readonly fit: ResponseFit;
  private readonly solved = new Map<number, { dataset: Dataset; relativeErrors: Float64Array }>();
  private paths?: Float64Array;

  constructor(
    private readonly question: Question,
    private readonly surroundings: Surroundings,
    readonly accuracy: number,
  ) {
    this.fit = new ResponseFit(accuracy, crossingTime(surroundings));
  }

  add(frequency: number, dataset: Dataset): void {
    this.paths ??= travelPaths(dataset, this.question.excitation, this.surroundings.bounds);
    const fitted = dataset.quantities.filter(isFitted);
    const values = joined(fitted.map((each) => this.delayed(each, frequency, -1))).map(
      (part) => part || 0,
    );
    const scales = scalesFor(dataset);
    const errors = joined(fitted.map((each) => each.errors ?? new Float64Array(countOf(each))));
    this.fit.add({ at: frequency, values, scales });
    this.solved.set(frequency, {
      dataset,
      relativeErrors: errors.map((error, at) => error / scales[at] || 0),
    });
  }

  /** At a frequency between two neighbouring solved ones. */
  between(low: number, high: number, frequency: number): Interpolated {
    const ends = [low, high].flatMap((end) => this.solved.get(end) ?? []);
    const nearest = ends[frequency - low <= high - frequency ? 0 : 1].dataset;
    const { values, doubts } = this.fit.predict(frequency);
    const firsts = new Map<Quantity, number>();
    let first = 0;
    const quantities = nearest.quantities.map((like): Quantity => {
      if (!isFitted(like)) return like;
      const own = this.delayed(
        { ...like, isComplex: true, values: values.slice(2 * first, 2 * (first + countOf(like))) },
        like.isComplex ? frequency : 0,
        1,
      );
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
    const withTotal = quantities.map((each) =>
      each.role === 'total'
        ? { ...each, values: this.withIncident(quantities[0], nearest, frequency) }
        : each,
    );
    const scales = scalesFor({ quantities: withTotal });
    const errors = doubts.map((doubt, at) =>
      Math.hypot(
        doubt,
        scales[at] * Math.max(...ends.map(({ relativeErrors }) => relativeErrors[at])),
      ),
    );
    const error = overallError(errors, scales);
    const dataset = {
      ...nearest,
      axes: [frequencyAxis([frequency]), ...nearest.axes.slice(1)],
      quantities: withTotal.map((each) => {
        const start = firsts.get(each) ?? 0;
        return {
          ...each,
          errors: each.errors?.map((own, at) => (Number.isNaN(own) ? NaN : errors[start + at])),
        };
      }),
      check:
        ends.every((end) => end.dataset.check) && nearest.check
          ? { ...nearest.check, errorEstimate: error }
          : undefined,
      warnings: [],
    };
    return { dataset, doubt: overallError(doubts, scales), error };
  }

  /** Complex, times exp(± ik × path). An energy or a ratio has no delay. */
  private delayed(
    { isComplex, role, values }: Quantity,
    frequency: number,
    sign: number,
  ): Float64Array {
    if (!isComplex) return complexArray(values.length, (at) => ({ re: values[at], im: 0 }));
    const wavenumber =
      role === 'ratio' ? 0 : (sign * 2 * Math.PI * frequency) / this.surroundings.soundSpeed;
    return complexArray(values.length / 2, (at) =>
      times(complexAt(values, at), polar(1, wavenumber * (this.paths?.[at] ?? 0))),
    );
  }

  private withIncident({ values }: Quantity, like: Dataset, frequency: number): Float64Array {
    const wavenumber = (2 * Math.PI * frequency) / this.surroundings.soundSpeed;
    const incident = incidentLoads(this.question).map((load) =>
      incidentPressure(load, wavenumber, this.surroundings.walls ?? [], triplesOf(like)),
    );
    return incident.length > 0 ? total(values, joined(incident)) : values;
  }
}

/** What the error of each fitted value is relative to, as in the check of a single answer. */
function scalesFor({ quantities }: Pick<Dataset, 'quantities'>): Float64Array {
  const whole = quantities.find(({ role }) => role === 'total');
  const fitted = quantities.filter(isFitted);
  const sizes = fitted.map(({ isComplex, values }) =>
    (whole
      ? weakerOf(values, whole.values)
      : isComplex
        ? moduli(values)
        : values.map(Math.abs)
    ).map((size) => size || 0),
  );
  // A small absorption is judged against what is scattered or radiated.
  return joined(
    sizes.map((own, index) =>
      scalesOf(
        index > 0 && fitted[index].unit === fitted[0].unit
          ? own.map((size, at) => Math.max(size, 0.1 * sizes[0][at]))
          : own,
      ),
    ),
  );
}
