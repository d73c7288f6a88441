// (½ + D − iηS) σ = −p_incident, for a body that is soft all over.
import { sum } from '../../geometry/measure.js';
import { coefficientsAt, ONE, packCoefficients, ZERO } from '../equation/coefficients.js';
import { layerWeight, type Formulation } from './formulation.js';

export const combinedField: Formulation = {
  isDirect: false,
  coefficients({ wavenumber }, { orders }, { weights }) {
    const c = { re: 0, im: -layerWeight(wavenumber, sum(weights)) };
    return packCoefficients(orders.length, () => ({
      a: ONE,
      b: ZERO,
      c,
      d: ONE,
      jump: { re: 0.5, im: 0 },
    }));
  },
  finerCoefficients: ({ coefficients }, { owners }) =>
    packCoefficients(owners.length, (piece) => coefficientsAt(coefficients, owners[piece])),
};
