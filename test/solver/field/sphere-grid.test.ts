import { expect, it } from 'vitest';
import { complexArray, polar, relativeDifference } from '../../../common/complex.js';
import { resampled, ringHeights, ringsFor } from '../../../solver/field/sphere-grid.js';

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
