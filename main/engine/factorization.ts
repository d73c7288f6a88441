import type { ComplexArray } from '../../native/addon.js';
import { typicalEcho } from '../../solver/accuracy/shape-error.js';
import { isAllFinite } from '../../solver/all-finite.js';
import type { CheckRequest } from '../../solver/check/refinement.js';
import { releaseLevel, type Level } from '../../solver/check/level.js';
import type { Probing } from '../../solver/check/probe-waves.js';
import type { PatchMesh } from '../../solver/display/display-mesh.js';
import { extentOf } from '../../solver/field/echo-circle.js';
import { asymmetryOf, planeWavesFrom, type Load } from '../../solver/field/load.js';
import type { Scene } from '../../solver/field/solution.js';
import type { TaskResult } from '../../workers/tasks.js';
import type { Body } from '../../geometry/mesh.js';
import { readSystem } from '../../solver/project/system-sections.js';
import type { FactorSummary, Progress, Verification } from '../../solver/report.js';
import { accuracyOf, isCorrected, type Settings } from '../../solver/settings.js';
import { sharedArray } from '../../solver/shared-arrays.js';
import type { ProjectReader } from '../../solver/storage/project-reader.js';
import type { ProjectWriter } from '../../solver/storage/project-writer.js';
import { sweepEchoes } from './echo-sweep.js';
import { releaseFactored, type Factored } from './factor.js';
import { Job, type JobOptions } from './job.js';
import type { Pool } from './pool.js';
import { Prober } from './probe.js';
import { loadFactors, saveProject, type ProjectHeading } from './project.js';
import { roomForCheck } from './room.js';
import { sceneOf } from './scene.js';
import { InputError } from '../../common/input-error.js';
import { sum } from '../../geometry/measure.js';
import { AXES } from '../../geometry/planes/half-space.js';
import { paritiesFor } from '../../solver/equation/parities.js';
import { shownPatches } from '../../solver/layout/copies.js';
import { poseProblem } from '../../solver/problem.js';
import { factorParity, thresholdsOf } from './parity.js';
import {
  drivesOf,
  type Answer as SolverAnswer,
  type Need as SolverNeed,
} from '../../solver/check/needs.js';
import { waveChanges } from './wave-changes.js';
import { asFewWaves, elasticEchoes, manyWaves, type Waves, type WavesNeed } from './many-waves.js';
import { hasStructure } from '../../solver/equation/conditions.js';
import type { ModalPart } from '../../solver/structure/structure.js';
import type { Walls } from '../../solver/structure/walls.js';

/** Right-hand sides to a solve: enough for products at full speed. */
const BATCH_SIZE = 128;
const MOST_BATCH_ENTRIES = 5e7;

/** What is to be solved for, which decides the parities that a mirrored body needs. */
type Loads = Load[] | 'any';

export type Need = SolverNeed | WavesNeed;
export type Answer<Kind extends Need['kind'] = Need['kind']> = SolverAnswer<
  Kind extends 'waves' ? 'farField' : Kind
>;

export interface SolveOptions extends JobOptions {
  /** In place of the factorization's own. */
  accuracy?: number;
  /** Gives the factors' own values, with no errors. */
  unchecked?: boolean;
  /** See `solver/check/witnesses.ts`. */
  isWitnessed?: boolean;
  /** The user's own structure, which moves the walls that were factored as rigid. */
  modes?: ModalPart;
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
  private factoring: Promise<unknown> = Promise.resolve();
  private running = 0;
  private isClosed = false;

  /** Takes over `source`. The factors of a project are loaded when they are first needed. */
  constructor(
    private readonly pool: Pool,
    { body, settings, summary }: ProjectHeading,
    private readonly source: Factored | ProjectReader,
    readonly memoryLimit: number,
  ) {
    this.body = body;
    this.settings = settings;
    this.summary = summary;
    if ('factors' in source) this.factored = source;
  }

  /** What a question with these options is checked against. */
  aimOf({ accuracy = this.settings.accuracy }: SolveOptions): {
    accuracy: number;
    isCorrected: boolean;
  } {
    const settings = { ...this.settings, accuracy };
    return { accuracy: accuracyOf(settings), isCorrected: isCorrected(settings) };
  }

  /** The caller commits the writer. */
  save(writer: ProjectWriter, options: JobOptions = {}): Promise<void> {
    return this.withFactors(options, (job, factored) => saveProject(job, writer, this, factored));
  }

  /** Needs that have the same drives share one solve and one check. */
  async answerAll(given: Need[], options: SolveOptions = {}): Promise<Answer[]> {
    const isElastic = hasStructure(this.settings) || !!options.modes;
    const needs = given.map((need) =>
      need.kind === 'waves' ? asFewWaves(need, options, isElastic) : need,
    );
    const together = needs.filter((need) => need.kind !== 'waves');
    const drives = together.map(drivesOf);
    // The user's structure need not have the symmetry of its surface.
    const loads = !options.modes && drives.every((own) => own !== 'any') ? drives.flat() : 'any';
    const work = (
      job: Job,
      scene: Scene,
      request?: CheckRequest,
    ): Promise<TaskResult<'answerNeeds'>> =>
      this.withWalls(job, scene, options.modes, (walls) =>
        job.assisted(
          'answerNeeds',
          { ...scene, walls },
          together,
          request,
          options.isWitnessed ? this.body.report.bounds : undefined,
        ),
      );
    const { answers } =
      together.length === 0
        ? { answers: [] }
        : await (options.unchecked
            ? this.withSolver(options, loads, (job, scene) =>
                job.during('solve', () => work(job, scene)),
              )
            : this.withCheck(options, loads, work));
    const all: Answer[] = [];
    for (const need of needs)
      all.push(
        need.kind === 'waves'
          ? await (isElastic ? elasticEchoes : manyWaves)(this, need, options)
          : answers[together.indexOf(need)],
      );
    return all;
  }

  async answer<Own extends Need>(need: Own, options?: SolveOptions): Promise<Answer<Own['kind']>> {
    return (await this.answerAll([need], options))[0] as Answer<Own['kind']>;
  }

  /** The factors' own far fields of plane waves. */
  amplitudes(waves: Waves, options: JobOptions = {}): Promise<ComplexArray> {
    const { receivers } = waves;
    const width = receivers ? (2 * receivers.length) / 3 : 2;
    return this.overGrid(waves, options, (sources) =>
      this.withSolver(options, planeWavesFrom(sources), async (job, solver) => {
        const count = sources.length / 3;
        // The batches do not depend on the threads, so neither do the last digits.
        const largest = Math.max(
          Math.min(BATCH_SIZE, MOST_BATCH_ENTRIES / solver.system.unknowns),
          8,
        );
        const size = Math.ceil(count / (2 * Math.ceil(count / (2 * largest))));
        const starts = Array.from({ length: Math.ceil(count / size) }, (_, batch) => batch * size);
        const values = new Float64Array(width * count);
        await job.forEach('solve', starts, async (start) => {
          const batch = sources.slice(3 * start, 3 * (start + size));
          values.set(await job.alone('waveAmplitudes', solver, batch, receivers), width * start);
        });
        return values;
      }),
    );
  }

  /** What the check's first level adds to those. */
  amplitudeChanges(waves: Waves, options: SolveOptions): Promise<ComplexArray> {
    return this.overGrid(waves, options, async (sources) => {
      const { changes } = await this.withCheck(
        options,
        planeWavesFrom(sources),
        (job, scene, request) => waveChanges(job, scene, { ...waves, sources }, request),
      );
      return changes;
    });
  }

  /** Does not load the factors. */
  patchMesh(): Promise<PatchMesh> {
    const { source } = this;
    const system = 'factors' in source ? source.system : readSystem(source, this.body);
    return this.pool.run('patchMesh', shownPatches(system), system.wavenumber);
  }

  /** A⁻¹ times vectors that lie one after another. */
  solve(vectors: ComplexArray, options: JobOptions = {}): Promise<ComplexArray> {
    return this.withSolver(options, 'any', (job, solver) =>
      job.alone('solveVectors', solver, vectors),
    );
  }

  /** A times vectors that lie one after another. */
  apply(vectors: ComplexArray, options: JobOptions = {}): Promise<ComplexArray> {
    return this.withSolver(options, 'any', (job, solver) =>
      job.alone('applyToVectors', solver, vectors),
    );
  }

  /** Measures the accuracy again, and the log-determinant. */
  async verify(options: JobOptions = {}): Promise<Verification> {
    const { residual, errorEstimate } = await this.probeWaves(options);
    return this.withSolver(options, [], (job, solver) =>
      job.during('check', () =>
        job.assisted('verify', solver, this.body, this.settings, residual, errorEstimate),
      ),
    );
  }

  /** Frees the factors, once any job that uses them has ended. */
  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.releaseIfIdle();
  }

  /** On a grid, only the echoes that fix the rest are solved. */
  overGrid(
    { sources, grid }: Waves,
    options: JobOptions,
    solve: (sources: Float64Array) => Promise<ComplexArray>,
  ): Promise<ComplexArray> {
    if (!grid) return solve(sources);
    return this.withFactors(options, (job, { system: { patches, wavenumber, arrangement } }) =>
      sweepEchoes(
        job,
        grid,
        extentOf(patches.geometry.points, wavenumber, arrangement.walls),
        solve,
      ),
    );
  }

  /** The body's own structure is factored once, and kept. Modes are quick to lay on the patches. */
  private async withWalls<Result>(
    job: Job,
    scene: Scene,
    modes: ModalPart | undefined,
    use: (walls?: Walls) => Promise<Result>,
  ): Promise<Result> {
    const { body, settings, factored } = this;
    if (modes) return use(await job.assisted('factorWalls', scene, [modes]));
    if (!factored || !hasStructure(settings)) return use();
    const making = this.factoring.then(async () => {
      if (factored.walls) return;
      const parts = await job.abortable('structureOf', body, settings);
      factored.walls = await job.assisted('factorWalls', scene, parts);
    });
    this.factoring = making.catch(() => undefined);
    await making;
    return use(factored.walls);
  }

  private probeWaves(options: JobOptions): Promise<Probing & { residual: number }> {
    const request = {
      accuracy: accuracyOf(this.settings),
      memoryLimit: this.memoryLimit,
      isPlain: false,
      mayRefine: false,
    };
    return this.withSolver(options, [], (job, scene) =>
      job.during('check', async () => {
        const prober = new Prober(job, request);
        try {
          const solved = await prober.solve(scene);
          const { level, ...probing } = await prober.check(scene, solved);
          releaseLevel(level);
          return { ...probing, residual: solved.residual };
        } finally {
          prober.release();
        }
      }),
    );
  }

  private withCheck<Result extends { level?: Level }>(
    options: SolveOptions,
    loads: Loads,
    work: (job: Job, scene: Scene, request: CheckRequest) => Promise<Result>,
  ): Promise<Result> {
    const status = sharedArray(Uint32Array, 2);
    const progress = (): Progress => ({
      phase: status[0] > 1 ? 'refine' : 'check',
      fraction: 0,
      unknowns: status[1] || undefined,
    });
    return this.withSolver(options, loads, async (job, scene, factored) => {
      const aim = this.aimOf(options);
      const ofFit = (this.summary.roughness ?? 0) / typicalEcho(this.body);
      const request = {
        ...aim,
        mostError: Math.sqrt(Math.max(aim.accuracy ** 2 - ofFit ** 2, (aim.accuracy / 2) ** 2)),
        mostBytes: roomForCheck(this.memoryLimit, factored.factors),
        first: factored.level,
        status,
      };
      const result = await job.watching(progress, () => work(job, scene, request));
      const { level } = result;
      delete result.level;
      if (level && factored.level) releaseLevel(level);
      else factored.level ??= level;
      return result;
    });
  }

  private asymmetryOf(loads: Loads): number {
    const mirrors = (this.body.report.mirrors ?? []).map((axis) => AXES.indexOf(axis));
    return loads === 'any' ? 2 ** mirrors.length - 1 : asymmetryOf(loads, mirrors);
  }

  /** The factors of the odd parities that these loads excite. Any that is missing is made now, and kept. */
  private async oddFactors(job: Job, factored: Factored, loads: Loads): Promise<Factored['odd']> {
    const wanted = paritiesFor(this.asymmetryOf(loads)).slice(1);
    if (wanted.length === 0) return undefined;
    const odd = (factored.odd ??= {});
    const { system, factors } = factored;
    const making = this.factoring.then(async () => {
      for (const parity of wanted.filter((each) => !(each in odd))) {
        if ((Object.keys(odd).length + 2) * sum(factors.lengths) > this.memoryLimit / 2)
          throw new InputError(
            'An unsymmetric source needs more factors than fit in memory. Factor the body for every parity, which keeps them on disk.',
          );
        odd[parity] = (
          await factorParity(
            job,
            system,
            parity,
            thresholdsOf(
              system,
              this.body,
              this.summary.tolerance ?? poseProblem(this.body, this.settings).tolerance,
            ),
            {},
          )
        ).factors;
      }
    });
    this.factoring = making.catch(() => undefined);
    await making;
    return Object.fromEntries(wanted.map((parity) => [parity, odd[parity]]));
  }

  private withSolver<Result>(
    options: JobOptions,
    loads: Loads,
    work: (job: Job, scene: Scene, factored: Factored) => Promise<Result>,
  ): Promise<Result> {
    return this.withFactors(options, async (job, factored) => {
      const result = await work(
        job,
        sceneOf(job, this, { ...factored, odd: await this.oddFactors(job, factored, loads) }),
        factored,
      );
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
    if ('factors' in source) return source;
    if (this.factored) return this.factored;
    // Larger factors are read again for each solve.
    this.loading = loadFactors(job, source, this, this.memoryLimit / 2)
      .then((factored) => (this.factored = factored))
      .finally(() => (this.loading = undefined));
    return this.loading;
  }

  private releaseIfIdle(): void {
    if (!this.isClosed || this.running > 0) return;
    if (this.factored) releaseFactored(this.factored);
    if (!('factors' in this.source)) this.source.close();
  }
}
