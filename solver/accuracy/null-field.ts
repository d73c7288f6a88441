import { addon, type ComplexArray } from '../../native/addon.js';
import { norm } from '../complex.js';
import type { Solver } from '../field/solve.js';
import { incidentPressure } from '../field/pressure.js';
import { PROBE_DIRECTION } from './residual.js';

/**
 * Inside the body the scattered field of a direct formulation must cancel the incident one. A small
 * body scatters only through the variation of that field, so the variation of what is left is
 * measured against it.
 */
export function nullFieldError(
  { system, team }: Solver,
  density: ComplexArray,
  interior: Float64Array,
): number {
  const incident = incidentPressure(
    { kind: 'planeWave', direction: PROBE_DIRECTION },
    system.wavenumber,
    interior,
  );
  const total = addon()
    .evaluateField(system.equation, team, interior, density, 0)
    .map((scattered, part) => scattered + incident[part]);
  return Math.max(norm(total) / norm(incident), norm(lessMean(total)) / norm(lessMean(incident)));
}

function lessMean(values: ComplexArray): ComplexArray {
  const mean = [0, 0];
  values.forEach((value, part) => (mean[part % 2] += (2 * value) / values.length));
  return values.map((value, part) => value - mean[part % 2]);
}
