import { expect, it } from 'vitest';
import { frequencyAxis, numbered } from '../../../main/contract/dataset.js';
import { excitationFacts, tellingFacts } from '../../../main/contract/study-facts.js';
import { complexRead } from '../../../renderer/controls/readings.js';
import { valueBetween } from '../../../renderer/datasets/curves.js';
import { datasetChart } from '../../../renderer/datasets/dataset-chart.js';
import { plotOf } from '../../../renderer/datasets/plot.js';
import { cursorAt, INSET, valueSpan } from '../../../renderer/datasets/scales.js';
import { pagePalette, roundScale } from '../../../renderer/plots/chart-style.js';
import { decimate } from '../../../renderer/plots/decimate.js';
import { seriesColour } from '../../../renderer/plots/series-colours.js';

const [frequencies, azimuths, elevations] = [
  [100, 1000, 10_000],
  [0, 90, 180, 270],
  [-90, 0, 45, 90],
];
const directions = elevations.flatMap((elevation) =>
  azimuths.map((azimuth) => ({ azimuth, elevation })),
);
const levelAt = (frequency: number, azimuth: number, elevation: number) =>
  frequency / 100 - azimuth / 10 + elevation / 100;
const seriesOf = (dataset: object) => ({
  name: 'a',
  difference: '',
  colour: 'red',
  dataset: { convention: 'physics', warnings: [], ...dataset },
});
const levels = seriesOf({
  kind: 'levels',
  axes: [
    frequencyAxis(frequencies),
    {
      name: 'receiver',
      coordinates: ['azimuth', 'elevation'].map((angle) =>
        numbered(
          `receiver_${angle}`,
          'deg',
          directions.map((own) => own[angle]),
        ),
      ),
    },
  ],
  quantities: [
    {
      name: 'level',
      unit: 'dB',
      values: Float64Array.from(
        frequencies.flatMap((frequency) =>
          directions.map(({ azimuth, elevation }) => levelAt(frequency, azimuth, elevation)),
        ),
      ),
    },
  ],
});
const plotted = (choices: object, ...others) =>
  plotOf([levels, ...others], choices, 'physics', 'light');

it('lays any two dimensions out as a map, normalized to an axis', () => {
  const map = plotted({
    form: 'map',
    along: 'frequency',
    up: 'azimuth',
    fixed: { elevation: 45 },
    normal: { dimension: 'azimuth', value: 90 },
  });
  expect([...map.grid]).toEqual(
    azimuths.flatMap((azimuth) => frequencies.map(() => expect.closeTo((90 - azimuth) / 10))),
  );
  // The middle of a logarithmic axis is 1 kHz, and the top row is 270°.
  expect(cursorAt(map, { width: 500, height: 300 }, 245, INSET.top)).toEqual({ column: 1, row: 3 });
});

it('takes the difference from a measured curve between its points, and not beyond them', () => {
  const measured = seriesOf({
    kind: 'measured',
    axes: [frequencyAxis([50, 150, 2000])],
    quantities: [{ name: 'spl', unit: 'dB', values: Float64Array.of(0, 10, 10) }],
  });
  const { curves } = plotted({ fixed: { azimuth: 0, elevation: 0 }, isDifference: true }, measured);
  expect(curves.map(({ drawn }) => drawn)).toEqual([
    [
      [100, 4],
      [1000, 0],
      [10_000, NaN],
    ],
  ]);
});

it('draws the whole circle of a vertical cut through a sphere of directions', () => {
  const [{ drawn }] = plotted({
    form: 'polar',
    along: 'elevation',
    fixed: { azimuth: 90, frequency: 100 },
  }).curves;
  expect(drawn.map(([angle]) => angle)).toEqual([-90, 0, 45, 90, 135, 180]);
  expect(drawn).toContainEqual([135, levelAt(100, 270, 45)]);
});

/** A level at each frequency, with its error in dB. */
const curveOf = (at: number[], values: number[], error = 0.01, name = 'level') =>
  seriesOf({
    kind: 'levels',
    axes: [frequencyAxis(at)],
    quantities: [
      {
        name,
        unit: 'dB',
        values: Float64Array.from(values),
        errors: new Float64Array(at.length).fill(error),
      },
    ],
    check: { errorEstimate: 0.002, accuracy: 0.01 },
  });
const together = (series, choices = {}) => plotOf(series, choices, 'physics', 'light');

it('takes the difference from an unfinished curve only where both are solved', () => {
  const whole = curveOf([1, 2, 3, 4, 5], [0, 9, 1, 9, 2]);
  const stopped = { ...curveOf([1, 3.5, 5], [0, 4, 2]), isUnfinished: true };
  for (const series of [
    [whole, stopped],
    [stopped, whole],
  ])
    expect(together(series, { isDifference: true }).curves).toMatchObject([
      {
        drawn: [
          [1, 0],
          [5, 0],
        ],
        margin: 0.02,
      },
    ]);
});

it('judges a curve by its own errors, and not by those of a louder one', () => {
  const verdict = (error: number) =>
    together([curveOf([20, 30], [-90, -80], error)]).curves[0].check.errorEstimate;
  expect(verdict(0.01)).toBe(0.002);
  expect(verdict(20 * Math.log10(1.7))).toBeCloseTo(0.7, 9);
});

it('spans every computed curve, and scales to what is in sight of a measured one', () => {
  const measured = seriesOf({
    kind: 'measured',
    axes: [frequencyAxis([5, 15, 900])],
    quantities: [
      { name: 'level', unit: 'dB', values: Float64Array.of(150, 12, 150) },
      { name: 'phase', unit: 'deg', values: Float64Array.of(-30, -390, -930) },
    ],
  });
  const plot = together([curveOf([10, 80], [10, 14]), measured, curveOf([10, 20], [11, 12])]);
  expect([plot.columns.values, valueSpan(plot).max]).toEqual([[10, 20, 80], 14]);
  expect(together([measured], { view: 'Phase' }).curves[0].drawn.map(([, y]) => y)).toEqual([
    -30, -30, 150,
  ]);
  expect(
    together([curveOf([10, 20], [3, 4], 0, 'directivity_index'), measured]).omitted,
  ).toHaveLength(1);
});

const patternOf = (own: number[], upward: number[], values: number[]) =>
  seriesOf({
    kind: 'levels',
    axes: [
      frequencyAxis([100]),
      {
        name: 'receiver',
        coordinates: [
          numbered(
            'receiver_azimuth',
            'deg',
            upward.flatMap(() => own),
          ),
          numbered(
            'receiver_elevation',
            'deg',
            upward.flatMap((angle) => own.map(() => angle)),
          ),
        ],
      },
    ],
    quantities: [{ name: 'level', unit: 'dB', values: Float64Array.from(values) }],
  });

it('draws a pattern as a polar plot, along the angle that the last one varies in', () => {
  const [level, upright] = [patternOf([0, 1], [0], [1, 2]), patternOf([0], [0, 1], [1, 2])];
  expect(together([level, upright])).toMatchObject({
    form: 'polar',
    along: { name: 'elevation' },
    omitted: ['a'],
  });
  expect(together([upright, level])).toMatchObject({ along: { name: 'azimuth' }, omitted: ['a'] });
});

it('turns the cursor counter-clockwise from +x, and reads across a whole turn but not beyond a sweep', () => {
  const plot = together([patternOf([0, 45], [0], [7, 8]), patternOf([-90, 0, 90], [0], [1, 2, 3])]);
  const angleAt = (x: number, y: number) =>
    plot.columns.values[cursorAt(plot, { width: 200, height: 100 }, x, y).column];
  expect([angleAt(150, 50), angleAt(100, 10), angleAt(100, 90)]).toEqual([0, 90, -90]);
  const read = (x: number) =>
    plot.curves.map(({ points }) => valueBetween(points, x, plot.view, plot.along));
  expect([read(45), read(270)]).toEqual([
    [8, 2.5],
    [NaN, 1],
  ]);
});

it('lets a curve leave the plot at its floor, and lifts the pen while it stays under', () => {
  const plot = together([patternOf([0, 10, 20, 30, 40], [0], [40, -8, -9, -8, 40])], {
    form: 'curve',
    range: 40,
  });
  const { series } = datasetChart(plot, pagePalette, { width: 500, height: 300, top: 0 });
  expect(series[0]).toMatchObject({
    clip: true,
    data: [
      [0, 40],
      [10, -8],
      [20, NaN],
      [30, -8],
      [40, 40],
    ],
  });
  expect(roundScale(0, 73)).toEqual({ min: 0, max: 80, interval: 20 });
  expect(roundScale(-47, -3)).toEqual({ min: -50, max: -0, interval: 10 });
});

it('thins a long curve, and keeps its ends and a peak and a null of one sample', () => {
  const all = Array.from({ length: 100_000 }, (_, x): [number, number] => [x, Math.sin(x)]);
  [all[777][1], all[778][1]] = [9, -Infinity];
  const points = decimate(all, 100);
  expect(points.length).toBeLessThanOrEqual(202);
  for (const index of [0, 777, 778, 99_999]) expect(points).toContain(all[index]);
});

it('refuses a decimal comma in a complex field, and says how it read the rest', () => {
  expect(complexRead('0,005', 'm/s').error).toContain('decimal point');
  expect(complexRead('0, 5', 'm/s').reading).toBe('0 + 5i m/s');
});

it('names only what differs, in colours that do not repeat', () => {
  const at = (x: number) =>
    excitationFacts({
      excitation: {
        kind: 'pointSources',
        sources: [{ position: [x, 0, 0], strength: { re: 1, im: 0 } }],
      },
      convention: 'physics',
    });
  expect(tellingFacts([at(1), at(2)])).toEqual([
    'Source: 1 Pa·m at (1, 0, 0) m',
    'Source: 1 Pa·m at (2, 0, 0) m',
  ]);
  for (const theme of ['light', 'dark'])
    expect(new Set(Array.from({ length: 40 }, (_, index) => seriesColour(index, theme))).size).toBe(
      40,
    );
});
