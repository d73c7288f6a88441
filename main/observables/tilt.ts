import { distance } from '../../geometry/vector.js';
import { wavenumberOf } from '../../solver/settings.js';
import { decibels, modulusAt, single } from '../contract/dataset.js';
import { farFieldReading } from './far-field.js';
import { andThen, type Observable } from './observable.js';

/** In standard deviations. */
const REACH = 4;

/** The head is toward the axis, or else +x, and the back toward +z. The sonar is above, and head up is positive. */
export const tiltMean: Observable<'tiltMean'> = {
  title: 'Mean echo over tilt',
  keys: ['mean', 'deviation'],
  optionalKeys: ['axis'],
  objection: ({ excitation, result }) =>
    excitation.kind !== 'monostatic'
      ? 'A mean over tilt is that of the monostatic echo.'
      : !!result.axis?.elevation &&
        'The axis of a tilt is level: give only the azimuth of the head.',
  excitation: () => ({ kind: 'monostatic' }),

  declare(problem, question) {
    const { mean, deviation, axis } = question.result;
    const { min, max } = problem.body.report.bounds;
    // |f|² has no harmonic above 2kL, and the trapezoid rule is exact up to 2π over its step.
    const harmonics = 2 * wavenumberOf(problem.settings) * distance(min, max) + 10;
    const step = Math.min(deviation / 2, 180 / harmonics);
    const count = Math.ceil((REACH * deviation) / step);
    const offsets = Array.from({ length: 2 * count + 1 }, (_, at) => (at - count) * step);
    const receivers = {
      azimuths: [axis?.azimuth ?? 0],
      elevations: offsets.map((offset) => 90 - mean - offset),
    };
    const weights = offsets.map((offset) => Math.exp(-0.5 * (offset / deviation) ** 2));
    const meanOf = (valueAt: (row: number) => number): number =>
      weights.reduce((sum, weight, row) => sum + weight * valueAt(row), 0) /
      weights.reduce((a, b) => a + b);
    return andThen(farFieldReading(problem, question, { receivers }), (measured) => {
      const [echo] = measured.quantities;
      const { errors } = echo;
      const section = meanOf((row) => modulusAt(echo, row) ** 2);
      const error = errors && meanOf((row) => 2 * modulusAt(echo, row) * errors[row]);
      const quantities = [single('mean_backscattering_cross_section', 'm²', section, error)];
      return { ...measured, axes: [], quantities };
    });
  },
  present(dataset) {
    const [section] = dataset.quantities;
    return { ...dataset, quantities: [section, decibels(section, 'mean_target_strength', 1, 10)] };
  },
};
