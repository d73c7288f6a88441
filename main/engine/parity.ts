import type { Body } from '../../geometry/mesh.js';
import { addon } from '../../native/addon.js';
import { operatorOf, type System } from '../../solver/equation/system.js';
import {
  allowsRoughEntries,
  thresholdsFor,
  type Thresholds,
} from '../../solver/factor/thresholds.js';
import { copyCount } from '../../solver/layout/copies.js';
import { eliminate, type Eliminated, type EliminationOptions } from './eliminate.js';
import type { Job } from './job.js';

export function thresholdsOf(
  { unknowns, wavenumber, arrangement, viscous }: System,
  { report }: Body,
  tolerance: number,
): Thresholds {
  const copies = copyCount(arrangement);
  const thresholds = thresholdsFor(tolerance, {
    unknowns: unknowns / copies,
    wavenumber,
    area: report.area / copies,
  });
  // The large terms of a viscous row cancel, which takes double precision.
  return { ...thresholds, single: thresholds.single && !viscous };
}

/** Factors one parity of a system. Without mirrors there is only parity 0. */
export async function factorParity(
  job: Job,
  system: System,
  parity: number,
  thresholds: Thresholds,
  options: EliminationOptions,
): Promise<Eliminated> {
  const operator = operatorOf(system, parity, allowsRoughEntries(thresholds));
  try {
    return await eliminate(job, operator, thresholds, options);
  } finally {
    addon().release(operator.handle);
  }
}
