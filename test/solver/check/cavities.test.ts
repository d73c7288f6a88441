// The right values are far fields at 0°, 90° and 180° from an axisymmetric boundary element solver,
// on the exact profile, with graded panels of 6 nodes: see test/bench/trial/reference.py.
import { expect, it } from 'vitest';
import { norm, relativeDifference } from '../../../common/complex.js';
import { modelOf } from '../../../solver/model.js';
import { testEngine } from '../../support/engine.js';
import {
  bodyOf,
  flask,
  pipe,
  questionOf,
  settingsOf,
  valuesOf,
} from '../../support/revolved-bodies.js';

const { engine, factored } = testEngine();
const result = {
  kind: 'farField',
  receivers: { azimuths: [0, 90, 180], elevations: [0] },
} as const;

it.each([
  {
    name: 'horn',
    profile: pipe(0.015, 0.005, 0.1, 0.05),
    meshing: { size: 0.025 },
    wavenumber: 12,
    velocities: { driver: 1 },
    right: [-0.63344, -0.0315546, 0.012799, -0.519792, 0.573453, 0.0397909],
  },
  {
    name: 'pipe on its second resonance',
    profile: pipe(0.025, 0.005, 0.1),
    meshing: { size: 0.025 },
    wavenumber: 42.71302471101939,
    velocities: { driver: 1 },
    right: [-5.35568, -16.6274, -9.46726, 3.43881, -2.84969, 10.136],
  },
  {
    name: 'vented box',
    profile: flask(0.08, 0.1, 0.025, 0.05, 0.01),
    meshing: { size: 0.05 },
    wavenumber: 2,
    velocities: { front: 1, back: -1 },
    right: [0.357369, 0.201048, -6.15098e-5, 0.256005, -0.357318, 0.199933],
  },
])('gives a $name within 1 %, and does not understate its error', ({ right, ...problem }) =>
  factored(bodyOf(problem), settingsOf(problem), async (factorization) => {
    const { values, errorEstimates, warnings } = await valuesOf(factorization, {
      ...questionOf(problem),
      result,
    });
    const error = relativeDifference(values, Float64Array.from(right));
    expect(error).toBeLessThan(0.01);
    expect(error).toBeLessThan(Math.max((3 * norm(errorEstimates)) / norm(values), 1e-3));
    expect(warnings).toEqual([]);
  }),
);

it('factors a shallow cavity again where it resonates, though its factors serve once', async () => {
  const bore = {
    name: 'bore in a block',
    profile: pipe(0.015, 0.08, 0.2),
    meshing: { size: 0.02 },
    wavenumber: 11.869885946844732,
    velocities: { driver: 1 },
  };
  const right = [-39.0511, -6.56186, 26.8219, -5.65717, -28.8049, -4.75144];
  const [body, settings] = [bodyOf(bore), settingsOf(bore)];
  expect(modelOf(body, settings).isShallow).toBe(true);
  let eliminations = 0;
  const factorization = await engine.factor(body, settings, {
    isSingleUse: true,
    onPlan: () => eliminations++,
  });
  const { values } = await valuesOf(factorization, { ...questionOf(bore), result });
  factorization.close();
  expect(eliminations).toBe(2);
  expect(relativeDifference(values, Float64Array.from(right))).toBeLessThan(0.01);
});
