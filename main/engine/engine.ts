import { closeSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import type { BodyMesh, PatchMesh } from '../../solver/display/display-mesh.js';
import { noteRead } from '../../common/files-read.js';
import { InputError } from '../../common/input-error.js';
import type { LoadOptions } from '../../geometry/load-body.js';
import type { Body } from '../../geometry/mesh.js';
import { keepRemeshing, modelKey, type Model } from '../../solver/model.js';
import { readSystem } from '../../solver/project/system-sections.js';
import type { FactorSummary, Forecast } from '../../solver/report.js';
import type { Settings } from '../../solver/settings.js';
import { ProjectReader } from '../../solver/storage/project-reader.js';
import type { ProjectWriter } from '../../solver/storage/project-writer.js';
import { withoutFolders } from '../../solver/project/body-sections.js';
import { bodyOptionsSchema } from '../contract/arguments.js';
import type { SurfaceFormat } from '../contract/body.js';
import { Factorization } from './factorization.js';
import { forecastPatches, factor, releaseFactored, type FactorOptions } from './factor.js';
import { Job } from './job.js';
import { Pool } from './pool.js';
import { finishProject, readHeading } from './project.js';
import { openScratchTail, requireFreeDisk, withinMemory } from './room.js';
import { machineMemory } from './machine-memory.js';
import { tooLarge } from './too-large.js';
import type { LayoutSettings } from '../../solver/layout/layout.js';
import { requireEnclosed } from '../../solver/layout/rims.js';
import { shownPatches } from '../../solver/layout/copies.js';
import type { ListedSpace, SpaceCut } from '../../solver/layout/space-list.js';

/** Of the memory limit. The rest is for the error of the forecast, and for the last factorization. */
const IN_MEMORY_SHARE = 0.5;

export interface EngineOptions {
  /** By default, every core. */
  threads?: number;
  /** Bytes; by default, those of the machine or of its control group. */
  memoryLimit?: number;
  /** For what does not fit in memory. It should be on a disk. */
  scratchFolder?: string;
}

export interface BodySource extends LoadOptions {
  /** The path of a mesh file, or a `shape:` text. */
  source: string;
  /** It is a copy, whose folder means nothing to the user. */
  isUpload?: boolean;
}

/** The resources are those of the engine that would run the job. */
interface ForecastOptions
  extends Pick<EngineOptions, 'threads' | 'memoryLimit'>, Pick<FactorOptions, 'isSingleUse'> {
  signal?: AbortSignal;
}

const models = new WeakMap<Body, { key: string; model: Model }>();
const thickened = new WeakMap<Body, Body>();

/** The solver's services, over one pool of threads. */
export class Engine {
  readonly memoryLimit: number;
  private readonly pool: Pool;
  private readonly scratchFolder: string;

  constructor({
    threads = availableParallelism(),
    memoryLimit = Infinity,
    scratchFolder = tmpdir(),
  }: EngineOptions = {}) {
    this.pool = new Pool(threads);
    this.scratchFolder = scratchFolder;
    this.memoryLimit = Math.min(memoryLimit, machineMemory());
  }

  get threads(): number {
    return this.pool.threads;
  }

  async loadBody({ source, ...options }: BodySource, signal?: AbortSignal): Promise<Body> {
    const { body, filesRead } = await this.pool.runAbortable(signal, 'readBody', source, options);
    filesRead.forEach(noteRead);
    const origin = { ...bodyOptionsSchema.parse(options), source };
    return { ...body, origin: options.isUpload ? withoutFolders(origin) : origin };
  }

  /** Refuses a body that its surroundings leave open or faulty, with the readings that would mend it. */
  async requireSound(body: Body, settings: LayoutSettings, signal?: AbortSignal): Promise<void> {
    if (body.report.problems.length === 0) requireEnclosed(body, settings);
    else await this.pool.runAbortable(signal, 'requireSound', body, settings);
  }

  spaces(body: Body, settings: LayoutSettings, signal?: AbortSignal): Promise<ListedSpace[]> {
    return this.pool.runAbortable(signal, 'listSpaces', body, settings);
  }

  /** By the plane at `offset` metres across an axis. */
  spaceCut(body: Body, settings: LayoutSettings, axis: number, offset: number): Promise<SpaceCut> {
    return this.pool.run('cutSpaces', body, settings, axis, offset);
  }

  /** Its sheets, with a thickness that sound hardly feels. */
  async thickened(body: Body, signal?: AbortSignal): Promise<Body> {
    const made = thickened.get(body) ?? {
      ...(await this.pool.runAbortable(signal, 'thickenBody', body, 'auto')),
      origin: body.origin,
    };
    thickened.set(body, made);
    return made;
  }

  /** It is made once for a body in its surroundings, and serves every frequency and every engine. */
  async model(body: Body, settings: LayoutSettings, signal?: AbortSignal): Promise<Model> {
    const [key, known] = [modelKey(settings), models.get(body)];
    if (known?.key === key) return known.model;
    const {
      body: copy,
      layout,
      ...rest
    } = await this.pool
      .runAbortable(signal, 'modelOf', body, settings)
      .catch(async (error: unknown) => {
        // A faulty body is refused with advice.
        await this.requireSound(body, settings, signal);
        throw error;
      });
    const model = { ...rest, body, layout: layout.body === copy ? { ...layout, body } : layout };
    models.set(body, { key, model });
    return model;
  }

  bodyMesh(body: Body): Promise<BodyMesh> {
    return this.pool.run('bodyMesh', body);
  }

  /** Forecast first: this builds every patch. */
  refinedMesh(body: Body, settings: Settings): Promise<PatchMesh> {
    return this.pool.run('refinedMesh', body, settings);
  }

  /** The repaired surface or, given settings, the refined one: forecast that first. */
  exportBody(
    body: Body,
    format: SurfaceFormat,
    settings?: Settings,
    signal?: AbortSignal,
  ): Promise<Uint8Array> {
    return this.pool.runAbortable(signal, 'exportBody', body, format, settings);
  }

  /** The patches that were factored. Does not load the factors. */
  async exportProject(path: string, format: SurfaceFormat): Promise<Uint8Array> {
    const reader = ProjectReader.open(path);
    try {
      const { body } = this.adopt(reader);
      const { regionNames } = body.mesh;
      const { geometry, regions } = shownPatches(readSystem(reader, body));
      return await this.pool.run('exportSurface', { geometry, regions, regionNames }, format);
    } finally {
      reader.close();
    }
  }

  /** Quick at any frequency. Refuses a body that cannot be solved, and a job that cannot fit. */
  async forecast(
    body: Body,
    settings: Settings,
    {
      threads = this.threads,
      memoryLimit = this.memoryLimit,
      signal,
      isSingleUse,
    }: ForecastOptions = {},
  ): Promise<Forecast> {
    const model = await this.model(body, settings, signal);
    const { jobForecast, patches, remeshing } = await this.pool.runAbortable(
      signal,
      'forecast',
      model,
      settings,
      { threads, memoryLimit, isSingleUse },
    );
    for (const [sizes, made] of remeshing) keepRemeshing(model, sizes, made);
    if (patches) forecastPatches.set(jobForecast, patches);
    if (!(jobForecast.forecast.peakBytes <= memoryLimit))
      throw tooLarge(body, settings, jobForecast, memoryLimit);
    return jobForecast;
  }

  /** The factors stay in memory if there is room for them, and else go to a scratch file. */
  async factor(
    body: Body,
    settings: Settings,
    options: FactorOptions = {},
  ): Promise<Factorization> {
    const jobForecast = options.jobForecast ?? (await this.forecast(body, settings, options));
    const fits =
      jobForecast.workspaceBytes + jobForecast.forecast.factorBytes <
      IN_MEMORY_SHARE * this.memoryLimit;
    const tail = fits ? undefined : openScratchTail(this.scratchFolder);
    try {
      if (tail) requireFreeDisk(this.scratchFolder, jobForecast);
      const { factored, summary } = await this.run(
        body,
        settings,
        jobForecast,
        this.scratchFolder,
        {
          ...options,
          tail,
        },
      );
      return new Factorization(
        this.pool,
        { body, settings, summary },
        { ...factored, scratchDescriptor: tail?.descriptor },
        this.memoryLimit,
      );
    } catch (error) {
      if (tail) closeSync(tail.descriptor);
      throw error;
    }
  }

  /** Writes each step of the factors as it is made, so that none stays in memory. The caller commits. */
  async factorInto(
    writer: ProjectWriter,
    body: Body,
    settings: Settings,
    options: FactorOptions = {},
  ): Promise<FactorSummary> {
    const jobForecast = options.jobForecast ?? (await this.forecast(body, settings, options));
    const tail = { descriptor: writer.descriptor, end: writer.end };
    requireFreeDisk(writer.folder, jobForecast);
    return writer.whileFlushing(async () => {
      const { factored, summary } = await this.run(body, settings, jobForecast, writer.folder, {
        ...options,
        tail,
      });
      try {
        finishProject(writer, { body, settings, summary }, factored);
        return summary;
      } finally {
        releaseFactored(factored);
      }
    });
  }

  /** Reads the body, the settings and the summary. The factors wait until they are needed. */
  open(path: string): Factorization {
    const reader = ProjectReader.open(path);
    try {
      return this.adopt(reader);
    } catch (error) {
      reader.close();
      throw error;
    }
  }

  /** As `open`. The factorization closes the reader. */
  adopt(reader: ProjectReader): Factorization {
    if (reader.has('work') && !reader.has('factors')) {
      throw new InputError(
        `${reader.path} has not been factored yet. Open it in the app, factor it and save it, or name it as the body of a study.`,
      );
    }
    return new Factorization(this.pool, readHeading(reader), reader, this.memoryLimit);
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  private run(
    body: Body,
    settings: Settings,
    jobForecast: Forecast,
    folder: string,
    options: FactorOptions,
  ): ReturnType<typeof factor> {
    return Job.run(this.pool, options, (job) =>
      withinMemory(this.memoryLimit, folder, jobForecast, () =>
        factor(job, body, settings, jobForecast, this.memoryLimit, options),
      ),
    );
  }
}
