import { logDeterminant } from '../factor/factors.js';
import type { Solver } from '../field/solve.js';
import { interiorPoints } from '../../geometry/interior-points.js';
import type { Body } from '../../geometry/mesh.js';
import { percentText, type Accuracy, type Verification } from '../report.js';
import { accuracyOf, hasOwnTolerance, isCorrected, type Settings } from '../settings.js';
import { formulationOf } from '../physics/formulations.js';
import { paperErrors } from './interior-sources.js';
import { layoutOf } from '../layout/layout.js';

const INTERIOR_POINTS = 50;

export function judgeAccuracy(
  residual: number,
  errorEstimate: number,
  settings: Settings,
): Accuracy {
  if (!Number.isFinite(residual + errorEstimate)) {
    throw new Error('The factorization gives results that are not finite.');
  }
  const { tolerance } = settings;
  const warnings: string[] = [];
  if (residual > tolerance && hasOwnTolerance(settings)) {
    warnings.push(
      `The residual of ${residual.toExponential(1)} misses the tolerance of ${tolerance.toExponential()}.`,
    );
  }
  // Otherwise each answer is corrected, and has its own warning if that fails.
  if (errorEstimate > accuracyOf(settings) && !isCorrected(settings)) {
    const remedy =
      residual > errorEstimate / 4
        ? 'Tighten the tolerance'
        : 'Raise the points per wavelength or the order';
    warnings.push(
      `The far field may be wrong by about ${percentText(errorEstimate)}, above the ${percentText(accuracyOf(settings))} target. ${remedy}.`,
    );
  }
  return { residual, errorEstimate, warnings };
}

/** The residual and the error estimate are those of the probing waves. */
export function verify(
  solver: Solver,
  body: Body,
  settings: Settings,
  residual: number,
  errorEstimate: number,
): Verification {
  return {
    ...judgeAccuracy(residual, errorEstimate, settings),
    logDeterminant: logDeterminant(solver.factors),
    ...(!formulationOf(solver.system).isDirect &&
      !solver.system.part &&
      solver.system.arrangement.walls.length === 0 &&
      paperErrors(
        solver,
        body,
        interiorPoints(layoutOf(body, settings).body.mesh, INTERIOR_POINTS),
      )),
  };
}
