import { isCombinedField } from '../equation/formulation.js';
import { logDeterminant } from '../factor/factors.js';
import type { Solver } from '../field/solve.js';
import { interiorPoints } from '../mesh/interior-points.js';
import type { Body } from '../mesh/mesh.js';
import { FAR_FIELD_TARGET, type Accuracy, type Verification } from '../report.js';
import { wavenumberOf, type Settings } from '../settings.js';
import { interiorSourceError, paperErrors } from './interior-sources.js';
import { nullFieldError } from './null-field.js';
import { measureResidual, probeDensity } from './residual.js';

const INTERIOR_POINTS = 50;
const DEEPEST_IN_WAVELENGTHS = 0.3;

/** The relative error of the far field, from the discretization and the compression. */
export function estimateError(solver: Solver, interior: Float64Array): number {
  const { coefficients, patches } = solver.system;
  const smoothError = isCombinedField(coefficients)
    ? interiorSourceError(solver, interior)
    : nullFieldError(solver, probeDensity(solver), interior);
  return Math.hypot(smoothError, patches.edgeError);
}

export function judgeAccuracy(
  residual: number,
  errorEstimate: number,
  settings: Settings,
): Accuracy {
  if (!Number.isFinite(residual + errorEstimate)) {
    throw new Error('The factorization gives results that are not finite.');
  }
  return { residual, errorEstimate, warnings: warningsFor(residual, errorEstimate, settings) };
}

/** Deeper points would not see the waves that run along the surface, where most of the error is. */
export function testPoints(body: Body, settings: Settings): Float64Array {
  const wavelength = (2 * Math.PI) / wavenumberOf(settings);
  return interiorPoints(body.mesh, INTERIOR_POINTS, DEEPEST_IN_WAVELENGTHS * wavelength);
}

export function verify(solver: Solver, body: Body, settings: Settings): Verification {
  const interior = testPoints(body, settings);
  return {
    ...judgeAccuracy(measureResidual(solver), estimateError(solver, interior), settings),
    logDeterminant: logDeterminant(solver.factors),
    ...(isCombinedField(solver.system.coefficients) &&
      paperErrors(solver, body, interiorPoints(body.mesh, INTERIOR_POINTS))),
  };
}

function warningsFor(residual: number, errorEstimate: number, { tolerance }: Settings): string[] {
  const warnings: string[] = [];
  if (residual > tolerance) {
    warnings.push(
      `The residual of ${residual.toExponential(1)} misses the tolerance of ${tolerance.toExponential()}.`,
    );
  }
  if (errorEstimate > FAR_FIELD_TARGET) {
    const remedy =
      residual > errorEstimate / 4
        ? 'Tighten the tolerance'
        : 'Raise the points per wavelength or the order';
    const percent = Number((100 * errorEstimate).toPrecision(2));
    warnings.push(
      `The far field may be wrong by about ${percent} %, above the 1 % target. ${remedy}.`,
    );
  }
  return warnings;
}
