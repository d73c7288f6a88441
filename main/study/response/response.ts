// Decides which frequencies of a response to factor, and fills in the others.
import { countBelow, strictlyWithin, within } from '../../../common/sorted.js';
import { median, moduli, overallError } from '../../../solver/check/value-errors.js';
import { ResponseFit, WINDOW, type Peak } from '../../../solver/response/response-fit.js';
import { accuracyOf } from '../../../solver/settings.js';
import { rowCount, type Dataset } from '../../contract/dataset.js';
import { formatFrequency, formatNumber } from '../../contract/format.js';
import { risingSet } from '../../contract/frequency-range.js';
import type { StudyRequest } from '../../contract/study.js';
import type { Surroundings } from '../../observables/observable.js';
import { observableOf } from '../../observables/observables.js';
import { crossingTime } from '../../observables/travel.js';
import { Channel, type Interpolated } from './channel.js';
import { atFrequency, type Frame, type FrameStore } from './frames.js';
import { FIRST_SAMPLES, FIRST_SAMPLES_OF_A_PIECE, seedsOf } from './seeds.js';
import { bendsOf } from './table-bends.js';
import { echoTime } from './traits.js';
import { fieldOf, type Question } from '../../contract/question.js';
import type { Operation } from '../../observables/drivers/operation.js';
import { operated } from './operated.js';

/** A shorter list is solved whole. */
const FEWEST_INTERPOLATED = 16;
/** Of one frame. A larger one is not held in memory beside the others. */
const MOST_VALUES_INTERPOLATED = 200_000;
/** The fit may take the first share of the accuracy, and the bends of a table that it crosses the second. */
const [FIT_SHARE, BEND_SHARE] = [0.5, 0.1];
/** The sentinels are unchecked, and only have to show where a resonance is. */
const SENTINEL_ACCURACY = 0.3;
/** For the same reason, their poles may be off by this share of the frequency. */
const SENTINEL_SHIFT = 1e-3;
/** Each round adds up to this share of the samples, so that cores or cluster nodes can share it. */
const ROUND_SHARE = 0.2;
/** In each round. Before the last, a gap is tried at every frequency, or for this many values. */
const [TRIED_PER_GAP, MOST_VALUES_TRIED] = [8, 200_000];

/** A slope is taken over this share of the frequency, from a fit that is no less sure than the second. */
const [SLOPE_STEP, MOST_SLOPE_UNCERTAINTY] = [1e-5, 0.1];

/** Of the greatest urgency. */
const URGENT_SHARE = 0.2;

interface Gap {
  low: number;
  high: number;
  /** The frequencies that are wanted between the two solved ones. */
  inner: number[];
  /** Its stretch has too few samples for a fit. */
  isBare: boolean;
}

interface Need extends Pick<Gap, 'low' | 'high'> {
  frequency: number;
  urgency: number;
}

export interface Telling {
  /** Puts its frequency before each warning. */
  isNaming?: boolean;
  /** Warns of an interpolated value that misses the accuracy. */
  isJudging?: boolean;
  /** In place of the study's own, from which it may differ only in its drivers' figures. */
  question?: Question;
}

export interface Row {
  dataset: Dataset;
  isInterpolated: boolean;
}

/** Those of every file of velocities. */
export function tabulatedFrequencies(questions: StudyRequest['questions']): number[] {
  return risingSet(questions.flatMap((question) => [...(fieldOf(question)?.frequencies ?? [])]));
}

/** A file of velocities may hide a resonance of the structure between any two frequencies. */
export function isInterpolable({ everyFrequency, questions }: StudyRequest): boolean {
  return (
    !everyFrequency &&
    !questions.some((question) => observableOf(question).isRagged) &&
    !questions.some((question) => fieldOf(question)?.frequencies.length)
  );
}

export class Response {
  /** Rising. */
  readonly solved: number[] = [];
  private readonly corners: number[];
  private readonly channels: Channel[];
  private sentinels?: ResponseFit;
  private values = 1;
  /** Its frames are too large, or it has a resonator that cannot be watched. */
  private isSolvedWhole = false;

  constructor(
    private readonly request: StudyRequest,
    private readonly surroundings: Surroundings,
    private readonly store: Pick<FrameStore, 'read'>,
    /** See `Plan`. */
    private readonly isClosed = false,
  ) {
    const { questions, settings } = request;
    const accuracies = questions.map(({ accuracy }) => accuracy ?? accuracyOf(settings));
    this.corners = isClosed ? [] : bendsOf(settings, BEND_SHARE * Math.min(...accuracies));
    this.channels = questions.map(
      (question, at) => new Channel(question, surroundings, accuracies[at], this.corners),
    );
  }

  mayInterpolate(wanted: number[]): boolean {
    return wanted.length >= FEWEST_INTERPOLATED && isInterpolable(this.request);
  }

  isSolved(frequency: number): boolean {
    return this.solved[countBelow(this.solved, frequency)] === frequency;
  }

  /** Takes note of a frame that is in the store. */
  add(frequency: number, { datasets, sentinelPressures: values }: Frame): void {
    this.solved.splice(countBelow(this.solved, frequency), 0, frequency);
    this.values = datasets.reduce((most, dataset) => Math.max(most, rowCount(dataset)), 1);
    this.isSolvedWhole ||= this.values > MOST_VALUES_INTERPOLATED || values?.length === 0;
    const isFitted = !this.isSolvedWhole && isInterpolable(this.request);
    this.channels.forEach((channel, at) => {
      if (isFitted || observableOf(this.request.questions[at]).hasSlope)
        channel.add(frequency, datasets[at]);
    });
    if (!isFitted || !values) return;
    this.sentinels ??= new ResponseFit(
      SENTINEL_ACCURACY,
      crossingTime(this.surroundings),
      this.corners,
    );
    this.sentinels.add({ at: frequency, values, scales: sentinelScales(values) });
  }

  /** The frequencies to solve next. There are none once every wanted one is known well enough. */
  next(wanted: number[]): number[] {
    const missing = (some: number[]): number[] => some.filter((each) => !this.isSolved(each));
    if (this.isSolvedWhole || !this.mayInterpolate(wanted)) return missing(wanted);
    if (this.isClosed)
      return missing(this.solved.length < FIRST_SAMPLES ? wanted : [wanted[0], wanted.at(-1) ?? 0]);
    const { questions } = this.request;
    const widest = 1 / Math.max(...questions.map((each) => echoTime(each, this.surroundings)));
    const stretches = this.stretchesOf(wanted);
    const seeds = missing(
      stretches.flatMap((own) => seedsOf(own, this.solved, widest, fewestIn(stretches))),
    );
    if (seeds.length > 0) return risingSet(seeds);

    const gaps = this.gapsIn(wanted);
    const needsAt = (tries: number): Need[] =>
      gaps.flatMap((gap) => this.needOf(gap, tries) ?? []).sort((a, b) => b.urgency - a.urgency);
    const [rough, tries] = [needsAt(TRIED_PER_GAP), MOST_VALUES_TRIED / this.values];
    const needs = rough.length > 0 || tries <= TRIED_PER_GAP ? rough : needsAt(tries);
    const chosen: Need[] = [];
    const most = 2 * Math.ceil((ROUND_SHARE * this.solved.length) / 2);
    // While one fit spans all the samples, the gap that it misses most spoils it in the others too.
    const worst = needs.find(({ urgency }) => urgency < Infinity)?.urgency ?? 0;
    const least = this.solved.length < WINDOW ? URGENT_SHARE * worst : 0;
    // One new sample often settles the gaps beside it too.
    for (const need of needs)
      if (
        need.urgency >= least &&
        chosen.length < most &&
        !chosen.some(({ low, high }) => low === need.high || high === need.low)
      )
        chosen.push(need);
    // A lone frequency would leave a core idle.
    if (chosen.length % 2 === 1)
      chosen.push(
        ...needs.filter((need) => !chosen.includes(need) && need.urgency >= least).slice(0, 1),
      );
    if (chosen.length % 2 === 1 && least > 1) chosen.push(...besideIt(chosen[0], wanted));
    return chosen.map(({ frequency }) => frequency).sort((a, b) => a - b);
  }

  /** The datasets of one question, solved or interpolated. */
  *datasetsAt(
    index: number,
    frequencies: number[],
    { isNaming = true, isJudging = true, question = this.request.questions[index] }: Telling = {},
  ): Generator<Row> {
    for (const frequency of frequencies) {
      const { dataset, isInterpolated } = this.measuredAt(index, frequency, isJudging);
      const warnings = dataset.warnings.map((text) =>
        isNaming && !isInterpolated ? atFrequency(frequency, text) : text,
      );
      const values = { ...dataset };
      delete values.witnesses;
      const slope = observableOf(question).hasSlope ? this.slopeAt(index, frequency) : undefined;
      yield {
        dataset: operated({ ...values, warnings }, question, this.surroundings, slope),
        isInterpolated,
      };
    }
  }

  private measuredAt(index: number, frequency: number, isJudging: boolean): Row {
    const above = countBelow(this.solved, frequency);
    const [low, high] = [this.solved[above - 1], this.solved[above]];
    if (high !== frequency) {
      const { dataset } = this.channels[index].between(low, high, frequency);
      const isOff =
        isJudging && dataset.check && dataset.check.errorEstimate > dataset.check.accuracy;
      const warning = 'An interpolated value misses the accuracy, as the solved ones beside it do.';
      return { dataset: { ...dataset, warnings: isOff ? [warning] : [] }, isInterpolated: true };
    }
    const dataset = this.store.read(frequency)?.datasets[index];
    if (!dataset)
      throw new Error(`The result at ${formatFrequency(frequency)} has gone. Run the study again.`);
    return { dataset, isInterpolated: false };
  }

  /** From the fit over the gap that holds the frequency, where that fit is good enough. */
  private slopeAt(index: number, frequency: number): Operation['slope'] {
    if (this.solved.length < FIRST_SAMPLES_OF_A_PIECE) return undefined;
    const above = Math.max(countBelow(this.solved, frequency), 1);
    const [low, high] = [this.solved[above - 1], this.solved[above]];
    const stretch = within(this.solved, ...stretchAround(this.corners, (low + high) / 2));
    if (stretch.length < FIRST_SAMPLES_OF_A_PIECE) return undefined;
    const at = (place: number): Interpolated =>
      this.channels[index].between(low, high, place, (low + high) / 2);
    const { uncertainty } = at((low + high) / 2);
    if (!(uncertainty < MOST_SLOPE_UNCERTAINTY)) return undefined;
    return {
      below: at(frequency * (1 - SLOPE_STEP)).dataset,
      above: at(frequency * (1 + SLOPE_STEP)).dataset,
      // The fit's error in phase rises and falls once over the gap.
      error: uncertainty / (2 * (high - low)),
    };
  }

  /** Every resonance that a fit suspects among the wanted frequencies. */
  peaks(wanted: number[]): Peak[] {
    const fits = [
      ...this.channels.map(({ fit }) => fit),
      ...(this.sentinels ? [this.sentinels] : []),
    ];
    return fits.flatMap((fit) => this.peaksOf(fit, wanted));
  }

  /** The resonances that the wanted frequencies step over, as far as they are sure. */
  narrowPeaks(question: number, wanted: number[]): Peak[] {
    const watched = this.sentinels && this.peaksOf(this.sentinels, wanted);
    return this.peaksOf(this.channels[question].fit, wanted).filter((peak) => {
      const { frequency, halfWidth, uncertainty } = peak;
      const above = countBelow(wanted, frequency);
      const [low, high] = [wanted[above - 1], wanted[above]];
      // Two resonances side by side look like one between them, except to the sentinels.
      const near = watched?.filter((each) => Math.abs(each.frequency - frequency) < high - low);
      const slack = Math.max(halfWidth, SENTINEL_SHIFT * frequency);
      return (
        Math.min(frequency - low, high - frequency) > halfWidth &&
        uncertainty < slack &&
        (!near ||
          (near.length > 0 && near.every((each) => Math.abs(each.frequency - frequency) < slack)))
      );
    });
  }

  /** The wanted frequencies between each two corners. One on a corner belongs to both sides. */
  private stretchesOf(wanted: number[]): number[][] {
    const [lowest, highest] = [wanted[0], wanted[wanted.length - 1]];
    const ends = [lowest, ...strictlyWithin(this.corners, lowest, highest), highest];
    return ends
      .slice(1)
      .map((high, at) => within(wanted, ends[at], high))
      .filter((own) => own.length > 0);
  }

  /** Between each two solved frequencies of one stretch. */
  private allGapsIn(wanted: number[]): Gap[] {
    const stretches = this.stretchesOf(wanted);
    return stretches.flatMap((own) => {
      const solved = within(this.solved, own[0], own[own.length - 1]);
      return solved.slice(1).map((high, at) => ({
        low: solved[at],
        high,
        inner: strictlyWithin(own, solved[at], high),
        isBare: solved.length < fewestIn(stretches),
      }));
    });
  }

  private gapsIn(wanted: number[]): Gap[] {
    return this.allGapsIn(wanted).filter(({ inner }) => inner.length > 0);
  }

  private peaksOf(fit: ResponseFit, wanted: number[]): Peak[] {
    if (this.isSolvedWhole || !this.mayInterpolate(wanted)) return [];
    return this.allGapsIn(wanted).flatMap(({ low, high, isBare }) =>
      isBare ? [] : fit.peaksBetween(low, high),
    );
  }

  /** The frequency that a gap needs solved, if it needs one. */
  private needOf(gap: Gap, tries: number): Need | undefined {
    const { low, high, inner, isBare } = gap;
    const middle = inner[Math.floor(0.48 * inner.length)];
    if (isBare) return { low, high, frequency: middle, urgency: inner.length };
    const peak = this.unseenPeakIn(gap);
    if (peak !== undefined) return { low, high, frequency: peak, urgency: Infinity };

    const step = Math.ceil(inner.length / tries);
    const tried = inner.filter((_, at) => at % step === 0 || at === inner.length - 1);
    let urgency = 0;
    for (const frequency of tried) {
      for (const channel of this.channels) {
        const { uncertainty, error } = channel.between(low, high, frequency);
        // No more samples can mend an error that the solved values have themselves.
        const isOwn = error > channel.accuracy && uncertainty < 0.1 * channel.accuracy;
        urgency = Math.max(
          urgency,
          Math.max(uncertainty / FIT_SHARE, isOwn ? 0 : error) / channel.accuracy,
        );
      }
      const watched = tries === TRIED_PER_GAP ? this.sentinels?.predict(frequency) : undefined;
      if (!watched) continue;
      const uncertainty = overallError(watched.uncertainties, sentinelScales(watched.values));
      urgency = Math.max(urgency, uncertainty / (FIT_SHARE * SENTINEL_ACCURACY));
    }
    return urgency <= 1
      ? undefined
      : { low, high, frequency: middle, urgency: urgency || Infinity };
  }

  /**
   * A resonance can be no stronger at any wanted frequency than at the one that is nearest to it. So
   * that one is solved, unless a sample lies within the top of the peak already.
   */
  private unseenPeakIn({ low, high, inner }: Gap): number | undefined {
    const nearestTo = (place: number): number =>
      [low, ...inner, high].reduce((a, b) => (Math.abs(b - place) < Math.abs(a - place) ? b : a));
    const around = (fit: ResponseFit): Peak[] => {
      // A sentinel's pole may lie on the wrong side of a sample.
      const [below, above] = [-1, 2].map(
        (step) => this.solved[countBelow(this.solved, low) + step],
      );
      const isNear = (beyond: number | undefined, end: number): boolean =>
        beyond !== undefined &&
        within(this.corners, Math.min(beyond, end), Math.max(beyond, end)).length === 0;
      return [
        ...(isNear(below, low) ? fit.peaksBetween(below, low) : []),
        ...fit.peaksBetween(low, high),
        ...(isNear(above, high) ? fit.peaksBetween(high, above) : []),
      ];
    };
    const heard = this.channels.flatMap(({ fit }) => around(fit));
    const suspects = [
      ...heard.map((peak) => ({ ...peak, shift: 0 })),
      ...(this.sentinels ? around(this.sentinels) : []).flatMap((peak) => {
        const shift = SENTINEL_SHIFT * peak.frequency;
        const isHeard = heard.some(({ frequency }) => Math.abs(frequency - peak.frequency) < shift);
        return isHeard ? [] : { ...peak, shift };
      }),
    ];
    for (const { frequency, halfWidth, shift } of suspects) {
      const unseen = [
        nearestTo(frequency),
        ...within(inner, frequency - shift, frequency + shift),
      ].find((each) => Math.min(each - low, high - each) > halfWidth);
      if (unseen !== undefined) return unseen;
    }
    return undefined;
  }
}

/** A second frequency for a gap that is far off: the middle of its wider side. */
function besideIt(need: Need, wanted: number[]): Need[] {
  const { low, high, frequency } = need;
  const [inner] = [
    strictlyWithin(wanted, low, frequency),
    strictlyWithin(wanted, frequency, high),
  ].sort((a, b) => b.length - a.length);
  return inner.length > 0 ? [{ ...need, frequency: inner[inner.length >> 1] }] : [];
}

function stretchAround(corners: number[], frequency: number): [low: number, high: number] {
  const above = countBelow(corners, frequency);
  return [corners[above - 1] ?? 0, corners[above] ?? Infinity];
}

function fewestIn(stretches: number[][]): number {
  return stretches.length > 1 ? FIRST_SAMPLES_OF_A_PIECE : FIRST_SAMPLES;
}

function sentinelScales(values: Float64Array): Float64Array {
  const sizes = moduli(values);
  const typical = median(sizes);
  return sizes.map((size) => Math.max(size, typical));
}

export function peakNote({ frequency, halfWidth, uncertainty }: Peak): string {
  const width =
    uncertainty < halfWidth / 2 ? `, about ${formatNumber(2 * halfWidth, 2)} Hz wide,` : '';
  return `A resonance at ${formatFrequency(frequency)}${width} falls between the frequencies. Add it to them to see its peak.`;
}
