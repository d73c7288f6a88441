import { conditionWarnings } from './equation/conditions.js';
import { workingTolerance } from './equation/system.js';
import { thresholdsFor } from './factor/thresholds.js';
import { requireSolvable } from './mesh/body.js';
import type { Body } from './mesh/mesh.js';
import type { Forecast } from './report.js';
import { wavenumberOf, type Settings } from './settings.js';
import { discretize, estimateSize } from './surface/discretize.js';
import { coarsenessWarnings, simplificationAdvice } from './surface/advice.js';
import { unknownCount } from './surface/patches.js';

/** Up to here the patches are made and counted, which takes a moment. */
const MOST_PATCHES_COUNTED = 50_000;
const PROCESS_BYTES = 130e6;
const FLOPS_PER_THREAD = 80e9;
const QUADRATURE_SECONDS_PER_UNKNOWN = 6e-5;
/** Boxes that a surface cuts, over its area in box faces. */
const BOXES_PER_FACE = 1.3;
/** Unknowns that a box's redundant ones stay coupled to, in boxes of its own size. */
const COUPLED_BOXES = 4.5;

/** Follows the levels of a model tree, whose boxes all have one typical rank. */
export function forecast(body: Body, settings: Settings, threads: number): Forecast {
  requireSolvable(body);
  const size = survey(body, settings);
  const { area } = body.report;
  const thresholds = thresholdsFor(workingTolerance(settings, area), size.unknowns);
  const digits = -Math.log10(thresholds.decomposition);
  let active = size.unknowns;
  let [entries, flops, updates] = [0, 0, 0];
  for (let boxes = active / 40; boxes > 12 && boxes < Infinity; boxes /= 4) {
    const waves = wavenumberOf(settings) * Math.sqrt((BOXES_PER_FACE * area) / boxes);
    const rank = Math.min(
      active / boxes,
      1.3 * digits ** 2 + 2.6 * digits * waves + 0.5 * waves ** 2,
    );
    const redundant = active - boxes * rank;
    const coupled = (COUPLED_BOXES * active) / boxes;
    entries += 2 * redundant * coupled;
    flops += 16 * redundant * coupled ** 2;
    active -= redundant;
    updates = Math.max(updates, active * Math.min(active, 40 * rank));
  }
  const entryBytes = thresholds.single ? 8 : 16;
  const factorBytes = entryBytes * (entries + active ** 2);
  const algebra = ((flops + (8 / 3) * active ** 3) * (entryBytes / 8)) / FLOPS_PER_THREAD;
  return {
    ...size,
    forecast: {
      factorBytes,
      peakBytes: PROCESS_BYTES + 2500 * size.unknowns + factorBytes + entryBytes * updates,
      seconds: 0.5 + (algebra + QUADRATURE_SECONDS_PER_UNKNOWN * size.unknowns) / threads ** 0.9,
    },
  };
}

function survey(body: Body, settings: Settings): Omit<Forecast, 'forecast'> {
  const estimate = estimateSize(body, settings);
  const isCounted = estimate.patches <= MOST_PATCHES_COUNTED;
  const made = isCounted ? discretize(body, settings) : undefined;
  const size = made
    ? { patches: made.orders.length, unknowns: unknownCount(made.orders) }
    : estimate;
  return {
    ...size,
    notes: [...(made?.notes ?? []), ...simplificationAdvice(body, settings, size.unknowns)],
    warnings: [
      ...conditionWarnings(settings, body.mesh.regionNames),
      ...coarsenessWarnings(body, settings, made),
    ],
  };
}
