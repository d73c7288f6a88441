import { expect, it } from 'vitest';
import { complexArray, polar, relativeDifference } from '../../../common/complex.js';
import { dot, normalize, pointAt } from '../../../geometry/vector.js';
import {
  loudestDirection,
  resampled,
  ringAzimuths,
  ringHeights,
  ringsFor,
} from '../../../solver/field/sphere-grid.js';

it('gives the far field of a point between the directions of its grid, and at the poles', () => {
  const place = [3, -4, 6];
  const on = (heights: number[], azimuths: number[]) =>
    complexArray(heights.length * azimuths.length, (at) => {
      const [z, azimuth] = [
        heights[Math.floor(at / azimuths.length)],
        azimuths[at % azimuths.length],
      ];
      const across = place[0] * Math.cos(azimuth) + place[1] * Math.sin(azimuth);
      return polar(1, Math.sqrt(1 - z * z) * across + place[2] * z);
    });
  const rings = ringsFor(Math.hypot(...place));
  const grid = on(
    ringHeights(rings),
    Array.from({ length: 2 * rings }, (_, at) => (Math.PI * at) / rings),
  );
  const [heights, azimuths] = [
    [-1, -0.31, ringHeights(rings)[2], 0.77, 1],
    [0, 0.4, Math.PI, -2],
  ];
  expect(
    relativeDifference(resampled(grid, heights, azimuths), on(heights, azimuths)),
  ).toBeLessThan(1e-5);
});

it('finds the louder of two lobes that are nearly alike, wherever the samples fall', () => {
  for (let turn = 0; turn < 40; turn++) {
    const first =
      turn === 0 ? [0, 0, 1] : normalize([Math.cos(turn), Math.sin(turn), Math.cos(3 * turn)]);
    const second = normalize([-first[0] + 0.2, -first[1] + 0.13, -first[2]]);
    const energy = (way) =>
      1.02 * Math.exp(60 * (dot(way, first) - 1)) + Math.exp(60 * (dot(way, second) - 1));
    const squares = ringHeights(30).flatMap((z) =>
      ringAzimuths(30).map((angle) =>
        energy([Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z]),
      ),
    );
    const top = loudestDirection(Float64Array.from(squares), (ways) =>
      complexArray(ways.length / 3, (at) => polar(energy(pointAt(ways, at)), 0)),
    );
    expect(energy(top)).toBeGreaterThan(1.0199);
  }
});
