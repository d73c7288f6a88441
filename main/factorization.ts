import type { ComplexArray } from '../native/addon.js';
import { isAllFinite } from '../solver/all-finite.js';
import type { PatchMesh } from '../solver/display/display-mesh.js';
import type { ProbeFields } from '../solver/display/probe.js';
import { workingTolerance } from '../solver/equation/system.js';
import { extentOf } from '../solver/field/echo-circle.js';
import type { Excitation } from '../solver/field/excitation.js';
import type { Pressures } from '../solver/field/pressure.js';
import type { CrossSections } from '../solver/field/radiation.js';
import type { Scene } from '../solver/field/solution.js';
import type { SurfaceField } from '../solver/field/surface-field.js';
import type { TaskResult } from '../workers/tasks.js';
import type { Solver } from '../solver/field/solve.js';
import type { Body } from '../solver/mesh/mesh.js';
import { readSystem } from '../solver/project/system-sections.js';
import type { FactorSummary, Verification } from '../solver/report.js';
import type { Settings } from '../solver/settings.js';
import type { ProjectReader } from '../solver/storage/project-reader.js';
import type { ProjectWriter } from '../solver/storage/project-writer.js';
import type { Vector } from '../solver/vector.js';
import { unitVector, unitVectors } from './contract/directions.js';
import type { Sweep } from './contract/results.js';
import { sweepEchoes } from './jobs/echo-sweep.js';
import { releaseFactored, type Factored } from './jobs/factor.js';
import { Job, type JobOptions } from './jobs/job.js';
import type { Pool } from './jobs/pool.js';
import { loadFactors, saveProject, type ProjectHeading } from './jobs/project.js';

/** Right-hand sides to a solve: enough for products at full speed. */
const BATCH_SIZE = 128;
const MOST_BATCH_ENTRIES = 5e7;

interface StoredFactors {
  reader: ProjectReader;
  /** Larger factors are read again for each solve. */
  mostBytesLoaded: number;
}

/**
 * A body factored at one frequency. Directions are unit vectors away from the body, as x, y, z
 * triples, and far-field amplitudes are in metres.
 */
export class Factorization {
  readonly body: Body;
  readonly settings: Settings;
  readonly summary: FactorSummary;
  private factored?: Factored;
  private loading?: Promise<Factored>;
  private running = 0;
  private isClosed = false;

  /** Takes over `source`. The factors of a project are loaded when they are first needed. */
  constructor(
    private readonly pool: Pool,
    { body, settings, summary }: ProjectHeading,
    private readonly source: Factored | StoredFactors,
  ) {
    this.body = body;
    this.settings = settings;
    this.summary = summary;
    if (!('reader' in source)) this.factored = source;
  }

  /** The caller commits the writer. */
  save(writer: ProjectWriter, options: JobOptions = {}): Promise<void> {
    return this.withFactors(options, (job, factored) => saveProject(job, writer, this, factored));
  }

  /** The echo of a plane wave from each direction. */
  monostatic(directions: Float64Array, options: JobOptions = {}): Promise<ComplexArray> {
    return this.inBatches(directions, 2, options, (job, solver, batch) =>
      job.alone('monostaticAmplitudes', solver, batch),
    );
  }

  /** The far field of one plane wave at each receiver. */
  bistatic(
    source: Vector,
    receivers: Float64Array,
    options: JobOptions = {},
  ): Promise<ComplexArray> {
    return this.ask(options, (job, scene) =>
      job.assisted('bistaticAmplitudes', scene, Float64Array.from(source), receivers),
    );
  }

  /** For angles in degrees: monostatic, unless there is a source. */
  farField(
    { source, receivers }: Omit<Sweep, 'name'>,
    options: JobOptions = {},
  ): Promise<ComplexArray> {
    if (source) return this.bistatic(unitVector(source), unitVectors(receivers), options);
    return this.withFactors(options, (job, { system: { patches, wavenumber } }) =>
      sweepEchoes(job, receivers, extentOf(patches.geometry.points, wavenumber), (directions) =>
        this.monostatic(directions, options),
      ),
    );
  }

  /** The far field of a plane wave from each source at every receiver, source by source. */
  matrix(
    sources: Float64Array,
    receivers: Float64Array,
    options: JobOptions = {},
  ): Promise<ComplexArray> {
    const width = (2 * receivers.length) / 3;
    return this.inBatches(sources, width, options, (job, solver, batch) =>
      job.alone('bistaticAmplitudes', solver, batch, receivers),
    );
  }

  /** The scattered or radiated far field of any excitation, in Pa·m. */
  radiate(
    excitation: Excitation,
    receivers: Float64Array,
    options: JobOptions = {},
  ): Promise<TaskResult<'farFieldFor'>> {
    return this.ask(options, (job, scene) =>
      job.assisted('farFieldFor', scene, excitation, receivers),
    );
  }

  /** At x, y, z triples in metres. */
  pressure(
    excitation: Excitation,
    points: Float64Array,
    options: JobOptions = {},
  ): Promise<Pressures> {
    return this.ask(options, (job, scene) => job.assisted('pressureAt', scene, excitation, points));
  }

  /** At the nodes, patch by patch. */
  surface(excitation: Excitation, options: JobOptions = {}): Promise<SurfaceField> {
    return this.ask(options, (job, scene) => job.assisted('surfaceField', scene, excitation));
  }

  crossSections(source: Vector, options: JobOptions = {}): Promise<CrossSections> {
    return this.ask(options, (job, scene) => job.assisted('crossSections', scene, source));
  }

  /** Power, and the directivity index toward `axis` or else toward the loudest direction. */
  radiation(
    excitation: Exclude<Excitation, { kind: 'planeWave' }>,
    axis?: Vector,
    options: JobOptions = {},
  ): Promise<TaskResult<'radiation'>> {
    return this.ask(options, (job, scene) => job.assisted('radiation', scene, excitation, axis));
  }

  /** The surface field on `patchMesh`, and the far field at each receiver. */
  probe(excitation: Excitation, receivers: Float64Array): Promise<ProbeFields> {
    return this.ask({}, (job, scene) => job.assisted('probe', scene, excitation, receivers));
  }

  /** Does not load the factors. */
  patchMesh(): Promise<PatchMesh> {
    const { source } = this;
    const { patches, wavenumber } =
      'reader' in source ? readSystem(source.reader, this.body) : source.system;
    return this.pool.run('patchMesh', patches, wavenumber);
  }

  /** A⁻¹ times vectors that lie one after another. */
  solve(vectors: ComplexArray, options: JobOptions = {}): Promise<ComplexArray> {
    return this.withSolver(options, (job, solver) => job.alone('solveVectors', solver, vectors));
  }

  /** A times vectors that lie one after another. */
  apply(vectors: ComplexArray, options: JobOptions = {}): Promise<ComplexArray> {
    return this.withSolver(options, (job, solver) => job.alone('applyToVectors', solver, vectors));
  }

  /** Measures the accuracy again, and the log-determinant. */
  verify(options: JobOptions = {}): Promise<Verification> {
    return this.withSolver(options, (job, solver) =>
      job.during('check', () => job.assisted('verify', solver, this.body, this.settings)),
    );
  }

  /** Frees the factors, once any job that uses them has ended. */
  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.releaseIfIdle();
  }

  /** `solve` gives `width` numbers for each direction of a batch. */
  private inBatches(
    directions: Float64Array,
    width: number,
    options: JobOptions,
    solve: (job: Job, solver: Solver, batch: Float64Array) => Promise<ComplexArray>,
  ): Promise<ComplexArray> {
    return this.withSolver(options, async (job, solver) => {
      const count = directions.length / 3;
      // The batches do not depend on the threads, so neither do the last digits.
      const largest = Math.max(Math.min(BATCH_SIZE, MOST_BATCH_ENTRIES / this.summary.unknowns), 8);
      const size = Math.ceil(count / (2 * Math.ceil(count / (2 * largest))));
      const starts = Array.from({ length: Math.ceil(count / size) }, (_, batch) => batch * size);
      const values = new Float64Array(width * count);
      await job.forEach('solve', starts, async (start) => {
        values.set(
          await solve(job, solver, directions.slice(3 * start, 3 * (start + size))),
          width * start,
        );
      });
      return values;
    });
  }

  private ask<Result>(
    options: JobOptions,
    work: (job: Job, scene: Scene) => Promise<Result>,
  ): Promise<Result> {
    const surroundings = { medium: this.settings.medium, regionNames: this.body.mesh.regionNames };
    return this.withSolver(options, (job, solver) =>
      job.during('solve', () => work(job, { ...solver, ...surroundings })),
    );
  }

  private withSolver<Result>(
    options: JobOptions,
    work: (job: Job, solver: Solver) => Promise<Result>,
  ): Promise<Result> {
    const tolerance = workingTolerance(this.settings, this.body.report.area);
    return this.withFactors(options, async (job, { system, factors }) => {
      const result = await work(job, { system, factors, tolerance, team: job.team });
      if (!isAllFinite(result)) throw new Error('The solve gave a result that is not finite.');
      return result;
    });
  }

  private async withFactors<Result>(
    options: JobOptions,
    work: (job: Job, factored: Factored) => Promise<Result>,
  ): Promise<Result> {
    if (this.isClosed) throw new Error('The factorization has been closed.');
    this.running++;
    try {
      return await Job.run(this.pool, options, async (job) => work(job, await this.load(job)));
    } finally {
      this.running--;
      this.releaseIfIdle();
    }
  }

  private async load(job: Job): Promise<Factored> {
    // Another job may be loading, and may be cancelled before it is done.
    while (this.loading) await this.loading.catch(() => undefined);
    const { source } = this;
    if (!('reader' in source)) return source;
    if (this.factored) return this.factored;
    this.loading = loadFactors(job, source.reader, this, source.mostBytesLoaded)
      .then((factored) => (this.factored = factored))
      .finally(() => (this.loading = undefined));
    return this.loading;
  }

  private releaseIfIdle(): void {
    if (!this.isClosed || this.running > 0) return;
    if (this.factored) releaseFactored(this.factored);
    if ('reader' in this.source) this.source.reader.close();
  }
}
