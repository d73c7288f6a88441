import type { DomainKernel, QuadraturePlan } from '../../native/addon.js';
import type { Arrangement } from '../layout/arrangement.js';
import type { FormulationName } from '../physics/formulation.js';
import type { Patches } from '../surface/patches.js';
import type { Filling } from './conditions.js';

export type Domain = DomainKernel & Filling;

/** All that fixes the matrix. A project keeps it, so that its factors outlive a change of defaults. */
export interface SystemDefinition {
  /** Their regions are the arrangement's zones. */
  patches: Patches;
  arrangement: Arrangement;
  /** The wavenumber of the medium. */
  wavenumber: number;
  formulation: FormulationName;
  domains: Domain[];
  plans: QuadraturePlan[];
}

/** The domain that a patch's normal points into. Its coefficients there give the surface's own p and q. */
export function frontOf(
  { domains, patches, arrangement: { zones, spaces } }: SystemDefinition,
  patch: number,
): Domain {
  return domains[spaces[zones[patches.regions[patch]].front]];
}
