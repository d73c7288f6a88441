import { describe, expect, it } from 'vitest';
import { scaleFromZero } from '../../../renderer/plots/chart-style.js';
import { moveCursor, readingOf, snapCursor } from '../../../renderer/plots/cursor.js';
import { cutOf, sourceAngle } from '../../../renderer/plots/cuts.js';
import { decimate } from '../../../renderer/plots/decimate.js';
import { angleAtPixel } from '../../../renderer/plots/pattern-chart.js';
import { patternOf } from '../../../renderer/plots/pattern.js';
import { quantities, quantityScale } from '../../../renderer/plots/quantities.js';

/** |f| = 1000 + 10·elevation + azimuth, so that a value names its direction. */
function result(azimuths, elevations) {
  const amplitudes = Float64Array.from(
    elevations.flatMap((elevation) =>
      azimuths.flatMap((azimuth) => [0, 1000 + 10 * elevation + azimuth]),
    ),
  );
  return { id: 0, name: '', colour: '', data: { receivers: { azimuths, elevations }, amplitudes } };
}

const choices = { layout: 'polar', quantity: 'amplitude', dynamicRange: 40 } as const;

describe('quantities', () => {
  it('follow their definitions', () => {
    expect(quantities.targetStrength.of(0.06, 0.08)).toBeCloseTo(-20, 12);
    expect(quantities.differentialCrossSection.of(3, 4)).toBe(25);
    expect(quantities.sonarCrossSection.of(3, 4)).toBeCloseTo(100 * Math.PI, 12);
    expect(quantities.amplitude.of(3, 4)).toBe(5);
    expect(quantities.phase.of(0, -1)).toBe(-90);
  });

  it('get a round scale that holds the peak, even of a zero field', () => {
    const { targetStrength } = quantities;
    expect(quantityScale(targetStrength, -13, 40)).toEqual({ min: -50, max: -10, interval: 10 });
    expect(quantityScale(targetStrength, -Infinity, 40).max).toBe(0);
    expect(scaleFromZero(73)).toEqual({ min: 0, max: 80, interval: 20 });
    expect(scaleFromZero(0).max).toBe(1);
  });
});

describe('cuts', () => {
  it('take the nearest row or column of a grid, in rising order', () => {
    const { data } = result([2, 0, 1], [10, -10]);
    expect([...cutOf(data, 'azimuth', -7, quantities.amplitude).values]).toEqual([900, 901, 902]);
    expect([...cutOf(data, 'elevation', 1, quantities.amplitude).values]).toEqual([901, 1101]);
  });

  it('close only when they go right round', () => {
    const isClosed = (azimuths) =>
      cutOf(result(azimuths, [0]).data, 'azimuth', 0, quantities.phase).isClosed;
    expect(isClosed([0, 90, 180, 270])).toBe(true);
    expect(isClosed([0, 90, 180])).toBe(false);
  });

  it('place a source that is behind the cut or over the pole', () => {
    expect(sourceAngle({ azimuth: 180, elevation: 30 }, 'elevation', 0)).toBeCloseTo(150, 9);
    expect(sourceAngle({ azimuth: 20, elevation: 120 }, 'azimuth', 0)).toBe(200);
  });

  it('never mix azimuths with elevations on one axis', () => {
    const [level, upright] = [result([0, 1], [0]), result([0], [0, 1])];
    expect(patternOf([upright], choices).axis).toBe('elevation');
    expect(patternOf([level, upright], choices).omitted).toEqual([upright]);
    expect(patternOf([level, upright], { ...choices, axis: 'elevation' }).omitted).toEqual([level]);
  });
});

describe('the cursor', () => {
  const pattern = patternOf([result([-90, 0, 90], [0]), result([0, 45], [0])], choices);

  it('turns counter-clockwise from +x', () => {
    expect(angleAtPixel(pattern, { width: 200, height: 100 }, 150, 50)).toBe(0);
    expect(angleAtPixel(pattern, { width: 200, height: 100 }, 100, 10)).toBe(90);
  });

  it('snaps across a whole turn and steps through every curve', () => {
    expect(snapCursor(pattern, 275)).toBe(-90);
    expect(moveCursor(pattern, 0, 'ArrowRight')).toBe(45);
    expect(moveCursor(pattern, 90, 'ArrowRight')).toBe(90);
    expect(moveCursor(pattern, 45, 'Home')).toBe(-90);
    expect(moveCursor(pattern, 0, 'Tab')).toBeUndefined();
  });

  it('reads nothing beyond a sweep', () => {
    expect(pattern.curves.map((curve) => readingOf(curve, pattern, 90).value)).toEqual([
      '1090 m',
      '–',
    ]);
  });
});

it('decimation keeps the ends and a peak and a null of one sample', () => {
  const xs = Float64Array.from({ length: 100_000 }, (_, index) => index);
  const ys = xs.map(Math.sin);
  [ys[777], ys[778]] = [9, -Infinity];
  const points = decimate(xs, ys, 100);
  expect(points.length).toBeLessThanOrEqual(202);
  for (const index of [0, 777, 778, 99_999]) expect(points).toContainEqual([index, ys[index]]);
});
