import type { Boundary } from '../../solver/settings.js';
import { convertedBoundary, type Convention } from '../contract/convention.js';
import type { TABLE_KINDS, TypedBoundary } from '../contract/material-values.js';
import { lineError } from './cells.js';
import { complexNames, FREQUENCY_COLUMN } from './columns.js';
import type { Column } from './header.js';
import { readTable } from './read-table.js';
import { readTableFile } from './table-file.js';

type Kind = (typeof TABLE_KINDS)[number];

const units = { rhoc: 1, normalized: 1, normalised: 1 };

function complexColumns(stems: string[], real: string, imaginary: string): Column[] {
  return complexNames(stems).map((names, part) => ({
    names: [...names, part === 0 ? real : imaginary],
    units,
  }));
}

const layouts: Record<Kind, { columns: Column[]; example: string }> = {
  impedance: {
    columns: complexColumns(['z', 'zeta', 'impedance'], 'resistance', 'reactance'),
    example: 'frequency_hz, re, im, with the impedance divided by ρc',
  },
  admittance: {
    columns: complexColumns(['y', 'beta', 'admittance'], 'conductance', 'susceptance'),
    example: 'frequency_hz, re, im, with the admittance times ρc',
  },
  absorption: {
    columns: [
      {
        names: ['alpha', 'absorption', 'absorptioncoefficient', 'coefficient', 'a', 'α'],
        units: { percent: 0.01 },
      },
    ],
    example: 'frequency_hz, alpha',
  },
};

/** By rising frequency, in the file's own time convention. */
export function readBoundaryTable(name: string, bytes: Uint8Array, kind: Kind): Boundary {
  const { columns, example } = layouts[kind];
  const layout = {
    columns: [FREQUENCY_COLUMN, ...columns],
    bareWidths: [1 + columns.length],
    example,
    mostRows: 100_000,
  };
  const rows = readTable(name, bytes, layout).rows.sort((a, b) => a.values[0] - b.values[0]);
  const table = rows.map(({ line, values: [frequency, re, im] }, index) => {
    if (frequency < 0) throw lineError(name, line, 'the frequency is negative.');
    if (index > 0 && rows[index - 1].values[0] === frequency)
      throw lineError(name, line, `${frequency} Hz is also on line ${rows[index - 1].line}.`);
    if (kind === 'absorption' && !(re >= 0 && re <= 1))
      throw lineError(name, line, 'an absorption coefficient at normal incidence is from 0 to 1.');
    return { frequency, re, im };
  });
  if (kind === 'absorption')
    return { absorption: table.map(({ frequency, re }) => ({ frequency, share: re })) };
  return kind === 'admittance' ? { admittance: table } : { table };
}

/** For e^(−iωt), with its table read. */
export function boundaryFrom(
  typed: TypedBoundary['boundary'],
  convention: Convention,
  placed = (path: string): string => path,
): Boundary {
  const read =
    typeof typed === 'object' && 'file' in typed
      ? readTableFile(placed(typed.file), (name, bytes) =>
          readBoundaryTable(name, bytes, typed.kind),
        )
      : typed;
  return convertedBoundary(read, convention);
}
