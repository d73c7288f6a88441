import { decibels } from '../contract/dataset.js';
import { portIndex } from '../contract/region-groups.js';
import { reading, type Observable } from './observable.js';

export const transmissionLoss: Observable<'transmissionLoss'> = {
  title: 'Transmission loss',
  keys: ['inlet', 'outlet'],
  inInterior: 'only',
  objection: ({ excitation, result }) =>
    result.inlet === result.outlet
      ? 'The inlet and the outlet must be two regions.'
      : excitation.kind !== 'vibration' && 'A transmission loss takes no source.',
  excitation: ({ inlet }) => ({
    kind: 'vibration',
    velocities: [{ region: inlet, velocity: { re: 1, im: 0 } }],
  }),

  declare({ body }, { result }) {
    const [inlet, outlet] = [result.inlet, result.outlet].map((name) => portIndex(body, name));
    return reading({ kind: 'transmission', ports: [inlet, outlet] }, ({ ratio, errors }) => ({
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
    }));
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
