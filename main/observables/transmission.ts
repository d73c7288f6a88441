import { decibels } from '../contract/dataset.js';
import { portIndex } from '../contract/region-groups.js';
import type { Observable } from './observable.js';

export const transmissionLoss: Observable<'transmissionLoss'> = {
  async measure(factorization, { result }, options) {
    const [inlet, outlet] = [result.inlet, result.outlet].map((name) =>
      portIndex(factorization.body, name),
    );
    const { ratio, errors, outcome, warnings } = await factorization.transmission(
      [inlet, outlet],
      options,
    );
    return {
      axes: [],
      quantities: [
        {
          name: 'transmission',
          unit: '',
          isComplex: true,
          values: Float64Array.of(ratio.re, ratio.im),
          errors,
        },
      ],
      outcome,
      warnings,
    };
  },
  present(dataset) {
    const gain = decibels(dataset.quantities[0], 'transmission_loss', 1);
    return {
      ...dataset,
      quantities: [
        { ...gain, values: gain.values.map((level) => 0 - level) },
        dataset.quantities[0],
      ],
    };
  },
};
