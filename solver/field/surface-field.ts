import { addon, type ComplexArray, type SurfaceNodes } from '../../native/addon.js';
import { complexArray, complexAt, difference, norm, times } from '../complex.js';
import {
  coefficientsAt,
  isCombinedField,
  transposedCoefficients,
} from '../equation/formulation.js';
import { withCoefficients } from '../equation/system.js';
import { patchOfNodes } from '../surface/patches.js';
import type { Excitation } from './excitation.js';
import {
  everyRow,
  incidentRightHandSide,
  solveFor,
  type Scene,
  type Solution,
} from './solution.js';
import { solveTransposedVectors, summingTolerance } from './solve.js';

const MOST_CORRECTIONS = 8;
const FLUX_RESIDUAL = 1e-3;

/** Values at the nodes, patch by patch. */
export interface SurfaceField extends SurfaceNodes {
  /** Total, in Pa. */
  pressure: ComplexArray;
  /** Outward normal, in m/s. */
  velocity: ComplexArray;
  warnings: string[];
}

/** p and q = ∂p/∂n, each times √weight. */
export interface Traces {
  pressure: ComplexArray;
  flux: ComplexArray;
}

export function surfaceField(
  scene: Scene,
  excitation: Excitation,
  isQuick = false,
  solution = solveFor(scene, excitation),
): SurfaceField {
  const { system, medium } = scene;
  const warnings = [...solution.warnings];
  const { pressure, flux } =
    isCombinedField(system.coefficients) && excitation.kind !== 'vibration'
      ? {
          pressure: new Float64Array(2 * system.unknowns),
          flux: softFlux(scene, excitation, isQuick, warnings),
        }
      : directTraces(scene, solution);
  const nodes = addon().surfaceNodes(system.surface);
  const unscaled = (values: ComplexArray, re: number, im: number): ComplexArray =>
    complexArray(system.unknowns, (node) => {
      const root = Math.sqrt(nodes.weights[node]);
      return times(complexAt(values, node), { re: re / root, im: im / root });
    });
  // v = q / iωρ
  const velocity = unscaled(flux, 0, -1 / (system.wavenumber * medium.soundSpeed * medium.density));
  return { ...nodes, pressure: unscaled(pressure, 1, 0), velocity, warnings };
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
 * Solves (½ + S′ − iηS) q = (∂/∂n − iη) p_incident. That is the transpose of the factored equation
 * but for its quadrature, which leaves a few per cent that corrections remove.
 */
function softFlux(
  scene: Scene,
  excitation: Exclude<Excitation, { kind: 'vibration' }>,
  isQuick: boolean,
  warnings: string[],
): ComplexArray {
  const { system, team } = scene;
  const coefficients = transposedCoefficients(system.coefficients);
  return withCoefficients(system, coefficients, (equation) => {
    const wanted = incidentRightHandSide(
      scene,
      { ...system, coefficients, equation },
      excitation,
    ).map((part) => -part);
    let flux = solveTransposedVectors(scene, wanted);
    if (isQuick) return flux;
    for (let correction = 0; ; correction++) {
      const excess = difference(
        addon().evaluateRows(equation, team, everyRow(system), flux, summingTolerance(scene)),
        wanted,
      );
      const residual = norm(excess) / norm(wanted);
      if (residual <= FLUX_RESIDUAL) return flux;
      if (correction === MOST_CORRECTIONS) {
        warnings.push(`The surface velocity has a residual of ${residual.toExponential(1)}.`);
        return flux;
      }
      flux = difference(flux, solveTransposedVectors(scene, excess));
    }
  });
}
