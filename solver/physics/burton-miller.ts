// The direct equations. Each fluid's field, with its incident sound, vanishes outside that fluid, and
// each row says so just outside a patch. On a wall that is Burton and Miller's equation:
//     ½p − Dp + Sq + α(½q − Hp + S′q) = p_incident + α ∂p_incident/∂n
import { modulus, polar, quotient, scaled } from '../../common/complex.js';
import {
  coefficientsAt,
  NOTHING,
  ONE,
  packCoefficients,
  withJump,
  ZERO,
  type Coefficients,
} from '../equation/coefficients.js';
import { isImpedance, isSoft, type Condition } from '../equation/conditions.js';
import { isDoubled, sideOf } from '../layout/arrangement.js';
import { Couplings } from './couplings.js';
import { layerWeight, type Formulation, type Physics } from './formulation.js';
import { freeCoefficients, interfaceCoefficients } from './interfaces.js';
import { thermalAdmittance, viscousCoefficients } from './wall-losses.js';

const NEARLY_ZERO_IMPEDANCE = 0.01;

export const burtonMiller: Formulation = {
  isDirect: true,

  coefficients(physics, conditions) {
    const { fillings, arrangement, patches } = physics;
    const couplings = new Couplings(physics);
    const ofInterface = interfaceCoefficients(physics, couplings, conditions);
    return fillings.map((_, domain) =>
      packCoefficients(patches.orders.length, (patch) => {
        const zone = arrangement.zones[patches.regions[patch]];
        const side = sideOf(arrangement, zone, domain);
        if (zone.back !== undefined) return withJump(ofInterface(patch, domain), side);
        if (arrangement.spaces[zone.front] !== domain) return NOTHING;
        const condition = conditions[zone.region];
        if (zone.isFree) return freeCoefficients(physics, couplings, patch, domain, condition);
        return zone.isSecond
          ? viscousCoefficients(fillings[domain], couplings)
          : withJump(onWall(physics, couplings, patch, domain, condition), side);
      }),
    );
  },

  /** They keep c and d, and get the α that suits their own spacing. */
  finerCoefficients(physics, factored, owners) {
    const { fillings, arrangement, patches } = physics;
    const couplings = new Couplings(physics);
    return factored.map((coefficients, domain) =>
      packCoefficients(owners.length, (piece) => {
        const own = coefficientsAt(coefficients, owners[piece]);
        const zone = arrangement.zones[patches.regions[piece]];
        const isNearlySoft =
          zone.back === undefined &&
          fillings[0].wavenumber.re * modulus(own.d) < NEARLY_ZERO_IMPEDANCE * modulus(own.c);
        if (isNearlySoft || zone.isWeak || zone.isFree || modulus(own.b) === 0) return own;
        const side = sideOf(arrangement, zone, domain);
        return withJump(
          {
            ...own,
            b: couplings.rowSlope(piece, side, couplings.finerLengthAt(piece, modulus(own.b))),
          },
          side,
        );
      }),
    );
  },
};

/** The surface pressure and its normal derivative are p = d σ and q = −c σ. */
function onWall(
  { fillings, arrangement, patches }: Physics,
  couplings: Couplings,
  patch: number,
  domain: number,
  condition: Condition,
): Omit<Coefficients, 'jump'> {
  const wavenumber = fillings[0].wavenumber.re;
  const eta = layerWeight(fillings[domain].wavenumber.re, couplings.area);
  // In the baffle there is nothing behind a patch, and its image cancels its double layer.
  const { isFlush } = arrangement.zones[patches.regions[patch]];
  const row = (length: number): Pick<Coefficients, 'a' | 'b'> => ({
    a: scaled(ONE, -1),
    b: isFlush ? ZERO : couplings.rowSlope(patch, 1, length),
  });
  if (isSoft(condition))
    return {
      ...row(1 / eta),
      c: polar(isFlush ? 1 / couplings.spacing : eta, Math.PI - couplings.phaseAt(patch)),
      d: ZERO,
    };
  if (!isImpedance(condition)) {
    const hasLosses = isDoubled(arrangement.zones, patches.regions[patch]);
    const c = hasLosses ? thermalAdmittance(fillings[domain]) : ZERO;
    return { ...row(couplings.lengthAt(patch)), c, d: ONE };
  }
  // q = −ikp/ζ, scaled for a diagonal of about ½. Near ζ = 0, H no longer counts and α can grow.
  const impedance = quotient(condition, fillings[domain].density);
  const length = Math.max(
    couplings.lengthAt(patch),
    modulus(impedance) < NEARLY_ZERO_IMPEDANCE && !isFlush ? 1 / eta : 0,
  );
  const scale = 1 / (modulus(impedance) + wavenumber * length);
  return { ...row(length), c: { re: 0, im: scale * wavenumber }, d: scaled(impedance, scale) };
}
