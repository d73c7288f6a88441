// The frequencies that a study needs, and its results once they are solved.
import { InputError } from '../../common/input-error.js';
import { partsOf } from '../../solver/boundaries/boundary.js';
import type { Bounds } from '../../geometry/vector.js';
import { wallsOf, withWallImages } from '../../solver/layout/arrangement.js';
import { numbered, type Dataset } from '../contract/dataset.js';
import { formatCount } from '../contract/format.js';
import { MOST_FREQUENCIES, risingSet } from '../contract/frequency-range.js';
import type { StudyRequest } from '../contract/study.js';
import type { Surroundings } from '../observables/observable.js';
import { observableOf, present } from '../observables/observables.js';
import { BandedResponse } from './response/banded-response.js';
import type { Frame, FrameStore } from './response/frames.js';
import { previewRows } from './response/preview.js';
import { traitsOf } from './response/traits.js';
import { peakNote, Response, tabulatedFrequencies } from './response/response.js';
import { stacked, type Result } from '../observables/result.js';

/** Its own, or else those of its file of velocities. */
export function givenFrequencies({ frequencies, questions }: StudyRequest): number[] {
  return frequencies ?? tabulatedFrequencies(questions);
}

export class Plan {
  private readonly surroundings: Surroundings;
  private readonly response: Response;
  /** The frequencies of each question that chooses its own. */
  private readonly own: (number[] | undefined)[];
  private readonly given: number[];
  private readonly banded?: BandedResponse;

  /** Refuses a study whose frequencies make no sense. */
  constructor(
    private readonly request: StudyRequest,
    bounds: Bounds,
    private readonly store: FrameStore,
    /** No frequency can be added, since other numerics made the stored ones. They serve as they are. */
    private readonly isClosed = false,
  ) {
    const { questions, settings, bands } = request;
    const boundaries = [settings, ...(settings.regionBoundaries ?? [])].map(
      (each) => each.boundary,
    );
    const hasLosses = !!settings.wallLosses || !!settings.medium.loss || !!settings.fills?.length;
    this.given = givenFrequencies(request);
    this.surroundings = {
      bounds: withWallImages(bounds, wallsOf(settings)),
      soundSpeed: settings.medium.soundSpeed,
      loss: settings.medium.loss,
      walls: wallsOf(settings),
      isLossless:
        settings.interior &&
        !hasLosses &&
        boundaries.every((each) => partsOf(each).kind.isLossless),
    };
    this.own = questions.map((question) =>
      observableOf(question).frequencies?.(question, this.surroundings, this.given),
    );
    if (this.given.length === 0 && this.own.includes(undefined))
      throw new InputError('Give the frequency, or a range of them.');
    if (bands && questions.some((question, at) => this.own[at] ?? observableOf(question).isRagged))
      throw new InputError('Neither the surface nor a result in time has means over bands.');
    if (bands && questions.some((question) => observableOf(question).hasSlope))
      throw new InputError('The impedance and the excursion of drivers have no means over bands.');
    this.banded = bands
      ? new BandedResponse({ ...request, bands }, this.surroundings, store, isClosed)
      : undefined;
    this.response =
      this.banded?.response ?? new Response(request, this.surroundings, store, isClosed);
    if (this.wanted.length > MOST_FREQUENCIES)
      throw new InputError(`The study needs over ${formatCount(MOST_FREQUENCIES)} frequencies.`);
  }

  get wanted(): number[] {
    return this.banded?.wanted ?? risingSet(this.own.flatMap((own) => own ?? this.given));
  }

  get solved(): number[] {
    return this.response.solved;
  }

  /** Takes up what the store holds already, and gives those frames' frequencies. */
  resume(onFrame?: (frequency: number, frame: Frame) => void): this {
    const { wanted } = this;
    const exact = new Set(wanted);
    // Bands and windows of time grow finer, so they can use frequencies that are not yet wanted.
    const isUseful = (frequency: number): boolean =>
      this.own.some(Boolean) ||
      (this.banded || this.response.mayInterpolate(wanted)
        ? frequency >= wanted[0] && frequency <= wanted[wanted.length - 1]
        : exact.has(frequency));
    for (const frequency of risingSet(this.store.frequencies()).filter(isUseful)) {
      const frame = this.store.read(frequency);
      if (frame?.datasets.length !== this.own.length) continue;
      (this.banded ?? this.response).add(frequency, frame);
      onFrame?.(frequency, frame);
    }
    return this;
  }

  add(frequency: number, frame: Frame): void {
    this.store.write(frequency, frame);
    (this.banded ?? this.response).add(frequency, frame);
  }

  /** The frequencies to solve next, or none once the results are whole. */
  next(): number[] {
    if (this.banded) return this.banded.next();
    for (;;) {
      const next = this.response.next(this.wanted);
      if (next.length > 0 || this.isClosed || !this.lengthensWindows()) return next;
    }
  }

  /** What the user should know beside the results. */
  notes(): string[] {
    const { wanted, response } = this;
    const count = wanted.filter((frequency) => !response.isSolved(frequency)).length;
    const peaks = this.own.flatMap((own, question) =>
      own || this.banded ? [] : response.narrowPeaks(question, wanted),
    );
    const interpolated = `${formatCount(count)} of the ${formatCount(wanted.length)} frequencies are interpolated from ${formatCount(response.solved.length)} factorizations, and checked against ones that were left out of the fit.`;
    return [...(count > 0 ? [interpolated] : []), ...new Set(peaks.map(peakNote))];
  }

  /** With `isPartial`, of the solved frequencies alone. `isNaming` puts its frequency before each warning. Every result repeats `warnings`. The `questions` may differ from the study's own in their drivers' figures, wiring and filters. */
  results({
    isPartial = false,
    isNaming = true,
    warnings = [] as string[],
    questions = this.request.questions,
  } = {}): Result[] {
    const { response, banded, surroundings } = this;
    const isMarked = response.mayInterpolate(this.wanted);
    return questions.map((question, index) => {
      const [own, given] = [this.own[index], this.given];
      function* measured(): Generator<Dataset> {
        const rows =
          banded && !isPartial
            ? banded.means(index, question)
            : response.datasetsAt(index, isPartial ? response.solved : (own ?? given), {
                isNaming,
                question,
              });
        for (const { dataset, isInterpolated } of rows) {
          const [first, ...others] = dataset.axes;
          const marks = isMarked ? [numbered('interpolated', '', [Number(isInterpolated)])] : [];
          const coordinates = [...first.coordinates, ...marks];
          yield { ...dataset, pattern: undefined, axes: [{ ...first, coordinates }, ...others] };
        }
      }
      function* parts(): Generator<Dataset> {
        const inTime = isPartial ? [] : [{ parts: measured }];
        for (const dataset of own ? inTime.map(stacked) : measured())
          yield present(
            { ...dataset, warnings: [...warnings, ...dataset.warnings] },
            question,
            surroundings,
          );
      }
      return { question, parts };
    });
  }

  /** From the lowest solved frequency to the highest. A surface and a result in time have none. */
  preview(index: number, question = this.request.questions[index]): Dataset | undefined {
    const { solved, surroundings } = this;
    if (solved.length < 2 || this.own[index] || observableOf(question).isRagged) return undefined;
    const read = (frequency: number): Dataset =>
      [...this.response.datasetsAt(index, [frequency], { question })][0].dataset;
    const traits = traitsOf(question, read(solved[0]), surroundings);
    const rows = previewRows(solved, read, this.wanted, traits);
    const parts = (): Dataset[] => Array.from(rows, (row) => present(row, question, surroundings));
    return { ...stacked({ parts }), isPreview: true };
  }

  /** Whether the values of a result in time ask for more frequencies, which it then gets. */
  private lengthensWindows(): boolean {
    const more = this.request.questions.map((question, at) => {
      const parts = (): Dataset[] =>
        Array.from(this.response.datasetsAt(at, this.own[at] ?? []), ({ dataset }) => dataset);
      return observableOf(question).moreFrequencies?.(
        stacked({ parts }),
        question,
        this.surroundings,
      );
    });
    more.forEach((list, at) => (this.own[at] = list ?? this.own[at]));
    return more.some(Boolean);
  }
}
