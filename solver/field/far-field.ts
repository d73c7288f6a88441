import { addon, type ComplexArray } from '../../native/addon.js';
import { withPlaneWaveDensities, type Solver } from './solve.js';

/**
 * The far field in metres of a plane wave from each source: at every receiver or, without receivers,
 * its echo. Both are unit vectors away from the body, as x, y, z triples.
 */
export function waveAmplitudes(
  solver: Solver,
  sources: Float64Array,
  receivers?: Float64Array,
): ComplexArray {
  const { system, team } = solver;
  return withPlaneWaveDensities(solver, sources, (densities) =>
    receivers
      ? addon().fullFarField(system.equation, team, receivers, densities)
      : addon().pairedFarField(system.equation, sources, densities),
  );
}
