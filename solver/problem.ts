import { modulus } from '../common/complex.js';
import type { Body } from '../geometry/mesh.js';
import {
  isFilling,
  isSheet,
  isSoft,
  allBoundaries,
  conditionsOf,
  soundOf,
  type Condition,
  type Filling,
} from './equation/conditions.js';
import { equivalentRadius, type FormulationName } from './physics/formulation.js';
import { wavenumberOf, type Settings } from './settings.js';
import { sheetError } from './accuracy/shape-error.js';
import { fillingOf } from './boundaries/fluid.js';

/** Fluids that differ from the medium by less than this count as the same. */
const LEAST_CONTRAST = 1e-4;

/** Of the medium's. A lighter fluid yields, and scatters strongly at any frequency. */
const GAS_DENSITY = 0.2;
/** Seen edge on, a sheet scatters only by its thickness, which is itself an error. */
const FAINTEST_PER_SHEET_ERROR = 30;

/** A study at one frequency, as the equation sees it. */
export interface Problem {
  wavenumber: number;
  medium: Filling;
  /** See `allBoundaries`. */
  conditions: Condition[];
  formulation: FormulationName;
  /**
   * The share of the density that the far field comes from. A rigid body far smaller than the
   * wavelength scatters only (ka)², as a difference of terms of size ka. A weak fluid scatters only
   * by its contrast, and its velocity must be right beside a pressure that is 1/ka times larger.
   */
  signalShare: number;
  /** What a body of the least contrast would scatter, near it and far away in metres. Both are 0 unless it may scatter nothing: a fluid, a sheet or a piece of a baffle. */
  faintest: { share: number; amplitude: number };
  /** The residual that the far field needs. */
  tolerance: number;
}

/** Refuses a region that the body lacks, and a frequency that a table does not cover. */
export function poseProblem(body: Body, settings: Settings): Problem {
  const { mesh, report } = body;
  const wavenumber = wavenumberOf(settings);
  const conditions = conditionsOf(settings, allBoundaries(settings, mesh.regionNames));
  // Where parts lie on each other, sound may be inside as well.
  const isAllSoft = conditions.every(isSoft) && !report.layers;
  const isCombined = isAllSoft && !settings.interior && !settings.baffle;
  const radius = equivalentRadius(report.area);
  const size = Math.min(wavenumber * radius, 1);
  const contrast = Math.max(
    ...conditions.map((condition) =>
      isFilling(condition)
        ? contrastOf(condition, wavenumber)
        : isSheet(condition)
          ? Math.min(modulus(condition), 1)
          : 1,
    ),
  );
  const hasMonopole = conditions.some(
    (condition) =>
      isSoft(condition) || (isFilling(condition) && modulus(condition.density) < GAS_DENSITY),
  );
  const weakness =
    conditions.some(isFilling) && !hasMonopole
      ? size * Math.min(30 * Math.max(contrast, LEAST_CONTRAST), 1)
      : 1;
  const signalShare = isAllSoft || settings.interior ? 1 : size * weakness;
  const faint = contrast < 1 || settings.baffle ? LEAST_CONTRAST : 0;
  return {
    wavenumber,
    medium: fillingOf(settings.medium, soundOf(settings)),
    conditions,
    formulation: isCombined ? 'combined-field' : 'burton-miller',
    signalShare,
    faintest: {
      share: faint * size,
      amplitude: Math.max(
        0.1 * faint * radius * size ** 2,
        FAINTEST_PER_SHEET_ERROR * sheetError(body, settings).amplitude,
      ),
    },
    tolerance: Math.max(settings.tolerance * signalShare, Math.min(settings.tolerance, 1e-11)),
  };
}

function contrastOf({ wavenumber, density }: Filling, outer: number): number {
  return (
    modulus({ ...density, re: density.re - 1 }) +
    modulus({ ...wavenumber, re: wavenumber.re - outer }) / outer
  );
}

/** The fluid of each domain. */
export function fillingsOf(
  { medium, conditions }: Pick<Problem, 'medium' | 'conditions'>,
  fillers: number[],
): Filling[] {
  return fillers.map((filler) => {
    const condition = conditions[filler];
    return condition && isFilling(condition) ? condition : medium;
  });
}
