// The boundary layers of a rigid wall, after Berggren, Bernland and Noreland (2018):
//     ∂p/∂n = ½(1 + i) (δ_V Δ_T p − (γ − 1) δ_T k² p)
// The thermal term is an admittance. The viscous one is the unknown of a second patch, whose row
// ties it to the pressure on that patch and its neighbours: see equation/viscous-rows.ts.
import { modulus, polar, scaled, times, type Complex } from '../../common/complex.js';
import { NOTHING, ONE, type Coefficients } from '../equation/coefficients.js';
import type { Filling } from '../equation/conditions.js';
import type { Couplings } from './couplings.js';
import { equivalentRadius } from './formulation.js';

/**
 * In node spacings. The second unknown is this length times the viscous part of ∂p/∂n. With more it
 * swamps the pressure in thin strips, and with less the factors drop its couplings.
 */
const VISCOUS_LENGTH = 0.15;

/** The c of the first patch, whose d is 1. */
export function thermalAdmittance({ wavenumber, layers }: Filling): Complex {
  return times(scaled({ re: 1, im: 1 }, (layers?.thermal ?? 0) / 2), times(wavenumber, wavenumber));
}

/** Its unknown is |½(1 + i)| δ_V Δ_T p over |c|. */
export function viscousCoefficients({ wavenumber }: Filling, couplings: Couplings): Coefficients {
  const length = Math.min(
    VISCOUS_LENGTH * couplings.spacing,
    equivalentRadius(couplings.area / 2),
    1 / modulus(wavenumber),
  );
  return { ...NOTHING, c: polar(-1 / length, Math.PI / 4), jump: ONE };
}
