import { addon, type ComplexArray } from '../../native/addon.js';
import { withPlaneWaveDensities, type Solver } from './solve.js';

// Directions are unit vectors away from the body, as x, y, z triples. Amplitudes are in metres.

/** The echo of a plane wave from each direction. */
export function monostaticAmplitudes(solver: Solver, directions: Float64Array): ComplexArray {
  return withPlaneWaveDensities(solver, directions, (densities) =>
    addon().pairedFarField(solver.system.equation, directions, densities),
  );
}

/** The far field of a plane wave from each source at every receiver, source by source. */
export function bistaticAmplitudes(
  solver: Solver,
  sources: Float64Array,
  receivers: Float64Array,
): ComplexArray {
  return withPlaneWaveDensities(solver, sources, (densities) =>
    addon().fullFarField(solver.system.equation, solver.team, receivers, densities),
  );
}
