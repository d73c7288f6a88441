import { Quaternion } from 'three';
import { expect, test } from 'vitest';
import { directionSeenAt, turned } from '../../../renderer/view/angles.js';
import { frameOf, isSameBody, toScene } from '../../../renderer/view/frame.js';
import { LOBE_RADIUS, lobeShape } from '../../../renderer/view/lobe-shape.js';
import { paintOf } from '../../../renderer/view/paint.js';
import { scaleBar } from '../../../renderer/view/round-numbers.js';
import { treeShapes } from '../../../renderer/view/tree-shapes.js';

const triangle = {
  origin: [1e6, 0, 0],
  positions: Float32Array.of(2, 0, 0, -2, 0, 0, 0, 1, 0),
  verticesPerOwner: 3,
  regions: Uint32Array.of(0),
};

test.each([
  [1e7, 100, '10 µm'],
  [400, 80, '200 mm'],
  [100, 100, '1 m'],
  [0.02, 100, '5 km'],
])('the scale bar at %d pixels per metre', (pixelsPerMetre, pixels, label) => {
  expect(scaleBar(pixelsPerMetre, 110)).toEqual({ pixels: expect.closeTo(pixels), label });
});

test('a far body fills the unit sphere, which outlasts refinement but not a change of unit', () => {
  const frame = frameOf(triangle);
  expect(toScene(frame, [1e6 + 2, 0, 0])).toEqual([1, 0, 0]);
  expect(isSameBody(frame, { ...frame, radius: 2.02 })).toBe(true);
  expect(isSameBody(frame, { ...frame, radius: 0.002 })).toBe(false);
});

test('the range of a field covers its peak, and the values of another mesh are not shown', () => {
  const field = { kind: 'field', quantity: 'pressure', values: Float32Array.of(3, 4, 0, 0, 1, 0) };
  expect(paintOf(triangle, field, 'level').range).toEqual([-25, 15]);
  expect(paintOf(triangle, field, 'real').range).toEqual([-5, 5]);
  expect(paintOf(triangle, { ...field, values: new Float32Array(8) }, 'real')).toBeUndefined();
});

test('the source follows the pointer on either side of its sphere, and stops at the rim', () => {
  const seen = (...at) => turned(directionSeenAt(...at, new Quaternion()));
  expect(seen(0, 0.5, true)).toEqual({ azimuth: 90, elevation: 60 });
  expect(seen(0, 0.5, false)).toEqual({ azimuth: 90, elevation: -60 });
  expect(seen(0, -3, false)).toEqual({ azimuth: 270, elevation: 0 });
});

const lobesOf = (azimuths: number[], levels: Float64Array) =>
  lobeShape({ receivers: { azimuths, elevations: [0, 10] }, levels, title: '', unit: 'dB' });
const radii = ({ positions }) =>
  Array.from(
    { length: positions.length / 3 },
    (_, at) => Math.hypot(...positions.subarray(3 * at, 3 * at + 3)) / LOBE_RADIUS,
  );

test('lobes all round are closed, and their radius is linear in decibels', () => {
  const levels = Float64Array.of(0, -20, NaN, -40, 0, 0, 0, 0);
  expect(radii(lobesOf([0, 90, 180, 270], levels)).slice(0, 5)).toEqual(
    [1, 0.5, 0, 0, 1].map((fraction) => expect.closeTo(fraction)),
  );
});

test('thinning a fine pattern keeps a lobe one sample wide', () => {
  const azimuths = Array.from({ length: 3600 }, (_, step) => step / 10);
  const shape = lobesOf(azimuths, new Float64Array(2 * 3600).fill(NaN).fill(20, 1234, 1235));
  expect(radii(shape).length).toBeLessThan(1500);
  expect(radii(shape).filter((radius) => radius > 0)).toEqual([expect.closeTo(1)]);
  expect(shape.paint.range).toEqual([-20, 20]);
});

test('the tree shows the level in progress and the points that are left', () => {
  const geometry = {
    boxes: Float32Array.of(0, 0, 0, 1, 5, 0, 0, 1, 0, 0, 0, 2),
    levels: Uint8Array.of(3, 3, 2),
    points: Float32Array.of(1, 2, 3, 4, 5, 6),
  };
  const after = (...done) =>
    treeShapes(geometry, { boxesDone: Uint8Array.from(done), eliminated: Uint8Array.of(1, 0) });
  const { level, waiting, done, skeleton } = after(1, 0, 0);
  expect([level, Math.max(...waiting), Math.max(...done)]).toEqual([3, 5.5, 0.5]);
  expect([...skeleton]).toEqual([4, 5, 6]);
  expect([after(1, 1, 0).level, after(1, 1, 1).level]).toEqual([2, 2]);
});
