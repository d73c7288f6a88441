// The frequencies that a study needs, and its results once they are solved.
import { InputError } from '../../common/input-error.js';
import type { Bounds } from '../../geometry/vector.js';
import { accuracyOf } from '../../solver/settings.js';
import { frequencyAxis, numbered, type Dataset } from '../contract/dataset.js';
import { formatCount } from '../contract/format.js';
import { MOST_FREQUENCIES, risingSet } from '../contract/frequency-range.js';
import type { StudyRequest } from '../contract/study.js';
import type { Surroundings } from '../observables/observable.js';
import { observableOf, present } from '../observables/observables.js';
import { bandMean, bandsIn, finerBand, type Band } from '../response/bands.js';
import { atFrequency, type Frame, type FrameStore } from '../response/frames.js';
import { peakNote, Response } from '../response/response.js';
import { stacked, type Result } from './result.js';
import { wallsOf, withWallImages } from '../../solver/layout/arrangement.js';

/** Steps to a band: at first, and where every one of them is factored. */
const [INTERPOLATED_STEPS, SOLVED_STEPS] = [16, 4];
const MOST_STEPS = 400;

/** Its own, or else those of its file of velocities. */
export function givenFrequencies({ frequencies, questions }: StudyRequest): number[] {
  const tabulated = questions.flatMap(({ excitation }) =>
    excitation.kind === 'vibration' ? [...(excitation.field?.frequencies ?? [])] : [],
  );
  return frequencies ?? risingSet(tabulated);
}

export class Plan {
  private readonly surroundings: Surroundings;
  private readonly response: Response;
  /** The frequencies of each question that chooses its own. */
  private readonly own: (number[] | undefined)[];
  private bands?: Band[];

  /** Refuses a study whose frequencies make no sense. */
  constructor(
    private readonly request: StudyRequest,
    bounds: Bounds,
    private readonly store: FrameStore,
    /** Its warnings, which every result repeats. */
    private readonly warnings: string[] = [],
  ) {
    const { questions, settings, bands } = request;
    const given = givenFrequencies(request);
    this.surroundings = {
      bounds: withWallImages(bounds, wallsOf(settings)),
      soundSpeed: settings.medium.soundSpeed,
      walls: wallsOf(settings),
    };
    this.response = new Response(request, this.surroundings, store);
    this.own = questions.map((question) =>
      observableOf(question).frequencies?.(question, this.surroundings, given),
    );
    if (given.length === 0 && this.own.includes(undefined))
      throw new InputError('Give the frequency, or a range of them.');
    if (bands) {
      if (questions.some((question, at) => this.own[at] ?? observableOf(question).isRagged))
        throw new InputError('Neither the surface nor a result in time has means over bands.');
      const within = (steps: number): Band[] =>
        bandsIn(given[0], given[given.length - 1], bands, steps);
      this.bands = within(INTERPOLATED_STEPS);
      if (!this.response.mayInterpolate(this.wanted)) this.bands = within(SOLVED_STEPS);
    }
    if (this.wanted.length > MOST_FREQUENCIES)
      throw new InputError(`The study needs over ${formatCount(MOST_FREQUENCIES)} frequencies.`);
  }

  get wanted(): number[] {
    return risingSet(this.own.flatMap((_, question) => this.frequenciesOf(question)));
  }

  get solved(): number[] {
    return this.response.solved;
  }

  /** Takes up what the store holds already, and gives those frames' frequencies. */
  resume(onFrame?: (frequency: number, frame: Frame) => void): this {
    const { wanted } = this;
    const isUseful = this.response.mayInterpolate(wanted)
      ? (frequency: number): boolean =>
          frequency >= wanted[0] && frequency <= wanted[wanted.length - 1]
      : (frequency: number): boolean => !!this.bands || wanted.includes(frequency);
    for (const frequency of risingSet(this.store.frequencies()).filter(isUseful)) {
      const frame = this.store.read(frequency);
      if (frame?.datasets.length !== this.own.length) continue;
      this.response.add(frequency, frame);
      onFrame?.(frequency, frame);
    }
    return this;
  }

  add(frequency: number, frame: Frame): void {
    this.store.write(frequency, frame);
    this.response.add(frequency, frame);
  }

  /** The frequencies to solve next, or none once the results are whole. */
  next(): number[] {
    for (;;) {
      const { wanted, bands } = this;
      const next = this.response.next(wanted);
      if (next.length > 0 || !bands) return next;
      const accuracy = accuracyOf(this.request.settings);
      this.bands = bands.map((band) =>
        this.own.reduce(
          (finer, _, question) =>
            finer === band && band.frequencies.length < MOST_STEPS
              ? finerBand(band, this.datasetsIn(band, question), accuracy)
              : finer,
          band,
        ),
      );
      if (this.wanted.length === wanted.length) return [];
    }
  }

  /** What the user should know beside the results. */
  notes(): string[] {
    const { wanted } = this;
    const solved = new Set(this.solved);
    const count = wanted.filter((frequency) => !solved.has(frequency)).length;
    const peaks = this.own.flatMap((own, question) =>
      own || this.bands ? [] : this.response.narrowPeaks(question, wanted),
    );
    const interpolated = `${formatCount(count)} of the ${formatCount(wanted.length)} frequencies are interpolated from ${formatCount(solved.size)} factorizations, and checked against ones that were left out of the fit.`;
    return [...(count > 0 ? [interpolated] : []), ...new Set(peaks.map(peakNote))];
  }

  /** With `isPartial`, of the solved frequencies alone. `isNaming` puts its frequency before each warning. */
  results({ isPartial = false, isNaming = true } = {}): Result[] {
    const isMarked = this.response.mayInterpolate(this.wanted);
    return this.request.questions.map((question, index) => {
      const measured = function* (this: Plan): Generator<Dataset> {
        for (const band of isPartial ? [] : (this.bands ?? []))
          yield bandMean(
            band,
            this.datasetsIn(band, index),
            isMarked ? band.frequencies.some((each) => !this.solved.includes(each)) : undefined,
          );
        for (const frequency of isPartial
          ? this.solved
          : this.bands
            ? []
            : this.frequenciesOf(index)) {
          const { dataset, isInterpolated } = this.datasetAt(index, frequency, isNaming);
          const marks = isMarked ? [numbered('interpolated', '', [Number(isInterpolated)])] : [];
          yield {
            ...dataset,
            axes: [frequencyAxis([frequency], ...marks), ...dataset.axes.slice(1)],
          };
        }
      }.bind(this);
      const parts = function* (this: Plan): Generator<Dataset> {
        const inTime = isPartial ? [] : [{ parts: measured }];
        for (const dataset of this.own[index] ? inTime.map(stacked) : measured())
          yield present(
            { ...dataset, warnings: [...this.warnings, ...dataset.warnings] },
            question,
            this.surroundings,
          );
      }.bind(this);
      return { question, parts };
    });
  }

  private frequenciesOf(question: number): number[] {
    return (
      this.own[question] ??
      this.bands?.flatMap(({ frequencies }) => frequencies) ??
      givenFrequencies(this.request)
    );
  }

  private datasetsIn({ frequencies }: Band, question: number): Dataset[] {
    return frequencies.map((frequency) => this.datasetAt(question, frequency, true).dataset);
  }

  private datasetAt(
    question: number,
    frequency: number,
    isNaming: boolean,
  ): ReturnType<Response['datasetAt']> {
    const { dataset, isInterpolated } = this.response.datasetAt(question, frequency);
    const { check } = dataset;
    const isOff = isInterpolated && check && check.errorEstimate > check.accuracy;
    const warnings = isOff
      ? ['An interpolated value misses the accuracy, as the solved ones beside it do.']
      : dataset.warnings.map((text) => (isNaming ? atFrequency(frequency, text) : text));
    return { dataset: { ...dataset, warnings }, isInterpolated };
  }
}
