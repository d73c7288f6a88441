// Pulses through responses whose echoes in time are sums of delayed copies.
import { expect, it } from 'vitest';
import { polar, quotient } from '../../../common/complex.js';
import { coordinateValues, quantityOf } from '../../../main/contract/dataset.js';
import { farFieldValues } from '../../../main/observables/far-field.js';
import { pointAxis } from '../../../main/observables/pressure.js';
import { signalAt } from '../../../main/observables/signal.js';
import { closedFormStudy } from '../../support/closed-form-study.js';

const SPEED = 343;
const tone = { start: 1000, duration: 0.0025 };
const small = { min: [-0.02, -0.02, -0.02], max: [0.02, 0.02, 0.02] };
const vibration = { kind: 'vibration', velocities: [{ velocity: { re: 1, im: 0 } }] };
const one = { re: 1, im: 0 };

/** Each copy is a size and a path in metres. */
type Copy = [number, number];

function responseOf(copies: Copy[], k: number) {
  const parts = copies.map(([size, path]) => polar(size, k * path));
  return parts.reduce((a, b) => ({ re: a.re + b.re, im: a.im + b.im }));
}

/** Every sample is within its stated error, which is within the accuracy, and no echo is cut off. */
function expectInTime(dataset, name: string, exact: (time: number) => number) {
  const { values, errors } = quantityOf(dataset, name);
  const times = coordinateValues(dataset, 'time');
  const peak = Math.max(...times.map((time) => Math.abs(exact(time))));
  const miss = Math.max(...times.map((time, at) => Math.abs(values[at] - exact(time))));
  expect(miss).toBeLessThan(errors[0]);
  expect(errors[0]).toBeLessThan(0.01 * peak);
  expect(dataset.check.errorEstimate).toBeGreaterThan((0.9 * miss) / peak);
}

const sumOf = (signal, copies: Copy[]) => (time: number) =>
  copies.reduce((sum, [size, path]) => sum + size * signalAt(signal, time - path / SPEED), 0);

/** A pipe of 1 m, driven at one end and heard there. */
function pipe(reflection: number, signal: object, boundary: unknown) {
  return closedFormStudy({
    question: { excitation: vibration, result: { kind: 'pulse', signal, points: [0, 0, 0] } },
    bounds: { min: [0, 0, 0], max: [1, 0.04, 0.04] },
    settings: { interior: true, boundary },
    axes: [pointAxis(new Float64Array(3))],
    scattered(k) {
      const { re, im } = polar(reflection, 2 * k);
      return [quotient({ re: 1 + re, im }, { re: 1 - re, im: -im })];
    },
  });
}
const bounces = (reflection: number): Copy[] =>
  Array.from({ length: 100 }, (_, at) => [(at ? 2 : 1) * reflection ** at, 2 * at]);
const absorbing = { impedance: { re: 5, im: 0 } };

it.each([tone, { start: 800, stop: 1200, duration: 0.02 }])(
  'lengthens the window until a pipe has died away: %o',
  (signal) => {
    const dataset = pipe(0.6, signal, absorbing);
    expectInTime(dataset, 'echo', sumOf(signal, bounces(0.6)));
    expect(coordinateValues(dataset, 'time').at(-1)).toBeGreaterThan(0.06);
  },
);

it("cuts the echo off at the user's window, and wraps nothing into it", () => {
  const dataset = pipe(0.7, { ...tone, window: 0.01 }, absorbing);
  expectInTime(dataset, 'echo', sumOf(tone, bounces(0.7)));
  expect(coordinateValues(dataset, 'time').at(-1)).toBeLessThan(0.014);
  expect(dataset.warnings.join()).toMatch(/when its window ends/);
});

it('refuses an interior in which nothing absorbs', () => {
  for (const duration of [0.0025, 0.02])
    expect(() => pipe(1, { ...tone, duration }, 'rigid')).toThrow(/never dies away/);
});

it('states the error from a pressure that stays in a closed space, or refuses a large one', () => {
  // A spring in series adds the integral of the pulse, which is not zero for 2.5 cycles.
  const closed = (stiffness: number) =>
    closedFormStudy({
      question: {
        excitation: vibration,
        result: { kind: 'pulse', signal: tone, points: [0, 0, 0] },
      },
      bounds: { min: [0, 0, 0], max: [0.7, 0.04, 0.04] },
      settings: { interior: true },
      axes: [pointAxis(new Float64Array(3))],
      scattered: (k) => [{ re: 1, im: stiffness / k }],
    });
  const step = 1e-6;
  const integral = (time: number) =>
    Array.from({ length: 2500 }, (_, at) => (at + 0.5) * step).reduce(
      (sum, each) => sum + (each < time ? step * signalAt(tone, each) : 0),
      0,
    );
  expectInTime(closed(0.5), 'echo', (time) => signalAt(tone, time) + 0.5 * SPEED * integral(time));
  expect(() => closed(2)).toThrow(/never dies away/);
});

const receivers = { azimuths: [0], elevations: [90] };
const far = farFieldValues('none', receivers, new Float64Array()).axes;

it('gives each point source its own arrival', () => {
  const copies: Copy[] = [1, 7].map((height) => [1 / height, height]);
  const sources = copies.map(([, height]) => ({ position: [0, 0, height], strength: one }));
  const dataset = closedFormStudy({
    question: {
      excitation: { kind: 'pointSources', sources },
      result: { kind: 'pulse', signal: tone, receivers },
    },
    bounds: small,
    axes: far,
    scattered: (k) => [responseOf(copies, k)],
  });
  expectInTime(dataset, 'echo', sumOf(tone, copies));
  expect(coordinateValues(dataset, 'time')[0]).toBeLessThan(1 / SPEED);
  expect(coordinateValues(dataset, 'time').at(-1)).toBeGreaterThan(7 / SPEED + tone.duration);
});

it('adds the direct sound and its image to the total, however long before the echo', () => {
  const [source, point] = [1, 3].map((height) => [30, 0, height]);
  const echo: Copy[] = [[0.01, Math.hypot(...source) + Math.hypot(...point)]];
  const direct: Copy[] = [2, 4].map((path) => [1 / path, path]);
  const dataset = closedFormStudy({
    question: {
      excitation: { kind: 'pointSources', sources: [{ position: source, strength: one }] },
      result: { kind: 'pulse', signal: tone, points: point },
    },
    bounds: { ...small, min: [-0.02, -0.02, 0] },
    settings: { planes: [{ axis: 'z', offset: 0, side: 'above', condition: 'rigid' }] },
    axes: [pointAxis(Float64Array.from(point))],
    scattered: (k) => [responseOf(echo, k)],
    incident: (k) => [responseOf(direct, k)],
  });
  expectInTime(dataset, 'echo', sumOf(tone, echo));
  expectInTime(dataset, 'total', sumOf(tone, [...direct, ...echo]));
  expect(coordinateValues(dataset, 'time')[0]).toBeLessThan(2 / SPEED);
});

it('widens the band for a small body, whose echo is the second derivative of the pulse', () => {
  const signal = { start: 1000, duration: 0.003 };
  const dataset = closedFormStudy({
    question: { excitation: vibration, result: { kind: 'pulse', signal, receivers } },
    bounds: small,
    axes: far,
    scattered: (k) => [{ re: k * k, im: 0 }],
  });
  const step = 1e-7;
  const curve = (time: number) =>
    2 * signalAt(signal, time) - signalAt(signal, time - step) - signalAt(signal, time + step);
  expectInTime(dataset, 'echo', (time) => curve(time) / (SPEED * step) ** 2);
});

it('gives a pulse of hundreds of thousands of samples, and refuses one of too many', () => {
  const study = (duration: number) =>
    closedFormStudy({
      question: {
        excitation: vibration,
        result: { kind: 'pulse', signal: { start: 10_000, duration }, receivers },
      },
      bounds: small,
      axes: far,
      scattered: () => [one],
    });
  const envelope = quantityOf(study(1.2), 'envelope').values;
  expect(envelope.reduce((a, b) => Math.max(a, b))).toBeCloseTo(1, 2);
  expect(() => study(600)).toThrow(/over 5,000,000 rows/);
});
