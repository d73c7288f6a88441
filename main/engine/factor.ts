import { closeSync } from 'node:fs';
import { addon } from '../../native/addon.js';
import { judgeAccuracy } from '../../solver/accuracy/accuracy.js';
import { releaseLevel, type Level } from '../../solver/check/level.js';
import type { Probing } from '../../solver/check/probe-waves.js';
import { releaseSystem, type System } from '../../solver/equation/system.js';
import { fileEnd, releaseFactors, type Factors } from '../../solver/factor/factors.js';
import { tightened } from '../../solver/factor/thresholds.js';
import { sum } from '../../geometry/measure.js';
import type { Body } from '../../geometry/mesh.js';
import { isFixedMesh } from '../../geometry/shapes/mesh-shape.js';
import {
  percentText,
  type FactorSummary,
  type Forecast,
  type LevelRecord,
  type MemorySample,
} from '../../solver/report.js';
import {
  accuracyOf,
  hasOwnResolution,
  hasOwnTolerance,
  isCorrected,
  type Settings,
} from '../../solver/settings.js';
import { poseProblem } from '../../solver/problem.js';
import type { Discretization } from '../../solver/surface/discretize.js';
import { unknownCount } from '../../solver/surface/patches.js';
import { formatCount } from '../contract/format.js';
import { type Eliminated, type EliminationOptions } from './eliminate.js';
import type { Job, JobOptions } from './job.js';
import { MemoryLog } from './memory-log.js';
import { Prober } from './probe.js';
import { sceneOf } from './scene.js';
import { stopwatch } from './stopwatch.js';
import { paritiesFor } from '../../solver/equation/parities.js';
import { copyCount } from '../../solver/layout/copies.js';
import { factorParity, thresholdsOf } from './parity.js';
import { countsAsCavity, looseness, MOST_UNPOLISHED } from '../../solver/looseness.js';
import { releaseWalls, type Walls } from '../../solver/structure/walls.js';

const MOST_ATTEMPTS = 3;
/** A residual of up to this share of the accuracy is left to the check, unless the user set the tolerance. */
const HARMLESS_RESIDUAL = 0.1;
/** A job that needs less than this share of the memory limit may keep its idle pages. */
const ROOMY_SHARE = 0.25;
const MOST_REFINEMENTS = 2;
/** The most growth of the unknowns, over all the refinements. */
const MOST_GROWTH = 3;

/** The patches that each forecast counted, which its job need not make again. */
export const forecastPatches = new WeakMap<Forecast, Discretization>();

export interface FactorOptions extends JobOptions, EliminationOptions {
  /** The forecast for this very job, where the caller has it already. */
  jobForecast?: Forecast;
  onMemory?: (samples: MemorySample[]) => void;
  /** A few loads will be solved and checked, and then the factors go. They are loose, and their own error is not measured. */
  isSingleUse?: boolean;
}

/** A system and its factors. */
export interface Factored {
  system: System;
  factors: Factors;
  /** The factors of a mirrored body's other parities, as far as they have been made. */
  odd?: Record<number, Factors>;
  /** See `EliminationOptions`. */
  keepsPages?: boolean;
  /** See `Solver`. */
  isLoose?: boolean;
  /** The first level of the check, which factoring made and later questions may share. */
  level?: Level;
  /** The body's own structure, once a question has needed it. */
  walls?: Walls;
  /** The descriptor of a scratch file that holds the factors, and goes with them. */
  scratchDescriptor?: number;
}

export function releaseFactored({
  system,
  factors,
  odd = {},
  level,
  walls,
  scratchDescriptor,
  keepsPages,
}: Factored): void {
  if (scratchDescriptor !== undefined) closeSync(scratchDescriptor);
  if (level) releaseLevel(level);
  if (walls) releaseWalls(walls);
  [factors, ...Object.values(odd)].forEach(releaseFactors);
  releaseSystem(system);
  if (!keepsPages) addon().trimMemory();
}

/** Factors and checks. Where the probing waves miss the accuracy, refines and starts again. */
export async function factor(
  job: Job,
  body: Body,
  settings: Settings,
  jobForecast: Forecast,
  memoryLimit: number,
  options: FactorOptions,
): Promise<{ factored: Factored; summary: FactorSummary }> {
  const elapsed = stopwatch();
  const notes = [...jobForecast.notes];
  const seconds = { quadrature: 0, factor: 0 };
  const memory = new MemoryLog(options.onMemory);
  const onTree: EliminationOptions['onTree'] = (watch) => {
    if (watch && !options.tail)
      memory.factorBytes = (): number => sum(watch.elimination.factors.lengths);
    options.onTree?.(watch);
  };
  const isRefinable = !hasOwnResolution(settings) && !(body.shape && isFixedMesh(body.shape));
  const isSingleUse = !!options.isSingleUse && !hasOwnTolerance(settings);
  const keepsPages = isSingleUse && jobForecast.workspaceBytes < ROOMY_SHARE * memoryLimit;
  let factored: Factored | undefined;
  try {
    let patches =
      forecastPatches.get(jobForecast) ??
      (await job.during('prepare', () => job.abortable('discretize', body, settings)));
    const mostUnknowns = affordableUnknowns(
      unknownCount(patches.orders),
      jobForecast,
      memoryLimit,
      !options.tail,
    );
    for (let round = 0, lastError = Infinity; ; round++) {
      const mayRefine = isRefinable && round < MOST_REFINEMENTS;
      const hasCavity = countsAsCavity(patches, isSingleUse);
      const { levels, residual, errorEstimate, probes, refined, ...made } = await factorPatches(
        job,
        { body, settings, patches: { ...patches, hasCavity }, memoryLimit, mayRefine, isSingleUse },
        seconds,
        { ...options, onTree, keepsPages },
      );
      factored = { ...made, keepsPages };
      if (
        hasCavity !== patches.hasCavity &&
        (await job.alone('mayAmplify', sceneOf(job, { body, settings }, made)))
      ) {
        releaseFactored(factored);
        [factored, patches] = [undefined, { ...patches, isShallow: false }];
        continue;
      }
      // An error that refining did not halve does not come from the size of the patches.
      if (
        refined &&
        unknownCount(refined.orders) <= mostUnknowns &&
        errorEstimate < lastError / 2
      ) {
        lastError = errorEstimate;
        notes.push(
          `With ${formatCount(made.factors.unknowns)} unknowns the check found an error of ${percentText(errorEstimate)}, so the patches that caused it were refined.`,
        );
        job.report({ phase: 'refine', fraction: 1, unknowns: unknownCount(refined.orders) });
        releaseFactored(factored);
        [factored, patches] = [undefined, { ...patches, ...refined }];
        continue;
      }
      const times = looseness(body, settings, patches);
      const tolerance = Number((times * settings.tolerance).toPrecision(12));
      if (times > 1 && !isSingleUse)
        notes.push(
          `The body is many wavelengths in size, so the accuracy needs a tolerance of only ${tolerance.toExponential()}.`,
        );
      const isResidualLeft = residual > tolerance && !hasOwnTolerance(settings);
      if (isResidualLeft || (errorEstimate > accuracyOf(settings) && isCorrected(settings))) {
        notes.push(
          `The factors alone miss the ${isResidualLeft ? 'tolerance' : 'accuracy'}, so each answer will be corrected as it is checked.`,
        );
      }
      const all = [made.factors];
      for (const parity of settings.everyParity
        ? paritiesFor(copyCount(patches.arrangement) - 1).slice(1)
        : []) {
        const tail = options.tail && { ...options.tail, end: fileEnd(all[all.length - 1]) };
        const other = await factorParity(
          job,
          made.system,
          parity,
          thresholdsOf(made.system, body, times * poseProblem(body, settings).tolerance),
          { tail },
        );
        all.push(((factored.odd ??= {})[parity] = other.factors));
        seconds.quadrature += other.seconds.quadrature;
        seconds.factor += other.seconds.factor;
      }
      const judged = isSingleUse
        ? { residual, errorEstimate, warnings: [] }
        : judgeAccuracy(residual, errorEstimate, settings);
      const summary = {
        unknowns: made.factors.unknowns,
        patches: patches.orders.length / copyCount(patches.arrangement),
        wavenumber: made.system.wavenumber,
        rootSize: levels[levels.length - 1].unknownsIn,
        factorBytes: sum(all.map(({ lengths }) => sum(lengths))),
        peakBytes: memory.peakBytes,
        seconds: { ...seconds, total: elapsed() },
        ...judged,
        ...(times > 1 && { tolerance }),
        warnings: [...jobForecast.warnings, ...judged.warnings],
        notes,
        levels,
        memory: memory.samples,
        probes,
        ...(patches.roughness !== undefined && { roughness: patches.roughness }),
        forecast: jobForecast.forecast,
      };
      return { factored, summary };
    }
  } catch (error) {
    if (factored) releaseFactored(factored);
    throw error;
  } finally {
    memory.stop();
  }
}

/** Beyond these, correcting each answer is cheaper than larger factors, or is all that fits. */
function affordableUnknowns(
  unknowns: number,
  jobForecast: Forecast,
  memoryLimit: number,
  isKept: boolean,
): number {
  const bytes = jobForecast.workspaceBytes + (isKept ? jobForecast.forecast.factorBytes : 0);
  return unknowns * Math.min(MOST_GROWTH, ((0.8 * memoryLimit) / bytes) ** (2 / 3));
}

interface Round {
  body: Body;
  settings: Settings;
  patches: Discretization;
  memoryLimit: number;
  mayRefine: boolean;
  isSingleUse: boolean;
}

/**
 * Starts again with tighter thresholds if the residual misses, unless a cavity or a fluid made it miss and the
 * user did not ask for it: the check corrects that more cheaply. Adds its time to `seconds`.
 */
async function factorPatches(
  job: Job,
  { body, settings, patches, memoryLimit, mayRefine, isSingleUse }: Round,
  seconds: Eliminated['seconds'],
  options: EliminationOptions,
): Promise<Factored & Probing & { levels: LevelRecord[]; residual: number }> {
  const problem = poseProblem(body, settings);
  const system = await job.during('prepare', () => job.alone('formulateSystem', patches, problem));
  const times = looseness(body, settings, patches, isSingleUse);
  const tolerance = times * problem.tolerance;
  // Only the user's own tolerance is a promise.
  const acceptable = hasOwnTolerance(settings)
    ? Math.min(settings.tolerance, 3 * tolerance)
    : Math.max(HARMLESS_RESIDUAL * accuracyOf(settings) * problem.signalShare, 2 * tolerance);
  let thresholds = thresholdsOf(system, body, tolerance);
  const prober = new Prober(job, {
    accuracy: accuracyOf(settings),
    memoryLimit,
    isPlain: !patches.hasCavity,
    mayRefine,
  });
  let unfinished: Factors | undefined;
  try {
    for (let attempt = 1; ; attempt++) {
      const {
        factors,
        levels,
        seconds: spent,
      } = await factorParity(job, system, 0, thresholds, options);
      unfinished = factors;
      seconds.quadrature += spent.quadrature;
      seconds.factor += spent.factor;
      if (isSingleUse)
        return {
          system,
          factors,
          levels,
          isLoose: times > MOST_UNPOLISHED,
          residual: NaN,
          errorEstimate: NaN,
        };
      const scene = sceneOf(job, { body, settings }, { system, factors });
      const solved = await job.during('check', () => prober.solve(scene));
      const { residual, amplification } = solved;
      if (
        residual <= acceptable ||
        attempt === MOST_ATTEMPTS ||
        ((amplification > 1 || system.domains.length > 1 || settings.interior) &&
          !hasOwnTolerance(settings))
      )
        return {
          system,
          factors,
          levels,
          residual,
          ...(await job.during('check', () => prober.check(scene, solved))),
        };
      releaseFactors(factors);
      unfinished = undefined;
      thresholds = tightened(thresholds, residual / tolerance, attempt + 1 === MOST_ATTEMPTS);
    }
  } catch (error) {
    prober.release();
    if (unfinished !== undefined) releaseFactors(unfinished);
    releaseSystem(system);
    addon().trimMemory();
    throw error;
  }
}
