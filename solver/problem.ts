import type { Body } from '../geometry/mesh.js';
import { regionConditions } from './equation/conditions.js';
import { equivalentRadius, type FormulationName, type Physics } from './physics/formulation.js';
import { wavenumberOf, type Settings } from './settings.js';

/** A study at one frequency, as the equation sees it. */
export interface Problem extends Physics {
  formulation: FormulationName;
  /**
   * The share of the density that the far field comes from. A rigid body far smaller than the
   * wavelength scatters only (ka)², as a difference of terms of size ka.
   */
  signalShare: number;
  /** The residual that the far field needs. */
  tolerance: number;
}

/** Refuses a region that the body lacks, and a frequency that a table does not cover. */
export function poseProblem({ mesh, report }: Body, settings: Settings): Problem {
  const wavenumber = wavenumberOf(settings);
  const conditions = regionConditions(settings, mesh.regionNames);
  const isSoft = conditions.every((condition) => condition === 'soft');
  const signalShare = isSoft ? 1 : Math.min(wavenumber * equivalentRadius(report.area), 1);
  return {
    wavenumber,
    conditions,
    formulation: isSoft ? 'combined-field' : 'burton-miller',
    signalShare,
    tolerance: Math.max(settings.tolerance * signalShare, Math.min(settings.tolerance, 1e-11)),
  };
}
