// (½ + D − iηS) σ = −p_incident, for a body that is soft all over.
import { sum } from '../../geometry/measure.js';
import { coefficientsAt, ONE, packCoefficients, ZERO } from '../equation/coefficients.js';
import { layerWeight, type Formulation } from './formulation.js';

export const combinedField: Formulation = {
  isDirect: false,
  coefficients({ fillings, patches, nodes }) {
    const c = { re: 0, im: -layerWeight(fillings[0].wavenumber.re, sum(nodes.weights)) };
    return [
      packCoefficients(patches.orders.length, () => ({
        a: ONE,
        b: ZERO,
        c,
        d: ONE,
        jump: { re: 0.5, im: 0 },
      })),
    ];
  },
  finerCoefficients: (_, [factored], owners) => [
    packCoefficients(owners.length, (piece) => coefficientsAt(factored, owners[piece])),
  ],
};
