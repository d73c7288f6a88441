import { addon, type ComplexArray, type SurfaceNodes } from '../../native/addon.js';
import { complexArray, complexAt, difference, norm, times } from '../../common/complex.js';
import { coefficientsAt, transposedCoefficients } from '../equation/coefficients.js';
import { withCoefficients } from '../equation/system.js';
import { patchOfNodes } from '../surface/patches.js';
import type { Load } from './load.js';
import { everyRow, drivingOf, type Scene, type Solution } from './solution.js';
import { solveVectors, summingTolerance } from './solve.js';

const MOST_CORRECTIONS = 8;
const FLUX_RESIDUAL = 1e-3;

/** Values at the nodes, patch by patch. */
export interface SurfaceField extends SurfaceNodes {
  /** Total, in Pa. */
  pressure: ComplexArray;
  /** Outward normal, in m/s. */
  velocity: ComplexArray;
}

/** p and q = ∂p/∂n, each times √weight. */
export interface Traces {
  pressure: ComplexArray;
  flux: ComplexArray;
}

export function surfaceFieldOf(
  { system, medium }: Scene,
  { pressure, flux }: Traces,
): SurfaceField {
  const nodes = addon().surfaceNodes(system.surface);
  const unscaled = (values: ComplexArray, re: number, im: number): ComplexArray =>
    complexArray(system.unknowns, (node) => {
      const root = Math.sqrt(nodes.weights[node]);
      return times(complexAt(values, node), { re: re / root, im: im / root });
    });
  // v = q / iωρ
  const velocity = unscaled(flux, 0, -1 / (system.wavenumber * medium.soundSpeed * medium.density));
  return { ...nodes, pressure: unscaled(pressure, 1, 0), velocity };
}

/** p = d σ and q = −c σ, beside any q that is prescribed. Not for the combined-field equation. */
export function directTraces({ system }: Scene, { density, flux }: Solution): Traces {
  const patchOf = patchOfNodes(system.patches.orders);
  const scaledBy = (key: 'c' | 'd'): ComplexArray =>
    complexArray(system.unknowns, (node) =>
      times(coefficientsAt(system.coefficients, patchOf[node])[key], complexAt(density, node)),
    );
  return {
    pressure: scaledBy('d'),
    flux: scaledBy('c').map((value, part) => (flux?.[part] ?? 0) - value),
  };
}

/**
 * On a body that is soft all over, q solves (½ + S′ − iηS) q = (∂/∂n − iη) p_incident. That is the
 * transpose of the factored equation but for its quadrature. Lends `use` the scene whose density is −q.
 */
export function withSoftFluxScene<Result>(scene: Scene, use: (scene: Scene) => Result): Result {
  const coefficients = transposedCoefficients(scene.system.coefficients);
  return withCoefficients(scene.system, coefficients, (equation) =>
    use({ ...scene, system: { ...scene.system, coefficients, equation }, isTransposed: true }),
  );
}

export function softTraces(density: ComplexArray): Traces {
  return { pressure: new Float64Array(density.length), flux: density.map((part) => -part) };
}

/** The transposed factors leave a few per cent of that density, which this removes. */
export function polished(scene: Scene, load: Load, density: ComplexArray): ComplexArray {
  const { system, team } = scene;
  const wanted = drivingOf(scene, load).rightHandSide;
  for (let correction = 0; correction < MOST_CORRECTIONS; correction++) {
    const excess = difference(
      addon().evaluateRows(
        system.equation,
        team,
        everyRow(system),
        density,
        summingTolerance(scene),
      ),
      wanted,
    );
    if (norm(excess) <= FLUX_RESIDUAL * norm(wanted)) break;
    density = difference(density, solveVectors(scene, excess));
  }
  return density;
}
