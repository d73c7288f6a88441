import { expect, it } from 'vitest';
import { distance, pointAt, type Bounds } from '../../../geometry/vector.js';
import { unitVectors } from '../../../main/contract/directions.js';
import { farFieldValues } from '../../../main/observables/far-field.js';
import { scalesOver } from '../../../main/observables/scales.js';
import { directionScaler, pointScaler } from '../../../solver/check/lobes.js';
import { Neighbours } from '../../../solver/check/neighbours.js';

const scatter = (at: number): number => Math.abs(Math.sin(at * 12.9898) * 43758.5453) % 1;
const rod: Bounds = { min: [-5, -0.5, -0.5], max: [5, 0.5, 0.5] };

it('finds the strongest neighbour as a search of every pair does, in any order', () => {
  const count = 1500;
  const places = new Float64Array(3 * count).map((_, at) => scatter(at + 1) ** 3);
  const sizes = new Float64Array(count).map((_, at) => scatter(at + 0.5));
  const found = new Neighbours(places).strongest(sizes, () => [0.1, 0.1, 0.1]);
  const within = (at: number, reach: number): number =>
    Math.max(
      ...sizes.filter((_, other) => distance(pointAt(places, at), pointAt(places, other)) <= reach),
    );
  for (let at = 0; at < count; at += 7) {
    expect(found[at]).toBeGreaterThanOrEqual(within(at, 0.087));
    expect(found[at]).toBeLessThanOrEqual(within(at, 0.138));
  }
  const shuffled = (at: number): number => (at * 7 + 3) % count;
  const again = new Neighbours(
    places.map((_, at) => places[3 * shuffled(Math.floor(at / 3)) + (at % 3)]),
  ).strongest(
    sizes.map((_, at) => sizes[shuffled(at)]),
    () => [0.1, 0.1, 0.1],
  );
  expect(again).toEqual(found.map((_, at) => found[shuffled(at)]));
});

it('judges a null of a rod against its lobe, and a side lobe against itself', () => {
  // Ten wavelengths: the pattern is sinc(10 π cos θ), with nulls at every tenth of the cosine.
  const cosines = Array.from({ length: 101 }, (_, at) => at / 200);
  const azimuths = cosines.map((cosine) => (180 / Math.PI) * Math.acos(cosine));
  const sizes = Float64Array.from(cosines, (cosine) =>
    cosine ? Math.abs(Math.sin(10 * Math.PI * cosine) / (10 * Math.PI * cosine)) : 1,
  );
  const scaler = directionScaler(unitVectors({ azimuths, elevations: [0] }), rod);
  const scales = scaler(sizes, 2 * Math.PI);
  expect(scales[40]).toBeCloseTo(0.2172 / 2, 2);
  expect(scales[49]).toBe(sizes[49]);
});

it('does not take a glint for the lobe of a weak echo that stands beside it in the list', () => {
  const grid = { azimuths: [30, 75], elevations: [10, 90, 89, 88] };
  const sizes = Float64Array.of(0.02, 0.005, 1, 1, 1, 1, 1, 1);
  const { axes } = farFieldValues('monostatic', grid, new Float64Array(16));
  expect(scalesOver(axes, { bounds: rod, soundSpeed: 1500 })(sizes, 3000)).toEqual(sizes);
});

it('judges a point by those within a lobe of it', () => {
  const points = Float64Array.of(0, 1, 0, 0, 30, 0, 0, 1.25, 0, 0, 3, 0);
  const scales = pointScaler(points, rod)(Float64Array.of(1, 0.01, 1e-6, 0.02), 2 * Math.PI);
  expect([...scales]).toEqual([1, 0.01, 0.5, 0.02]);
});

it('judges a null of a very long body against the next lobes, but never against a glint', () => {
  const directions = unitVectors({ azimuths: [60, 61, 62, 75, 89, 90, 91], elevations: [0] });
  const scales = directionScaler(
    directions,
    rod,
    true,
  )(Float64Array.of(1, 0.01, 0.8, 0.02, 0.5, 100, 3), 20 * Math.PI);
  expect([...scales]).toEqual([1, 0.8, 0.8, 0.02, 0.8, 100, 3]);
});
