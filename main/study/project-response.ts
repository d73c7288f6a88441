// The response of one job in a project that other jobs may share.
import { appendSections, type NamedBytes } from '../../solver/storage/append-sections.js';
import { withNameLock } from '../../solver/storage/lock.js';
import { identityOf, isProjectFile, reading } from '../../solver/storage/project-reader.js';
import { ProjectWriter } from '../../solver/storage/project-writer.js';
import type { Convention } from '../contract/convention.js';
import { MOST_FREQUENCIES, risingSet } from '../contract/frequency-range.js';
import type { Study, StudyRequest } from '../contract/study.js';
import { FileGuard } from '../files/guard.js';
import { observableOf } from '../observables/observables.js';
import type { Frame, FrameStore } from './response/frames.js';
import {
  frameSection,
  frameSections,
  framesIn,
  headingIn,
  headingOf,
  headingSection,
  type ResponseHeading,
} from './response/project-store.js';
import { givenFrequencies } from './plan.js';
import { jobSections } from './project-contents.js';

/** Makes the project if there is none. Whatever else one holds stays, other responses included. */
export class ProjectResponse implements FrameStore {
  private readonly heading: ResponseHeading;
  private readonly frames: Map<number, Frame>;
  /** Of the project that is known to hold the heading and every frame. */
  private identity?: string;

  /** The app opens the project at `frequency`, which is known only once this store has a plan. */
  constructor(
    private readonly path: string,
    private readonly study: Study,
    private readonly frequency: () => number,
    private readonly convention?: Convention,
  ) {
    this.heading = headingOf(study);
    this.frames = isProjectFile(path)
      ? reading(path, (reader) => framesIn(reader, this.heading.digest))
      : new Map<number, Frame>();
  }

  frequencies(): number[] {
    return [...this.frames.keys()];
  }

  read(frequency: number): Frame | undefined {
    return this.frames.get(frequency);
  }

  write(frequency: number, frame: Frame): void {
    this.frames.set(frequency, frame);
    this.save([frameSection(this.heading.digest, frequency, frame)]);
  }

  /** Call it at the end too: a job that solved nothing is still the project's last. */
  save(fresh: NamedBytes[] = []): void {
    const { path } = this;
    withNameLock(path, () => {
      if (this.identity === undefined || this.identity !== identityOf(path)) this.enter(fresh);
      else if (fresh.length > 0) appendSections(path, this.identity, fresh);
    });
  }

  /** The first time, and again if another job has since put new factors in the project's place. */
  private enter(fresh: NamedBytes[]): void {
    const { path, heading, convention } = this;
    const { body, settings } = this.study;
    const job = { body, settings: { ...settings, frequency: this.frequency() }, convention };
    new FileGuard().allow(path, 'project');
    if (!isProjectFile(path)) {
      const sections = [
        ...jobSections(undefined, job),
        headingSection(heading),
        ...frameSections(heading.digest, this.frames),
      ];
      this.identity = ProjectWriter.saveSections(path, sections);
      return;
    }
    this.identity = reading(path, (reader) => {
      const earlier = headingIn(reader, heading.digest);
      const merged = earlier
        ? { ...earlier, ...heading, request: joined(earlier.request, heading.request) }
        : heading;
      const sections = [
        ...jobSections(reader, job),
        headingSection(merged),
        ...fresh,
        ...frameSections(heading.digest, this.frames, reader).filter(({ name }) =>
          fresh.every((own) => own.name !== name),
        ),
      ].filter((section) => !reader.holds(section));
      if (sections.length > 0) appendSections(path, reader.identity, sections);
      return reader.identity;
    });
  }
}

/** Both ranges as one. Where they cannot be joined, the later one stands if it spans the earlier. */
function joined(earlier: StudyRequest, later: StudyRequest): StudyRequest {
  const [old, fresh] = [givenFrequencies(earlier), givenFrequencies(later)];
  const frequencies = risingSet([...old, ...fresh]);
  if (frequencies.length === 0) return later;
  const isInTime = later.questions.some((question) => observableOf(question).frequencies);
  if (earlier.bands === later.bands && !isInTime && frequencies.length <= MOST_FREQUENCIES)
    return {
      ...later,
      frequencies,
      everyFrequency: earlier.everyFrequency && later.everyFrequency,
    };
  return fresh[0] === frequencies[0] && fresh.at(-1) === frequencies.at(-1) ? later : earlier;
}
