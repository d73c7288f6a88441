import { expect, it } from 'vitest';
import { frequencyAxis, numbered } from '../../../main/contract/dataset.js';
import { excitationFacts, tellingFacts } from '../../../main/contract/study-facts.js';
import { complexRead } from '../../../renderer/controls/readings.js';
import { plotOf } from '../../../renderer/datasets/plot.js';
import { cursorAt, INSET } from '../../../renderer/datasets/scales.js';
import { pagePalette } from '../../../renderer/plots/chart-style.js';
import { patternChart } from '../../../renderer/plots/pattern-chart.js';
import { patternOf } from '../../../renderer/plots/pattern.js';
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
  expect(curves.map(({ points }) => points)).toEqual([
    [
      [100, 4],
      [1000, 0],
      [10_000, NaN],
    ],
  ]);
});

it('draws the whole circle of a vertical cut through a sphere of directions', () => {
  const [{ points }] = plotted({
    form: 'polar',
    along: 'elevation',
    fixed: { azimuth: 90, frequency: 100 },
  }).curves;
  expect(points).toContainEqual([135, levelAt(100, 270, 45)]);
  const data = {
    excitation: { kind: 'monostatic' },
    receivers: { azimuths, elevations },
    amplitudes: Float64Array.from(directions.flatMap(({ azimuth }) => [azimuth + 1, 0])),
  };
  const [{ cut }] = patternOf([{ id: 1, data }], {
    layout: 'polar',
    quantity: 'amplitude',
    axis: 'elevation',
    fixed: 90,
  }).curves;
  expect([[...cut.angles], [...cut.values], cut.isClosed]).toEqual([
    [-90, 0, 45, 90, 135, 180],
    [91, 91, 91, 91, 271, 271],
    true,
  ]);
});

it('lets a Cartesian curve leave the plot at its floor', () => {
  const data = {
    excitation: { kind: 'monostatic' },
    receivers: { azimuths: [0, 90], elevations: [0] },
    amplitudes: Float64Array.of(10 ** (-8 / 20), 0, 100, 0),
  };
  const { series } = patternChart(
    patternOf([{ id: 1, data }], {
      layout: 'cartesian',
      quantity: 'targetStrength',
      dynamicRange: 40,
    }),
    pagePalette,
    { width: 500, height: 300, top: 0 },
  );
  expect(series[0]).toMatchObject({
    clip: true,
    data: [
      [0, expect.closeTo(-8)],
      [90, 40],
    ],
  });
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
