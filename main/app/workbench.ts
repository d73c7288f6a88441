import { basename, dirname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError, messageOf } from '../../common/input-error.js';
import type { Body } from '../../geometry/mesh.js';
import type { Settings } from '../../solver/settings.js';
import { shapeOptionsSchema } from '../contract/body.js';
import { RESPONSE_TASK, type AppState } from '../contract/state.js';
import { Engine, type EngineOptions } from '../engine.js';
import type { Factorization } from '../factorization.js';
import type { JobOptions } from '../jobs/job.js';
import { frequencySweepOf } from '../released/frequency-sweep.js';
import { defaultSettings, examples } from './examples.js';
import { Forecaster } from './forecaster.js';
import { Grants } from './grants.js';
import { isCurrent, standingOf } from './kept-response.js';
import { RecentProjects } from './recent-projects.js';
import { Recovery } from './recovery.js';
import { Run } from './run.js';
import { TableFiles } from './table-files.js';
import { nameOf, titleOf, type Work } from './work.js';
import { formatsFor } from '../writers/writers.js';

const PUBLISH_MILLISECONDS = 80;

export interface WorkbenchOptions extends EngineOptions {
  /** Where the list of recent projects, and the copy of unsaved work, are kept. */
  dataFolder: string;
}

interface Task {
  label: string;
  fraction?: number;
  controller: AbortController;
}

/** The user's work, what is being done to it, and how that looks to a page. */
export class Workbench {
  readonly engine: Engine;
  /** For reading, forecasting and drawing, which must not wait behind a factorization. */
  readonly errands: Engine;
  readonly grants = new Grants();
  readonly tableFiles = new TableFiles();
  readonly recovery: Recovery;
  work: Work = { settings: defaultSettings, results: [] };
  run?: Run;
  private isDirty = false;
  private runFailure?: string;
  private runEnded: Promise<void> = Promise.resolve();
  private task?: Task;
  private background = new AbortController();
  private readonly recentProjects: RecentProjects;
  private recent: AppState['recent'] = [];
  private readonly forecaster = new Forecaster(
    (body, settings) => this.errands.forecast(body, settings, this.engine),
    () => this.changed(),
  );
  private readonly ids = new WeakMap<object, number>();
  private counter = 0;
  private timer?: NodeJS.Timeout;

  constructor(
    options: WorkbenchOptions,
    private readonly publish: (state: AppState) => void,
  ) {
    this.engine = new Engine({ scratchFolder: options.dataFolder, ...options });
    this.errands = new Engine({ threads: 1 });
    this.recentProjects = new RecentProjects(options.dataFolder);
    this.recovery = new Recovery(options.dataFolder, () => this.changed());
    this.listRecent();
  }

  get state(): AppState {
    const { body, source, settings, factorization, results, file } = this.work;
    const { task, engine } = this;
    return {
      revision: ++this.counter,
      project: {
        name: titleOf(nameOf(this.work)),
        file: file && basename(file.path),
        isDirty: this.isDirty,
      },
      body: body && {
        id: this.idOf(body),
        name: body.name,
        unit: source && (source.unit ?? body.report.fileUnit ?? 'm'),
        options: source && !body.shape ? shapeOptionsSchema.parse(source) : undefined,
        report: body.report,
      },
      settings,
      outlook: this.forecaster.outlook,
      run: this.run?.state,
      runFailure: this.runFailure,
      factorization: factorization && {
        id: this.idOf(factorization),
        settings: factorization.settings,
        summary: factorization.summary,
        isOutOfDate: factorization.body !== body || !sameSettings(factorization.settings, settings),
      },
      results: results.map(({ heading }) => heading),
      ...this.responseState,
      task: task && { label: task.label, fraction: task.fraction },
      recent: this.recent,
      recoverable: this.recovery.offers,
      recoveryFailure: this.recovery.failure,
      examples: examples.map(({ id, name, description }) => ({ id, name, description })),
      machine: { threads: engine.threads, memoryLimit: engine.memoryLimit },
    };
  }

  private get responseState(): Pick<AppState, 'response' | 'frequencySweep'> {
    const { body, settings, response } = this.work;
    if (!response) return {};
    const { wanted, isComplete, notes } = standingOf(response);
    const { description, request, frames } = response;
    const isOutOfDate = !isCurrent(response, body, settings);
    const kinds = request.questions.map(({ result }) => result.kind);
    const sweep = frequencySweepOf(response);
    return {
      response: {
        id: this.idOf(response),
        description,
        kinds,
        formats: request.questions.map((question) => formatsFor(question, request)),
        wanted,
        solved: frames.size,
        isComplete,
        isOutOfDate,
        notes,
      },
      frequencySweep: sweep && { ...sweep, isOutOfDate },
    };
  }

  requireBody(): Body {
    if (!this.work.body) throw new InputError('Import a body first.');
    return this.work.body;
  }

  requireFactorization(): Factorization {
    if (!this.work.factorization) throw new InputError('Factor the body first.');
    return this.work.factorization;
  }

  /** A change that Save would keep. */
  edit(changes: Partial<Work>): void {
    this.work = { ...this.work, ...changes };
    this.setDirty(!!this.work.body);
    if (changes.body) this.runFailure = undefined;
    if (changes.body || changes.settings) this.forecaster.renew(this.work);
    this.changed();
  }

  /** Drops the present work, and stops its run. */
  async replace(work: Work): Promise<void> {
    await this.stopRun();
    this.work.factorization?.close();
    this.work = work;
    this.setDirty(false);
    this.runFailure = undefined;
    if (work.file) this.remember(work.file.path);
    this.forecaster.renew(this.work);
    this.changed();
  }

  /** `saved` is the work as it was when the save began. */
  markSaved(saved: Work, file: NonNullable<Work['file']>): void {
    const isDirty = this.work !== saved;
    this.work = { ...this.work, file };
    this.setDirty(isDirty);
    this.remember(file.path);
    this.changed();
  }

  async startRun(): Promise<void> {
    const [body, { settings }] = [this.requireBody(), this.work];
    const outlook = await this.forecaster.forecast(body, settings);
    if (this.run) throw new InputError('A factorization is already running.');
    if (this.task?.label === RESPONSE_TASK)
      throw new InputError('Wait for the response to finish, or stop it.');
    const run = new Run(++this.counter, outlook.forecast, () => this.changed());
    this.run = run;
    this.runFailure = undefined;
    this.changed();
    this.runEnded = this.engine
      .factor(body, settings, { ...run.options, outlook })
      .then((factorization) => {
        this.work.factorization?.close();
        this.edit({ factorization });
      })
      .catch((error: unknown) => {
        if (!run.controller.signal.aborted) this.runFailure = messageOf(error);
      })
      .finally(() => {
        this.run = undefined;
        this.changed();
      });
  }

  /** Long work other than a run. There is one at a time. */
  async doTask<Result>(
    label: string,
    work: (options: Required<JobOptions>) => Promise<Result>,
  ): Promise<Result> {
    if (this.task)
      throw new InputError(`Wait for this to finish, or cancel it: ${this.task.label}.`);
    const task: Task = { label, controller: new AbortController() };
    this.task = task;
    this.changed();
    try {
      return await work({
        signal: task.controller.signal,
        onProgress: ({ fraction }) => {
          task.fraction = fraction;
          this.changed();
        },
      });
    } finally {
      this.task = undefined;
      this.changed();
    }
  }

  /** Work that nobody waits for, such as the check of a live view. It gives way to any request. */
  get backgroundSignal(): AbortSignal {
    return this.background.signal;
  }

  stopBackground(): void {
    this.background.abort();
    this.background = new AbortController();
  }

  cancel(): void {
    (this.task ?? this.run)?.controller.abort();
  }

  /** Publishes now what would be published soon. */
  flush(): void {
    if (!this.timer) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.publish(this.state);
  }

  async restore(id: string): Promise<void> {
    this.edit(await this.recovery.restore(id, this.engine, () => this.clear()));
  }

  clear(): Promise<void> {
    return this.replace({ settings: defaultSettings, results: [] });
  }

  async close(unsaved: 'keep' | 'drop'): Promise<void> {
    this.task?.controller.abort();
    this.stopBackground();
    await this.stopRun();
    if (unsaved === 'drop') this.recovery.follow(undefined);
    await this.recovery.close();
    this.work.factorization?.close();
    await Promise.all([this.engine.close(), this.errands.close()]);
    clearTimeout(this.timer);
  }

  private stopRun(): Promise<void> {
    this.run?.controller.abort();
    return this.runEnded;
  }

  private setDirty(isDirty: boolean): void {
    this.isDirty = isDirty;
    this.recovery.follow(isDirty ? this.work : undefined);
  }

  private changed(): void {
    this.timer ??= setTimeout(() => this.flush(), PUBLISH_MILLISECONDS);
  }

  private remember(path: string): void {
    this.recentProjects.add(path);
    this.listRecent();
  }

  private listRecent(): void {
    this.recent = this.recentProjects.list().map((path) => ({
      token: this.grants.add({ path, use: 'read' }),
      name: basename(path),
      folder: dirname(path),
    }));
  }

  private idOf(object: object): number {
    const id = this.ids.get(object) ?? ++this.counter;
    this.ids.set(object, id);
    return id;
  }
}

/** A setting that is undefined is one that is absent. */
export function sameSettings(a: Settings, b: Settings): boolean {
  return isDeepStrictEqual(JSON.parse(JSON.stringify(a)), JSON.parse(JSON.stringify(b)));
}
