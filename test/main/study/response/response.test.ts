// The choice of frequencies, on responses that are known in closed form.
import { expect, it } from 'vitest';
import { polar, quotient, times } from '../../../../common/complex.js';
import { coordinateValues, frequencyAxis } from '../../../../main/contract/dataset.js';
import { frequencyRangeText } from '../../../../main/contract/frequency-range.js';
import { media } from '../../../../main/contract/media.js';
import { farFieldValues } from '../../../../main/observables/far-field.js';
import { memoryStore } from '../../../../main/study/response/frames.js';
import { Plan } from '../../../../main/study/plan.js';
import { stacked } from '../../../../main/observables/result.js';
import { settingsAt } from '../../../support/settings.js';

const receivers = { azimuths: [0], elevations: [0] };
const question = {
  excitation: { kind: 'vibration', velocities: [{ velocity: { re: 1, im: 0 } }] },
  result: { kind: 'levels', receivers },
  convention: 'physics',
};
const settings = settingsAt(1, 'rigid', { medium: media.air });

/** A pipe 0.5 m long at x = 3 m, with the radiation damping of its mouth. */
function pipe(frequency: number) {
  const k = (2 * Math.PI * frequency) / 343;
  const mouth = { re: Math.cos(0.5 * k), im: -((0.02 * k) ** 2 / 4) * Math.sin(0.5 * k) };
  return times(quotient({ re: 0, im: -k }, mouth), polar(1, -3 * k));
}

function respond(exact, range: string, more = {}, frames = new Map()) {
  const frequencies = frequencyRangeText.parse(range);
  const plan = new Plan(
    { settings, frequencies, questions: [question], ...more },
    { min: [2.6, 0, 0], max: [3.1, 0.04, 0.04] },
    memoryStore(frames),
  ).resume();
  for (let next = plan.next(); next.length > 0; next = plan.next()) {
    for (const frequency of next) {
      const { re, im } = times(exact(frequency), {
        re: 1 + 1e-4 * Math.sin(frequency ** 2),
        im: 0,
      });
      const { axes, quantities } = farFieldValues(
        'none',
        receivers,
        Float64Array.of(re, im),
        Float64Array.of(1e-3 * Math.hypot(re, im)),
      );
      const check = { errorEstimate: 1e-3, accuracy: 0.01, isCorrected: true };
      plan.add(frequency, {
        datasets: [
          {
            kind: 'levels',
            axes: [frequencyAxis([frequency]), axes[1]],
            quantities,
            convention: 'physics',
            referencePressure: 2e-5,
            check,
            warnings: [],
          },
        ],
      });
    }
  }
  return { plan, frequencies, dataset: stacked(plan.results()[0]), frames };
}

it('finds every sharp resonance from few frequencies, and states its error', () => {
  const { plan, frequencies, dataset } = respond(pipe, '50:2000:1');
  expect(plan.solved.length).toBeLessThan(60);
  const [{ values, errors }] = dataset.quantities;
  const marks = coordinateValues(dataset, 'interpolated');
  frequencies.forEach((frequency, at) => {
    const { re, im } = pipe(frequency);
    const miss = Math.hypot(values[2 * at] - re, values[2 * at + 1] - im);
    expect(miss / Math.hypot(re, im)).toBeLessThan(0.01);
    expect(errors[at]).toBeGreaterThan(miss / 3);
    expect(marks[at]).toBe(Number(!plan.solved.includes(frequency)));
  });
});

it('names a resonance that the frequencies step over', () => {
  expect(respond(pipe, '50:600:10').plan.notes().join()).toMatch(/resonance at 171\.\d+ Hz/);
});

it('extends a response without solving a frequency twice, and solves them all on request', () => {
  const { frames } = respond(pipe, '50:600:5');
  const before = [...frames];
  const { plan } = respond(pipe, '50:900:2.5', {}, frames);
  expect(plan.solved.length).toBeLessThan(before.length + 25);
  for (const [frequency, frame] of before) expect(frames.get(frequency)).toBe(frame);
  expect(respond(pipe, '50:600:5', { everyFrequency: true }).plan.solved).toHaveLength(111);
});

it('gives energy means over the bands of IEC 61260, a narrow peak included', () => {
  const { dataset } = respond(pipe, '400:630:10', { bands: 3 });
  expect(
    Array.from(coordinateValues(dataset, 'frequency'), (middle) => Number(middle.toPrecision(5))),
  ).toEqual([398.11, 501.19, 630.96]);
  coordinateValues(dataset, 'frequency').forEach((middle, band) => {
    const [low, high] = [middle / 10 ** 0.05, middle * 10 ** 0.05];
    let energy = 0;
    for (let at = 0.5; at < 20_000; at++)
      energy +=
        Math.hypot(...Object.values(pipe(low + ((high - low) * at) / 20_000))) ** 2 / 20_000;
    expect(Math.abs(dataset.quantities[0].values[band] / Math.sqrt(energy) - 1)).toBeLessThan(0.01);
  });
});
