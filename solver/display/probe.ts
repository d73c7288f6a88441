import { addon, borrowing, type ComplexArray } from '../../native/addon.js';
import { solveTransposed } from '../factor/factors.js';
import { withTransposed } from '../equation/system.js';
import { withPlaneWaveDensities, type Solver } from '../field/solve.js';
import type { Settings } from '../settings.js';
import { interpolateNodes } from '../surface/node-interpolation.js';
import type { Vector } from '../vector.js';
import { patchGrid } from './display-mesh.js';

export interface ProbeFields {
  /** The total pressure in Pa or, on a soft body, where that is zero, the normal velocity times ρc. */
  quantity: 'pressure' | 'velocity';
  /** Real and imaginary parts in turn, for each vertex of the patches' display mesh. */
  surface: Float32Array;
  amplitudes: ComplexArray;
}

/** What one plane wave does on the surface and far away. */
export function probe(
  solver: Solver,
  settings: Settings,
  source: Vector,
  receivers: Float64Array,
): ProbeFields {
  const { system, team } = solver;
  const direction = Float64Array.from(source);
  const { density, amplitudes } = withPlaneWaveDensities(solver, direction, (densities) => ({
    density: addon().readVectors(densities),
    amplitudes: addon().fullFarField(system.equation, team, receivers, densities),
  }));
  const isSoft = settings.boundary === 'soft';
  const scaled = isSoft ? softVelocity(solver, direction) : density;
  const { weights } = addon().surfaceNodes(system.surface);
  const values = scaled.map((value, part) => value / Math.sqrt(weights[part >> 1]));
  const surface = interpolateNodes(system.patches.orders, values, patchGrid(system.patches).points);
  return {
    quantity: isSoft ? 'velocity' : 'pressure',
    surface: Float32Array.from(surface),
    amplitudes,
  };
}

/** ρcv = q/ik, where the transposed equation (½ + S′ − iηS) q = (∂/∂n − iη) p_incident gives q. */
function softVelocity({ system, factors, team }: Solver, direction: Float64Array): ComplexArray {
  const native = addon();
  const waves = withTransposed(system, (equation) => native.planeWaves(equation, direction, true));
  const negated = borrowing(waves, (vectors) => {
    solveTransposed(factors, team, vectors);
    return native.readVectors(vectors);
  });
  return negated.map(
    (_, part) => (part % 2 === 0 ? -negated[part + 1] : negated[part - 1]) / system.wavenumber,
  );
}
