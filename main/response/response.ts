// Decides which frequencies of a response to factor, and fills in the others.
import type { Complex } from '../../common/complex.js';
import { regionConditions } from '../../solver/equation/conditions.js';
import { accuracyOf } from '../../solver/settings.js';
import { rowCount, type Dataset } from '../contract/dataset.js';
import { formatFrequency, formatNumber } from '../contract/format.js';
import type { StudyRequest } from '../contract/study.js';
import type { Surroundings } from '../observables/observable.js';
import { observableOf } from '../observables/observables.js';
import { crossingTime } from '../observables/travel.js';
import { Channel } from './channel.js';
import type { Frame, FrameStore } from './frames.js';
import { bendsOf } from './table-bends.js';

/** A shorter list is solved whole. */
const FEWEST_INTERPOLATED = 16;
const FIRST_SAMPLES = 8;
/** Of one frame. A larger one is not held in memory beside the others. */
const MOST_VALUES_INTERPOLATED = 200_000;
/** The fit may take this share of the accuracy. */
const DOUBT_SHARE = 0.5;
/** The sentinels are unchecked, and only have to show where a resonance is. */
const SENTINEL_ACCURACY = 0.3;
/** Each round adds up to this share of the samples, so that cores or cluster nodes can share it. */
const ROUND_SHARE = 0.2;
const TRIED_PER_GAP = 8;

interface Gap {
  low: number;
  high: number;
  /** The frequencies that are wanted between the two solved ones. */
  inner: number[];
}

export class Response {
  /** Rising. */
  solved: number[] = [];
  private readonly channels: Channel[];
  private readonly sentinels: Channel;
  private hasSentinels = true;
  private isTooLarge = false;

  constructor(
    private readonly request: StudyRequest,
    private readonly surroundings: Surroundings,
    private readonly store: FrameStore,
  ) {
    const { questions, settings } = request;
    this.channels = questions.map(
      (question) => new Channel(question, surroundings, question.accuracy ?? accuracyOf(settings)),
    );
    const silent = { ...questions[0], excitation: { kind: 'monostatic' } } as const;
    this.sentinels = new Channel(silent, surroundings, SENTINEL_ACCURACY);
  }

  /** A file of velocities may hide a resonance of the structure between any two frequencies. */
  mayInterpolate(wanted: number[]): boolean {
    const { everyFrequency, questions } = this.request;
    return (
      !everyFrequency &&
      wanted.length >= FEWEST_INTERPOLATED &&
      questions.every(
        (question) =>
          !observableOf(question).isRagged &&
          !(
            question.excitation.kind === 'vibration' &&
            question.excitation.field?.frequencies.length
          ),
      )
    );
  }

  /** Takes note of a frame that is in the store. */
  add(frequency: number, { datasets, sentinels }: Frame): void {
    this.solved = [...this.solved, frequency].sort((a, b) => a - b);
    this.isTooLarge ||= datasets.some((dataset) => rowCount(dataset) > MOST_VALUES_INTERPOLATED);
    if (
      this.isTooLarge ||
      this.request.everyFrequency ||
      this.request.questions.some((question) => observableOf(question).isRagged)
    )
      return;
    this.channels.forEach((channel, at) => channel.add(frequency, datasets[at]));
    if (sentinels)
      this.sentinels.add(frequency, {
        ...sentinels,
        quantities: [{ ...sentinels.quantities[1], role: undefined }],
      });
    else this.hasSentinels = false;
  }

  /** The frequencies to solve next. There are none once every wanted one is known well enough. */
  next(wanted: number[]): number[] {
    const solved = new Set(this.solved);
    const missing = (some: number[]): number[] =>
      some.filter((frequency) => !solved.has(frequency));
    if (this.isTooLarge || !this.mayInterpolate(wanted)) return missing(wanted);
    const seeds = missing(this.seeds(wanted));
    if (seeds.length > 0) return seeds;

    const needs = this.gapsIn(wanted)
      .flatMap((gap) => this.needOf(gap) ?? [])
      .sort((a, b) => b.urgency - a.urgency);
    const chosen: typeof needs = [];
    const most = 2 * Math.ceil((ROUND_SHARE * this.solved.length) / 2);
    // One new sample often settles the gaps beside it too.
    for (const need of needs)
      if (
        chosen.length < most &&
        !chosen.some(({ low, high }) => low === need.high || high === need.low)
      )
        chosen.push(need);
    // A lone frequency would leave a core idle.
    if (chosen.length % 2 === 1)
      chosen.push(...needs.filter((need) => !chosen.includes(need)).slice(0, 1));
    return chosen.map(({ frequency }) => frequency).sort((a, b) => a - b);
  }

  /** The dataset of one question, solved or interpolated. */
  datasetAt(question: number, frequency: number): { dataset: Dataset; isInterpolated: boolean } {
    const above = this.solved.findIndex((each) => each >= frequency);
    if (this.solved[above] !== frequency)
      return {
        dataset: this.channels[question].between(
          this.solved[above - 1],
          this.solved[above],
          frequency,
        ).dataset,
        isInterpolated: true,
      };
    const frame = this.store.read(frequency);
    if (!frame)
      throw new Error(`The result at ${formatFrequency(frequency)} has gone. Run the study again.`);
    return { dataset: frame.datasets[question], isInterpolated: false };
  }

  /** The resonances that the wanted frequencies step over. */
  narrowPeaks(question: number, wanted: number[]): Complex[] {
    if (this.isTooLarge || !this.mayInterpolate(wanted)) return [];
    const within = this.solved.filter(
      (each) => each >= wanted[0] && each <= wanted[wanted.length - 1],
    );
    return within
      .slice(1)
      .flatMap((high, at) => this.channels[question].fit.peaksBetween(within[at], high))
      .filter(({ re, im }) => wanted.every((frequency) => Math.abs(frequency - re) > im));
  }

  private gapsIn(wanted: number[]): Gap[] {
    return this.solved
      .slice(1)
      .map((high, at) => ({
        low: this.solved[at],
        high,
        inner: wanted.filter((each) => each > this.solved[at] && each < high),
      }))
      .filter(({ inner }) => inner.length > 0);
  }

  /**
   * Both ends, the bends of any impedance table, and enough between them: unevenly, so that no echo
   * can hide by its period, and no further apart than the body's own echoes need.
   */
  private seeds(wanted: number[]): number[] {
    const [lowest, highest] = [wanted[0], wanted[wanted.length - 1]];
    const { settings } = this.request;
    const names = ['', ...(settings.regionBoundaries ?? []).map(({ region }) => region)];
    const seeds = [
      lowest,
      highest,
      ...bendsOf(wanted, (frequency) => regionConditions({ ...settings, frequency }, names)),
    ];
    const known = new Set([...seeds, ...this.solved]);
    const [widest, mostSteps] = [
      1 / crossingTime(this.surroundings),
      (1.3 * wanted.length) / (FIRST_SAMPLES - 1),
    ];
    const isSparse =
      this.solved.filter((each) => each >= lowest && each <= highest).length < FIRST_SAMPLES;
    const fill = (first: number, last: number): void => {
      const inside = [...known].filter((each) => each > wanted[first] && each < wanted[last]);
      const ends = [wanted[first], ...inside, wanted[last]].sort((a, b) => a - b);
      const isWide = ends.some((each, at) => each - ends[at - 1] > widest);
      if (
        last - first < 2 ||
        !(
          isWide ||
          (isSparse && inside.length === 0 && last - first > Math.min(mostSteps, wanted.length / 6))
        )
      )
        return;
      const middle = Math.round(first + 0.46 * (last - first));
      if (inside.length === 0) seeds.push(wanted[middle]);
      fill(first, middle);
      fill(middle, last);
    };
    fill(0, wanted.length - 1);
    return [...new Set(seeds)].sort((a, b) => a - b);
  }

  /** The frequency that a gap needs solved, if it needs one. */
  private needOf({
    low,
    high,
    inner,
  }: Gap): (Omit<Gap, 'inner'> & { frequency: number; urgency: number }) | undefined {
    const middle = inner[Math.floor(0.48 * inner.length)];
    if (this.solved.length < FIRST_SAMPLES)
      return { low, high, frequency: middle, urgency: inner.length };
    const channels = this.hasSentinels ? [...this.channels, this.sentinels] : this.channels;
    const nearestTo = (place: number): number =>
      [low, ...inner, high].reduce((a, b) => (Math.abs(b - place) < Math.abs(a - place) ? b : a));
    const peaks = channels.flatMap(({ fit }) => fit.peaksBetween(low, high));
    // A sample within the top of a peak has measured it.
    const unseen = peaks
      .filter(({ re, im }) => Math.min(re - low, high - re) > im)
      .map(({ re }) => nearestTo(re));
    const peak = unseen.find((frequency) => inner.includes(frequency));
    if (peak !== undefined) return { low, high, frequency: peak, urgency: Infinity };

    const step = Math.ceil(inner.length / TRIED_PER_GAP);
    const tried = [
      ...inner.filter((_, at) => at % step === 0),
      inner[inner.length - 1],
      ...peaks.map(({ re }) => nearestTo(re)).filter((each) => inner.includes(each)),
    ];
    const misses = channels.flatMap((channel) =>
      tried.map((frequency) => {
        const { doubt, error } = channel.between(low, high, frequency);
        // No more samples can mend an error that the solved values have themselves.
        const isOwn = error > channel.accuracy && doubt < 0.1 * channel.accuracy;
        return Math.max(doubt / DOUBT_SHARE, isOwn ? 0 : error) / channel.accuracy;
      }),
    );
    const urgency = Math.max(...misses);
    return urgency <= 1
      ? undefined
      : { low, high, frequency: middle, urgency: urgency || Infinity };
  }
}

export function peakNote({ re, im }: Complex): string {
  return `A resonance at ${formatFrequency(re)}, about ${formatNumber(2 * im, 2)} Hz wide, falls between the frequencies. Add it to them to see its peak.`;
}
