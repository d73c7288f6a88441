import { conditionWarnings } from '../equation/conditions.js';
import { workingTolerance } from '../equation/system.js';
import { rehearse } from './rehearsal.js';
import { sampleMesh, samplePatches } from './surface-samples.js';
import { thresholdsFor } from '../factor/thresholds.js';
import { requireSolvable } from '../mesh/body.js';
import type { Body } from '../mesh/mesh.js';
import type { Forecast } from '../report.js';
import { wavenumberOf, type Settings } from '../settings.js';
import { discretize, estimateSize } from '../surface/discretize.js';
import { coarsenessWarnings, simplificationAdvice } from '../surface/advice.js';
import { unknownCount } from '../surface/patches.js';

/** Up to here the patches are made and counted, which takes a moment. */
const MOST_PATCHES_COUNTED = 50_000;
const PROCESS_BYTES = 110e6;
const THREAD_BYTES = 25e6;
/** Outside the matrices: nodes, lists and vectors. */
export const BYTES_PER_UNKNOWN = 900;
const CORRECTION_BYTES_PER_UNKNOWN = 1500;
/** Of the updates: what one box needs at hand when the rest lies on disk. */
const LEAST_RESIDENT_SHARE = 0.25;
const LEAST_RESIDENT_BYTES = 100e6;
/** For the quadrature and the checks. */
const SECONDS_PER_UNKNOWN = 1e-4;

export function forecast(
  body: Body,
  settings: Settings,
  threads: number,
  memoryLimit: number,
): Forecast {
  requireSolvable(body);
  const estimate = estimateSize(body, settings);
  const made = estimate.patches <= MOST_PATCHES_COUNTED ? discretize(body, settings) : undefined;
  const size = made
    ? { patches: made.orders.length, unknowns: unknownCount(made.orders) }
    : estimate;
  const { unknowns } = size;
  const { area } = body.report;
  const wavenumber = wavenumberOf(settings);
  const samples = made ? samplePatches(made) : sampleMesh(body.mesh, unknowns);
  const thresholds = thresholdsFor(workingTolerance(settings, area), {
    unknowns,
    wavenumber,
    area,
  });
  const rehearsal = rehearse(samples, wavenumber, thresholds, threads);
  const { root } = rehearsal;
  const entryBytes = thresholds.single ? 8 : 16;
  const fixedBytes = PROCESS_BYTES + THREAD_BYTES * threads + BYTES_PER_UNKNOWN * unknowns;
  const matrixBytes =
    CORRECTION_BYTES_PER_UNKNOWN * unknowns +
    entryBytes * 1.15 * Math.max(rehearsal.updates, root ** 2);
  const workspaceBytes = fixedBytes + matrixBytes;
  const leastBytes =
    fixedBytes +
    Math.max(LEAST_RESIDENT_SHARE * matrixBytes, Math.min(matrixBytes, LEAST_RESIDENT_BYTES));
  const slowing = (thresholds.single ? 1 : 1.8) * (workspaceBytes > memoryLimit ? 2 : 1);
  const seconds = rehearsal.seconds + root ** 2 * (5.5e-8 + 2.3e-12 * root);
  return {
    ...size,
    notes: [...(made?.notes ?? []), ...simplificationAdvice(body, settings, unknowns)],
    warnings: [
      ...conditionWarnings(settings, body.mesh.regionNames),
      ...coarsenessWarnings(body, settings, made),
    ],
    workspaceBytes,
    forecast: {
      factorBytes:
        entryBytes * (rehearsal.entries + root ** 2 * Math.min(1, (2000 / root) ** 0.35)),
      peakBytes: Math.max(Math.min(workspaceBytes, memoryLimit), leastBytes),
      seconds: 0.3 + (slowing * seconds + SECONDS_PER_UNKNOWN * unknowns) / threads ** 0.8,
    },
  };
}
