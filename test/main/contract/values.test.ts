import { describe, expect, it } from 'vitest';
import { directionGridSchema, unitVectors } from '../../../main/contract/directions.js';
import { settingsSchema } from '../../../main/contract/factorization.js';
import { media } from '../../../main/contract/media.js';
import {
  angleRangeText,
  directionText,
  frequencyText,
  sizeText,
} from '../../../main/contract/values.js';

describe('a frequency', () => {
  it.each(
    Object.entries({
      '38000': 38000,
      '38kHz': 38000,
      '1.2MHz': 1.2e6,
      '1.001 khz': 1001,
      '5e-1kHz': 500,
    }),
  )('reads %s', (text, hertz) => {
    expect(frequencyText.parse(text)).toBe(hertz);
  });

  it.each([
    '',
    '0',
    '-5kHz',
    'NaN',
    'Infinity',
    '1e999',
    '0x10',
    '3mHz',
    '38,5kHz',
    '5constructor',
  ])('refuses "%s"', (text) => {
    expect(frequencyText.safeParse(text).error?.issues[0].message).toMatch(/frequency/);
  });
});

describe('a range', () => {
  it('has no drift over a thousand steps', () => {
    const exact = Array.from({ length: 1000 }, (_, index) => (36 * index) / 100);
    expect(angleRangeText.parse('0:359.64:0.36')).toEqual(exact);
  });

  it.each(
    Object.entries({
      '-30': [-30],
      '0,90,-45': [0, 90, -45],
      '-0.3:0.3:0.1': [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3],
      '90:-90:-90': [90, 0, -90],
      '0:10:4': [0, 4, 8],
      '5:5:1': [5],
      '0:1:0.33333333334': [0, 0.33333333334, 0.66666666668, 1],
      '0:2:1,90': [0, 1, 2, 90],
    }),
  )('reads %s', (text, values) => {
    expect(angleRangeText.parse(text)).toEqual(values);
  });

  it.each(
    Object.entries({
      '': /missing/,
      '1,,2': /missing/,
      '0:10': /START:STOP:STEP/,
      '0:10:0': /zero/,
      '10:0:1': /toward STOP/,
      '0:360:1e-300': /at most/,
      '0:x:1': /not a finite number/,
      '1e9': /720/,
    }),
  )('refuses "%s"', (text, cause) => {
    expect(angleRangeText.safeParse(text).error?.issues[0].message).toMatch(cause);
  });
});

describe('directions', () => {
  it('reads two angles, and no other count', () => {
    expect(directionText.parse('-30, 5')).toEqual({ azimuth: -30, elevation: 5 });
    for (const text of ['30', '30,', '1,2,3'])
      expect(directionText.safeParse(text).success).toBe(false);
  });

  it('turns from +x toward +y, then toward +z', () => {
    const vectors = unitVectors({ azimuths: [0, 90], elevations: [0, 30] });
    const cosine = Math.sqrt(3) / 2;
    const exact = [1, 0, 0, 0, 1, 0, cosine, 0, 0.5, 0, cosine, 0.5];
    expect([...vectors]).toEqual(exact.map((value) => expect.closeTo(value, 14)));
  });

  it('limits the size of a grid', () => {
    const angles = Array(3000).fill(0);
    expect(() => directionGridSchema.parse({ azimuths: angles, elevations: angles })).toThrow(
      /at most/,
    );
  });
});

it('reads sizes', () => {
  const sizes = ['1000', '500MB', '1.5GiB', '8G', '2 kb'].map((text) => sizeText.parse(text));
  expect(sizes).toEqual([1000, 5e8, 1.5 * 2 ** 30, 2 ** 33, 2000]);
  for (const text of ['', '0', '-1GB', '8 cores', '1e30'])
    expect(sizeText.safeParse(text).success).toBe(false);
});

it.each([
  [{ frequency: Infinity }, /frequency must be a positive, finite/],
  [{ tolerance: 0.2 }, /tolerance must be from/],
  [{ tolerance: 1e-13 }, /tolerance must be from/],
  [{ order: 2.5 }, /order must be a whole number from 1 to 8/],
  [{ order: 9 }, /order must be a whole number from 1 to 8/],
  [{ boundary: 'wet' }, /one of rigid, soft, .*impedance/],
  [{ medium: { soundSpeed: 0, density: 1 } }, /sound speed/],
])('refuses settings with %o', (change, cause) => {
  const settings = { frequency: 1000, medium: media.air, boundary: 'soft', tolerance: 1e-4 };
  expect(settingsSchema.parse(settings)).toEqual(settings);
  expect(settingsSchema.safeParse({ ...settings, ...change }).error?.issues[0].message).toMatch(
    cause,
  );
});
