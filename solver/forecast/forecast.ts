import { conditionWarnings } from '../equation/conditions.js';
import { nearRadius } from '../equation/quadrature-plan.js';
import { thresholdsFor } from '../factor/thresholds.js';
import { sum } from '../../geometry/measure.js';
import type { Model } from '../model.js';
import type { Forecast } from '../report.js';
import { fillingsOf, poseProblem } from '../problem.js';
import { toleranceFor, type Settings } from '../settings.js';
import { type Discretization, discretize, estimateSize } from '../surface/discretize.js';
import { coarsenessWarnings, simplificationAdvice } from '../surface/advice.js';
import { surfaceWaveWarnings } from '../surface/surface-waves.js';
import { nodesAtOrder, unknownCount } from '../surface/patches.js';
import { FITTED, type Constants } from './constants.js';
import { onThisMachine } from './machine-speed.js';
import { costsOf, type Workload } from './costs.js';
import { rehearse, type Rehearsal } from './rehearsal.js';
import { sampleMesh, samplePatches } from './surface-samples.js';
import { sheetNotes } from '../accuracy/shape-error.js';
import { largestWavenumber } from '../equation/system.js';
import { copyCount, partOf } from '../layout/copies.js';
import { countsAsCavity, looseness } from '../looseness.js';
import { channelWarnings } from '../surface/channels.js';
import { structureCosts } from '../structure/costs.js';
import { requireLongBending, structureOf } from '../structure/structure.js';

/** Up to here the patches are made and counted, which takes a moment. */
const MOST_PATCHES_COUNTED = 50_000;
/** When part of the workspace lies on disk. */
const SLOWING = 2;

/**
 * The later levels of a check, over its first. Shadows deepen with the frequency, and need them from
 * about this k √area. A cavity needs them always. These are set by the real products of `npm run bench`.
 */
const [SIZE_WITH_SHADOWS, MOST_FOR_SHADOWS, FOR_CAVITY] = [60, 1.7, 0.9];

export interface SizedJob {
  /** Absent where the patches are too many to make now. `made` is the part of them that is factored. */
  whole?: Discretization;
  made?: Discretization;
  patches: number;
  work: Workload;
  rehearsed: (fit: Constants) => Rehearsal;
}

function laterLevels(size: number, hasCavity: boolean): number {
  const forShadows = Math.min((size / SIZE_WITH_SHADOWS) ** 2, MOST_FOR_SHADOWS);
  return Math.max(forShadows, hasCavity ? FOR_CAVITY : 0);
}

/** All that the forecast needs to know of a job, before any fitted constant. */
export function sizeJob(
  model: Model,
  settings: Settings,
  threads: number,
  isSingleUse = false,
): SizedJob {
  const { body, layout } = model;
  const estimate = estimateSize(body, settings, layout);
  const whole =
    estimate.patches <= MOST_PATCHES_COUNTED ? discretize(body, settings, model) : undefined;
  const made = whole && { ...whole, ...partOf(whole, whole.arrangement) };
  const size = made
    ? { patches: made.orders.length, unknowns: unknownCount(made.orders) }
    : estimate;
  const { unknowns } = size;
  const { area } = body.report;
  const problem = poseProblem(body, settings);
  const { tolerance, formulation } = problem;
  // Two unknowns at a node have the ranks of a wave with twice the harmonics.
  const wavenumber =
    largestWavenumber(fillingsOf(problem, layout.fillers)) *
    (layout.fillers.length > 1 ? Math.SQRT2 : 1);
  const samples = made ? samplePatches(made) : sampleMesh(body.mesh, unknowns);
  const hasCavity = countsAsCavity(model, isSingleUse);
  const thresholds = thresholdsFor(
    tolerance *
      looseness(body, settings, { ...(whole ?? { arrangement: layout }), hasCavity }, isSingleUse),
    {
      unknowns,
      wavenumber,
      area,
    },
  );
  const isSoft = formulation === 'combined-field';
  const corrections = (order: number): number =>
    (nodesAtOrder(order) * nearRadius(order, !isSoft, made && hasCavity)) ** 2;
  // Patches that have not been made are taken to be of their mean order.
  const meanOrder = Math.round(Math.sqrt((2 * unknowns) / size.patches + 0.25) - 0.5);
  const work = {
    unknowns,
    corrections: made
      ? sum(Float64Array.from(made.orders, corrections))
      : size.patches * corrections(meanOrder),
    checkUnknowns: made
      ? unknownCount(made.orders.map((order) => order + 1))
      : size.patches * nodesAtOrder(meanOrder + 1),
    levels: 1 + (isSingleUse ? laterLevels(wavenumber * Math.sqrt(area), model.hasCavity) : 0),
    triangles: body.mesh.regions.length,
    images: copyCount(layout) * 2 ** layout.walls.length,
    isSingle: thresholds.single && !settings.wallLosses,
    hasWallLosses: settings.wallLosses,
    strictness: 1 + Math.max(Math.log10(toleranceFor() / tolerance), 0),
    threads,
  };
  return {
    whole,
    made,
    patches: size.patches,
    work,
    rehearsed: (fit) => rehearse(samples, wavenumber, thresholds, threads, fit),
  };
}

/** With the patches, where it had to make them. */
export function forecast(
  model: Model,
  settings: Settings,
  {
    threads,
    memoryLimit,
    isSingleUse,
  }: { threads: number; memoryLimit: number; isSingleUse?: boolean },
): { jobForecast: Forecast; patches?: Discretization } & Pick<Model, 'remeshing'> {
  const { body, layout } = model;
  const start = performance.now();
  const { whole, made, patches, work, rehearsed } = sizeJob(model, settings, threads, isSingleUse);
  const { unknowns } = work;
  const { factorBytes, workspaceBytes, leastBytes, ...costs } = costsOf(
    work,
    rehearsed(FITTED),
    FITTED,
  );
  requireLongBending(body, settings);
  const parts = whole && layout.skeleton ? structureOf(body, settings, model) : [];
  const ofStructure = structureCosts(parts);
  const seconds = onThisMachine(
    sum(costs.seconds) + ofStructure.seconds,
    (performance.now() - start) / 1000,
  );
  const parities = settings.everyParity ? copyCount(layout) : 1;
  const advice = simplificationAdvice(body, settings, unknowns);
  const jobForecast = {
    patches,
    unknowns,
    notes: [
      ...layout.notes,
      ...sheetNotes(body, settings),
      ...(made?.notes ?? []),
      ...(advice ? [advice.message] : []),
    ],
    advice,
    warnings: [
      ...layout.warnings,
      ...conditionWarnings(settings, body.mesh.regionNames),
      ...surfaceWaveWarnings(body, settings),
      ...channelWarnings(
        model.channel,
        fillingsOf(poseProblem(body, settings), layout.fillers),
        settings.frequency,
      ),
      ...coarsenessWarnings(body, settings, made),
    ],
    workspaceBytes,
    forecast: {
      factorBytes: parities * factorBytes,
      peakBytes: Math.max(
        Math.min(workspaceBytes + ofStructure.bytes, memoryLimit),
        leastBytes + ofStructure.bytes,
      ),
      seconds: parities * (workspaceBytes > memoryLimit ? SLOWING * seconds : seconds),
    },
  };
  return { jobForecast, patches: whole, remeshing: model.remeshing };
}
