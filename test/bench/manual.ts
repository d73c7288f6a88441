// Draws the plots of the manual's worked chapters, from the commands that they show.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHAPTERS, commandsOf, runCommands } from '../docs/commands.js';
import { parseCsv } from '../support/csv-rows.js';
import { withFolder } from './measure.js';
import { writePlot, type Curve } from './svg-plot.js';

type Rows = ReturnType<typeof parseCsv>;

const curve = (name: string, rows: Rows, point: (row: Rows[number]) => number[]): Curve => ({
  name,
  points: rows.map(point),
  style: 'line',
});

const plots: Record<string, (rowsOf: (name: string) => Rows) => Parameters<typeof writePlot>> = {
  'docs/loudspeaker.md': (rowsOf) => [
    'loudspeaker',
    ['Frequency (Hz)', 'Level at 1 m (dB)'],
    'logX',
    [
      ['On axis', 'speaker', 'on_axis_db'],
      ['In room', 'speaker', 'predicted_in_room_db'],
      ['Sound power', 'speaker', 'sound_power_db'],
      ['No shelf or peak', 'plain', 'on_axis_db'],
    ].map(([name, file, column]) =>
      curve(name, rowsOf(file), (row) => [row.frequency_hz, row[column]]),
    ),
  ],
  'docs/calibration.md': (rowsOf) => [
    'calibration',
    ['Frequency (kHz)', 'Target strength (dB)'],
    'value',
    [
      curve('Tungsten carbide', rowsOf('resonance'), (row) => [
        row.frequency_hz / 1000,
        row.target_strength_db,
      ]),
    ],
  ],
  'docs/sonar.md': (rowsOf) => [
    'sonar',
    ['Azimuth (°)', 'Target strength (dB)'],
    'value',
    ['rigid', 'coated'].map((name) =>
      curve(`A ${name} sail`, rowsOf(name), (row) => [
        row.receiver_azimuth_deg,
        row.target_strength_db,
      ]),
    ),
  ],
  'docs/fish.md': (rowsOf) => [
    'fish',
    ['Tilt, head up (°)', 'Target strength (dB)'],
    'value',
    [
      curve('18 kHz', rowsOf('herring'), (row) => [
        90 - row.receiver_elevation_deg,
        row.target_strength_db,
      ]),
    ],
  ],
  'docs/duct.md': (rowsOf) => [
    'duct',
    ['Frequency (Hz)', 'Transmission loss (dB)'],
    'value',
    [
      curve('EchoLU', rowsOf('muffler'), (row) => [row.frequency_hz, row.transmission_loss_db]),
      curve('Plane waves', rowsOf('muffler'), ({ frequency_hz: frequency }) => [
        frequency,
        10 * Math.log10(1 + (((9 - 1 / 9) / 2) * Math.sin((0.6 * Math.PI * frequency) / 343)) ** 2),
      ]),
    ],
  ],
  'docs/silencer.md': (rowsOf) => [
    'silencer',
    ['Frequency (Hz)', 'Transmission loss (dB)'],
    'value',
    [curve('EchoLU', rowsOf('silencer'), (row) => [row.frequency_hz, row.transmission_loss_db])],
  ],
};

export function manualPlots(): void {
  for (const page of CHAPTERS)
    withFolder((folder) => {
      runCommands(
        commandsOf(page).filter((line) => !line.endsWith('check.csv')),
        folder,
      );
      writePlot(
        ...plots[page]((name) => parseCsv(readFileSync(join(folder, `${name}.csv`), 'utf8'))),
      );
    });
}
