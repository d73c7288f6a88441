import { basename, dirname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError, messageOf } from '../../../common/input-error.js';
import type { Body } from '../../../geometry/mesh.js';
import type { Settings } from '../../../solver/settings.js';
import { shapeOptionsSchema } from '../../contract/body.js';
import { type AppState } from '../../contract/state.js';
import { Engine, type EngineOptions } from '../../engine/engine.js';
import type { Factorization } from '../../engine/factorization.js';
import { FileGuard } from '../../files/guard.js';
import type { JobOptions } from '../../engine/job.js';
import { defaultSettings, examples } from './examples.js';
import { Forecaster } from './forecaster.js';
import { Grants } from './grants.js';
import { resultStates } from './results/result-state.js';
import { RecentProjects } from './recent-projects.js';
import { Recovery } from './recovery.js';
import { Run } from './run.js';
import { emptyWork, nameOf, titleOf, type Work } from './work.js';
import { isPainted } from '../../../geometry/assign-region.js';
import { bytesNeeded } from '../../study/response/schedule.js';
import { changed, History } from './history.js';
import { canStandIn, standInFile } from './kept-source.js';
import { partsOf } from './parts.js';
import { saveWork } from './work-file.js';
import type { RequestOf } from '../../contract/requests.js';
import type { Forecast } from '../../../solver/report.js';
import { factorStudy } from '../../study/ask.js';
import { solvableStudy } from '../../study/solvable.js';
import { observables } from '../../observables/observables.js';
import { Queue } from './queue.js';
import manifest from '../../../package.json' with { type: 'json' };

const PUBLISH_MILLISECONDS = 80;
/** A share of the memory limit. */
const MOST_BESIDE_QUEUE = 0.25;

const resultKinds = [...observables].map(
  ([kind, { title, keys, optionalKeys, isDriven, inInterior }]) => ({
    kind,
    title,
    keys,
    optionalKeys,
    isDriven,
    inInterior,
  }),
);

export interface WorkbenchOptions extends EngineOptions {
  /** Where the list of recent projects, and the copy of unsaved work, are kept. */
  dataFolder: string;
}

type Origin = Pick<RequestOf<'setPage'>, 'gesture' | 'pageId'>;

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
  /** Every file that the session reads counts as an input. */
  readonly guard = new FileGuard();
  readonly recovery: Recovery;
  readonly queue = new Queue(() => this.changed());
  work = emptyWork(defaultSettings);
  run?: Run;
  private isDirty = false;
  private history = new History();
  private pageId = Math.random();
  private edits = 0;
  private runFailure?: string;
  private runEnded: Promise<void> = Promise.resolve();
  private task?: Task;
  private background = new AbortController();
  private readonly recentProjects: RecentProjects;
  private recent: AppState['recent'] = [];
  private readonly forecaster = new Forecaster(
    async (body, settings) => (await this.solvable({ body, settings })).forecast,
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
    const { body, settings, factorization, file } = this.work;
    const source = this.work.source ?? (body && canStandIn(body) ? standInFile(body) : undefined);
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
        parts: source ? partsOf(body, source) : [],
        isPainted: isPainted(body),
      },
      settings,
      jobForecast: this.forecaster.jobForecast,
      run: this.run?.state,
      runFailure: this.runFailure,
      factorization: factorization && {
        id: this.idOf(factorization),
        settings: factorization.settings,
        summary: factorization.summary,
        isOutOfDate: factorization.body !== body || !sameSettings(factorization.settings, settings),
      },
      results: resultStates(this.work),
      queue: this.queue.state,
      history: this.history.labels,
      pageId: this.pageId,
      resultKinds,
      version: manifest.version,
      task: task && { label: task.label, fraction: task.fraction },
      recent: this.recent,
      recoverable: this.recovery.offers,
      recoveryFailure: this.recovery.failure,
      examples: examples.map(({ id, name, description, forms }) => ({
        id,
        name,
        description,
        isJob: !!forms,
      })),
      machine: { threads: engine.threads, memoryLimit: engine.memoryLimit },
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

  /** A change that Save would keep. With a label it is the user's own, and can be undone. */
  edit(changes: Partial<Work>, label?: string, { gesture, pageId }: Origin = {}): void {
    if (label) this.history.record(label, this.work, changes, gesture);
    this.work = changed(this.work, changes);
    this.edits++;
    this.setDirty(!!this.work.body);
    if (changes.forms) this.pageId = pageId ?? Math.random();
    if (changes.body || changes.settings) {
      this.runFailure = undefined;
      this.forecaster.renew(this.work);
    }
    this.changed();
  }

  /** Keeps what a page shows by itself as the work moves on, which is no reason to save. */
  follow(forms: Work['forms']): void {
    this.work = changed(this.work, { forms });
    if (this.isDirty) this.setDirty(true);
  }

  step(direction: 'undo' | 'redo'): void {
    const changes = this.history[direction](this.work);
    if (changes) this.edit(changes);
  }

  /** Drops the present work, and stops its run. */
  async replace(work: Work): Promise<void> {
    await this.stopRun();
    this.work.factorization?.close();
    this.work = work;
    this.history = new History();
    this.pageId = Math.random();
    this.setDirty(false);
    this.runFailure = undefined;
    if (work.file) this.remember(work.file.path);
    this.forecaster.renew(this.work);
    this.changed();
  }

  async save(path: string): Promise<void> {
    const { work, edits } = this;
    const file = await this.doTask(`Saving ${basename(path)}`, (options) =>
      saveWork(work, path, options),
    );
    this.work = { ...this.work, file };
    this.setDirty(this.edits !== edits);
    this.remember(file.path);
    this.changed();
  }

  /** As the run takes them: a body of lone sheets gets its thickness. */
  async solvable(
    { body, settings }: Pick<Work, 'settings'> & { body: Body } = {
      ...this.work,
      body: this.requireBody(),
    },
  ): Promise<{ body: Body; settings: Settings; forecast: Forecast }> {
    const own = await solvableStudy({ body, settings }, this.errands);
    const whole = { ...settings, ...own.settings };
    return {
      body: own.body,
      settings: whole,
      forecast: await this.errands.forecast(own.body, whole, this.engine),
    };
  }

  async startRun(): Promise<void> {
    const { body: given, source, settings } = this.work;
    const { body, forecast: jobForecast } = await this.solvable();
    if (body !== given && given === this.work.body)
      this.edit({ body, source: source && { ...source, thicken: 'auto' } }, 'the thickness');
    if (this.run) throw new InputError('A factorization is already running.');
    if (
      this.queue.state.length > 0 &&
      bytesNeeded(jobForecast.forecast) > MOST_BESIDE_QUEUE * this.engine.memoryLimit
    )
      throw new InputError(
        'This needs too much memory to run beside the responses. Wait for them to finish, or stop them.',
      );
    const run = new Run(++this.counter, jobForecast.forecast, () => this.changed());
    this.run = run;
    this.runFailure = undefined;
    this.changed();
    this.runEnded = factorStudy(this.engine, body, settings, {
      signal: run.controller.signal,
      jobForecast,
      watch: () => run.options,
    })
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

  /** Work that the user waits for. There is one at a time. */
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
    const own = this.task ?? this.run;
    if (own) own.controller.abort();
    else void this.queue.stop();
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
    return this.replace(emptyWork(defaultSettings));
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

  private async stopRun(): Promise<void> {
    this.run?.controller.abort();
    await Promise.all([this.runEnded, this.queue.stopAll()]);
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
