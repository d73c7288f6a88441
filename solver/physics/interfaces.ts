// Surfaces that sound passes through. The first of their two patches has the pressure p at
// their front as its unknown, and the second has a multiple of v, which is (∂p/∂n)/ρ and the same on both sides.
import { modulus, quotient, scaled, times } from '../../common/complex.js';
import { DisjointSets } from '../../geometry/disjoint-sets.js';
import { NOTHING, ONE, ZERO, type Coefficients } from '../equation/coefficients.js';
import { isSheet, transferOf, type Condition, type Filling } from '../equation/conditions.js';
import { sideOf, type Arrangement, type Zone } from '../layout/arrangement.js';
import type { Couplings } from './couplings.js';
import { equivalentRadius, type Physics } from './formulation.js';

/** Beyond this ratio of densities, Müller's rows nearly fail at interior resonances. */
const WEAKEST_RATIO = 5;

/** Faces that hang together are weak only if all are. So the opening of a box is not, and no kernel crosses its walls. */
export function withWeakZones(
  arrangement: Arrangement,
  fillings: Filling[],
  conditions: Condition[],
): Arrangement {
  const densityIn = (space: number): number => modulus(fillings[arrangement.spaces[space]].density);
  const isAlike = ({ front, back, region }: Zone): boolean =>
    back !== undefined &&
    modulus(transferOf(conditions[region])) === 0 &&
    Math.abs(Math.log(densityIn(front) / densityIn(back))) <= Math.log(WEAKEST_RATIO);
  const strong = new Set(
    arrangement.zones.flatMap((zone) => (zone.isGhost || isAlike(zone) ? [] : (zone.joint ?? []))),
  );
  const zones = arrangement.zones.map((zone) =>
    zone.back === undefined || zone.isFlush
      ? zone
      : { ...zone, isWeak: isAlike(zone) && !strong.has(zone.joint ?? -1) },
  );
  return { ...arrangement, zones };
}

/**
 * A weak interface has Müller's rows, which add up the fields of both fluids, and then their normal
 * derivatives. The singular parts cancel, and so does all but the contrast. That needs every weak
 * fluid of a nest in every row. A strong interface has a row for each side alone: the lighter
 * fluid's for p, as on a rigid wall, and the heavier one's for v, as on a soft wall. Behind a sheet
 * the pressure is p + ζv/ik, so there v has the row of the back, as on a wall of that impedance.
 */
export function interfaceCoefficients(
  { fillings, arrangement, patches }: Physics,
  couplings: Couplings,
  conditions: Condition[],
): (patch: number, domain: number) => Omit<Coefficients, 'jump'> {
  const { zones, spaces } = arrangement;
  const nests = new DisjointSets(fillings.length);
  for (const { front, back = front, isWeak } of zones)
    if (isWeak) nests.join(spaces[front], spaces[back]);
  const minusOne = scaled(ONE, -1);
  return (patch, domain) => {
    const zone = zones[patches.regions[patch]];
    const [front, back] = [spaces[zone.front], spaces[zone.back ?? zone.front]];
    const side = Math.sign(sideOf(arrangement, zone, domain));
    const [ahead, behind] = [front, back].map((each) => modulus(fillings[each].density));
    const length = Math.min(
      zone.isWeak ? equivalentRadius(couplings.area / 2) : couplings.spacing,
      1 / modulus(fillings[front].wavenumber),
    );
    const density = zone.isWeak ? (ahead + behind) / 2 : Math.max(ahead, behind);
    const fall = quotient(transferOf(conditions[zone.region]), {
      re: 0,
      im: fillings[0].wavenumber.re,
    });
    const velocity = 1 / (density * length + modulus(fall));
    const column = zone.isSecond
      ? {
          c: scaled(fillings[domain].density, -side * velocity),
          d: side < 0 ? scaled(fall, -velocity) : ZERO,
        }
      : { c: ZERO, d: scaled(ONE, side) };
    if (zone.isWeak) {
      if (nests.find(domain) !== nests.find(front)) return NOTHING;
      return {
        ...column,
        a: zone.isSecond ? ZERO : minusOne,
        b: zone.isSecond ? scaled(ONE, -length) : ZERO,
      };
    }
    const [heavy, light] = ahead >= behind && modulus(fall) === 0 ? [front, back] : [back, front];
    if (domain !== (zone.isSecond ? heavy : light)) return { ...column, a: ZERO, b: ZERO };
    // The inside of a light fluid needs no α, and neither does the front of a baffle.
    return {
      ...column,
      a: minusOne,
      b: side < 0 && !zone.isSecond ? ZERO : couplings.rowSlope(patch, side),
    };
  };
}

/** Of Burton and Miller's |α|. It gives the rows of a free sheet a diagonal of about 1. */
const FREE_ROW_SCALE = 3;

/**
 * A sheet with one space on both sides. Its unknown μ is the pressure at its front less that at its
 * back, its field is Dμ, and its row says that ∂p/∂n = −ikρμ/ζ. A rigid wall has an infinite ζ.
 */
export function freeCoefficients(
  { fillings }: Physics,
  couplings: Couplings,
  patch: number,
  domain: number,
  condition: Condition,
): Coefficients {
  const length = FREE_ROW_SCALE * couplings.lengthAt(patch);
  if (!isSheet(condition)) return { ...NOTHING, b: scaled(ONE, -length), d: ONE };
  if (modulus(condition) === 0) return { ...NOTHING, jump: ONE };
  const admittance = quotient(
    times(fillings[domain].density, { re: 0, im: fillings[0].wavenumber.re }),
    condition,
  );
  const slope = -length / (1 + length * modulus(admittance));
  return { ...NOTHING, b: scaled(ONE, slope), d: ONE, jump: scaled(admittance, slope) };
}
