// Surfaces that sound passes through. The first of their two patches has the pressure p as its
// unknown, and the second has ℓρ̄v, where v = (∂p/∂n)/ρ is the same on both sides.
import { modulus, scaled } from '../../common/complex.js';
import { DisjointSets } from '../../geometry/disjoint-sets.js';
import { NOTHING, ONE, ZERO, type Coefficients } from '../equation/coefficients.js';
import type { Filling } from '../equation/conditions.js';
import { sideOf, type Arrangement } from '../layout/arrangement.js';
import type { Couplings } from './couplings.js';
import { equivalentRadius, type Physics } from './formulation.js';

/** Beyond this ratio of densities, Müller's rows nearly fail at interior resonances. */
const WEAKEST_RATIO = 5;

export function withWeakZones(arrangement: Arrangement, fillings: Filling[]): Arrangement {
  const densityIn = (space: number): number => modulus(fillings[arrangement.spaces[space]].density);
  const zones = arrangement.zones.map((zone) =>
    zone.back === undefined || zone.isFlush
      ? zone
      : {
          ...zone,
          isWeak:
            Math.abs(Math.log(densityIn(zone.front) / densityIn(zone.back))) <=
            Math.log(WEAKEST_RATIO),
        },
  );
  return { ...arrangement, zones };
}

/**
 * A weak interface has Müller's rows, which add up the fields of both fluids, and then their normal
 * derivatives. The singular parts cancel, and so does all but the contrast. That needs every weak
 * fluid of a nest in every row. A strong interface has a row for each side alone: the lighter
 * fluid's for p, as on a rigid wall, and the heavier one's for v, as on a soft wall.
 */
export function interfaceCoefficients(
  { fillings, arrangement, patches }: Physics,
  couplings: Couplings,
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
    const column = zone.isSecond
      ? { c: scaled(fillings[domain].density, -side / (density * length)), d: ZERO }
      : { c: ZERO, d: scaled(ONE, side) };
    if (zone.isWeak) {
      if (nests.find(domain) !== nests.find(front)) return NOTHING;
      return {
        ...column,
        a: zone.isSecond ? ZERO : minusOne,
        b: zone.isSecond ? scaled(ONE, -length) : ZERO,
      };
    }
    const [heavy, light] = ahead >= behind ? [front, back] : [back, front];
    if (domain !== (zone.isSecond ? heavy : light)) return { ...column, a: ZERO, b: ZERO };
    // The inside of a light fluid needs no α, and neither does the front of a baffle.
    return {
      ...column,
      a: minusOne,
      b: side < 0 && !zone.isSecond ? ZERO : couplings.rowSlope(patch, side),
    };
  };
}
