import { expect, it } from 'vitest';
import { complexArray, difference, polar } from '../../../common/complex.js';
import { moduli } from '../../../solver/check/value-errors.js';
import { Kriging } from '../../../solver/response/kriging.js';

/** Each of 12 receivers hears 20 ever weaker echoes, over 2 ms. */
const exact = (frequency) =>
  complexArray(12, (receiver) =>
    Array.from({ length: 20 }, (_, echo) =>
      polar(
        0.75 ** echo,
        2 * Math.PI * frequency * 1e-4 * (echo - 4 + 0.5 * Math.sin(receiver + 7 * echo)) +
          receiver * echo ** 2,
      ),
    ).reduce((a, b) => ({ re: a.re + b.re, im: a.im + b.im })),
  );

/** The largest error and the largest uncertainty, in the middle gaps. */
function interpolate(step) {
  const samples = Array.from({ length: 18 }, (_, index) => {
    const at = 3000 + step * (index + 0.1 * Math.sin(index ** 2));
    const values = exact(at).map(
      (part, place) => part + 1e-3 * Math.sin((place + 24 * index) ** 2),
    );
    return { at, values, scales: new Float64Array(12).fill(1) };
  });
  const fit = Kriging.fitted(samples, 1e-3);
  const known = samples.map(({ values }) => values);
  const tried = [7.5, 8.5, 9.5].map((place) => {
    const { values, uncertainties } = fit.predict(3000 + step * place, known);
    return { errors: moduli(difference(values, exact(3000 + step * place))), uncertainties };
  });
  const largest = (key) => Math.max(...tried.flatMap((each) => [...each[key]]));
  return { error: largest('errors'), uncertainty: largest('uncertainties') };
}

it('recovers many echoes from 1.5 times the samples that their spread needs', () => {
  expect(interpolate(330).error).toBeLessThan(5e-3);
});

it.each([200, 330, 500, 700, 1500])('knows its error with steps of %d Hz', (step) => {
  const { error, uncertainty } = interpolate(step);
  // A result adds the samples' own error, which is 1e-3 here.
  expect(Math.hypot(uncertainty, 1e-3)).toBeGreaterThan(error / 2);
  expect(uncertainty).toBeLessThan(5 * error);
});
