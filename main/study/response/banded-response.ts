// A response whose results are means over bands. Each band is sampled until its mean is sure.
import { within } from '../../../common/sorted.js';
import { accuracyOf } from '../../../solver/settings.js';
import { risingSet } from '../../contract/frequency-range.js';
import type { StudyRequest } from '../../contract/study.js';
import type { Surroundings } from '../../observables/observable.js';
import { bandMean, type BandMean } from './band-mean.js';
import { BandPattern } from './band-pattern.js';
import { bandsIn, panelsOf, withPanelEdges, type Band } from './bands.js';
import type { Frame, FrameStore } from './frames.js';
import { isInterpolable, Response, tabulatedFrequencies, type Row } from './response.js';
import { bendsOf } from './table-bends.js';
import { echoTime, traitsOf, type Traits } from './traits.js';
import type { Question } from '../../contract/question.js';

/** Steps to a band: at first, and where every one of them is factored. */
const [INTERPOLATED_STEPS, SOLVED_STEPS] = [16, 4];
/** A band is refined no further once it has this many more frequencies than at first. */
const MOST_ADDED = 400;
/** The energy of an echo swings once in 1 / (2 × its time), and each swing gets this many steps. */
const STEPS_PER_SWING = 2.5;
/** The rule may take this share of the accuracy. */
const RULE_SHARE = 0.6;
/** A mean evens out a table's small bends. One of this many times the accuracy gets a panel's edge. */
const LEAST_BEND = 3;
/** A peak with no loss has no width, and is taken to have this share of its frequency. */
const LEAST_WIDTH = 1e-4;

interface Sampled extends Band {
  mostFrequencies: number;
  isSettled?: boolean;
}

export class BandedResponse {
  /** Of the study's questions, and then of each pattern. */
  readonly response: Response;
  private readonly questions: StudyRequest['questions'];
  private readonly patterns: { pattern: BandPattern; of: number }[];
  private readonly traits: (Traits | undefined)[] = [];
  private bands: Sampled[];

  constructor(
    private readonly request: StudyRequest & { bands: number },
    private readonly surroundings: Surroundings,
    store: FrameStore,
    private readonly isClosed: boolean,
  ) {
    const { questions, settings, frequencies } = request;
    const lines = tabulatedFrequencies(questions);
    const given = frequencies ?? lines;
    const range = { lowest: given[0], highest: given[given.length - 1], isCover: !frequencies };
    const echo = Math.max(...questions.map((question) => echoTime(question, surroundings)));
    this.bands = bandsIn(range, request.bands, {
      steps: isInterpolable(request) ? INTERPOLATED_STEPS : SOLVED_STEPS,
      widest: 1 / (2 * STEPS_PER_SWING * echo),
      corners: risingSet([...lines, ...bendsOf(settings, LEAST_BEND * accuracyOf(settings))]),
    }).map((band) => ({ ...band, mostFrequencies: band.frequencies.length + MOST_ADDED }));
    const highest = this.wanted.at(-1) ?? 0;
    const hasPatterns = !settings.interior && !isClosed;
    this.patterns = (hasPatterns ? questions : []).flatMap((question, of) => {
      const pattern = BandPattern.of(question, surroundings, highest);
      return pattern ? { pattern, of } : [];
    });
    this.questions = [...questions, ...this.patterns.map(({ pattern }) => pattern.question)];
    const read = (frequency: number): Frame | undefined => {
      const frame = store.read(frequency);
      return frame && this.withPatterns(frame);
    };
    this.response = new Response(
      { ...request, questions: this.questions },
      surroundings,
      { read },
      isClosed,
    );
  }

  get wanted(): number[] {
    return risingSet(this.bands.flatMap(({ frequencies }) => frequencies));
  }

  add(frequency: number, frame: Frame): void {
    this.response.add(frequency, this.withPatterns(frame));
  }

  /** The frequencies to solve next, or none once every mean is sure. */
  next(): number[] {
    if (this.isClosed && !isInterpolable(this.request)) return this.sampleAsSolved();
    for (;;) {
      const { wanted } = this;
      const next = this.response.next(wanted);
      if (next.length > 0) return next;
      // The flanks of a weak and narrow peak show in no panel, so its top is made an edge.
      const peaks = this.response.peaks(wanted).flatMap(({ frequency, halfWidth, uncertainty }) => {
        const reach = Math.max(
          halfWidth,
          uncertainty < Infinity ? uncertainty : 0,
          LEAST_WIDTH * frequency,
        );
        return within(wanted, frequency - reach, frequency + reach).length === 0 ? frequency : [];
      });
      this.bands = this.bands.map((band) => this.refined(band, risingSet(peaks)));
      if (this.bands.every(({ isSettled }) => isSettled)) return [];
    }
  }

  /** See `Telling` for `asked`. */
  *means(question: number, asked?: Question): Generator<Row> {
    const at = this.patterns.findIndex(({ of }) => of === question);
    for (const band of this.bands) {
      const { dataset } = this.meanOf(band, question, asked);
      yield {
        dataset:
          at < 0
            ? dataset
            : this.patterns[at].pattern.applied(
                dataset,
                this.meanOf(band, this.request.questions.length + at).dataset,
                this.request.settings.medium,
              ),
        isInterpolated: band.frequencies.some((each) => !this.response.isSolved(each)),
      };
    }
  }

  private refined(band: Sampled, peaks: number[]): Sampled {
    if (band.frequencies.length > band.mostFrequencies) return { ...band, isSettled: true };
    const changed = (finer: Band): Sampled => ({
      ...band,
      ...finer,
      isSettled: finer.frequencies.length === band.frequencies.length,
    });
    const withPeaks = changed(withPanelEdges(band, peaks));
    if (band.isSettled || !withPeaks.isSettled) return withPeaks;
    const middles = panelsOf(band).map(([, middle]) => middle);
    const rough = this.questions.flatMap((_, question) => {
      const { misses } = this.meanOf(band, question);
      const aim = RULE_SHARE * this.accuracyOf(question);
      const isSure = misses.reduce((a, b) => a + b) <= aim;
      return isSure ? [] : middles.filter((__, panel) => misses[panel] > aim / misses.length);
    });
    return changed(withPanelEdges(band, risingSet(rough)));
  }

  /** Gives each band the frequencies that are solved in it, and returns the edges that are not. */
  private sampleAsSolved(): number[] {
    const edges = this.bands.map(({ frequencies }) => [frequencies[0], frequencies.at(-1) ?? 0]);
    const solved = edges.map(([low, high]) => within(this.response.solved, low, high));
    const missing = edges.flatMap((own, at) =>
      solved[at].length < 3 ? own : own.filter((each) => !this.response.isSolved(each)),
    );
    if (missing.length === 0)
      this.bands = this.bands.map((band, at) => ({
        ...band,
        frequencies: solved[at].length % 2 === 1 ? solved[at] : solved[at].toSpliced(1, 1),
      }));
    return missing;
  }

  private meanOf(band: Band, question: number, asked?: Question): BandMean {
    const rows = this.response.datasetsAt(question, band.frequencies, {
      isJudging: false,
      question: asked,
    });
    const datasets = Array.from(rows, ({ dataset }) => dataset);
    const traits = (this.traits[question] ??= traitsOf(
      this.questions[question],
      datasets[0],
      this.surroundings,
    ));
    return bandMean(band, datasets, traits, this.accuracyOf(question));
  }

  private accuracyOf(question: number): number {
    return this.questions[question].accuracy ?? accuracyOf(this.request.settings);
  }

  private withPatterns(frame: Frame): Frame {
    const patterns = this.patterns.map(({ pattern, of }) =>
      pattern.datasetFrom(frame.datasets[of]),
    );
    return { ...frame, datasets: [...frame.datasets, ...patterns] };
  }
}
