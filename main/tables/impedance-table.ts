import type { ImpedanceRow } from '../../solver/settings.js';
import { lineError } from './cells.js';
import { complexNames } from './columns.js';
import type { Layout } from './header.js';
import { readTable } from './read-table.js';

const [realNames, imaginaryNames] = complexNames(['z', 'zeta', 'impedance']);
const units = { rhoc: 1, normalized: 1, normalised: 1 };

const layout: Layout = {
  columns: [
    { names: ['frequency', 'freq', 'f'], units: { hz: 1, khz: 1e3, mhz: 1e6 } },
    { names: [...realNames, 'resistance'], units },
    { names: [...imaginaryNames, 'reactance'], units },
  ],
  bareWidths: [3],
  example: 'frequency_hz, re, im, with the impedance divided by ρc',
  mostRows: 100_000,
};

/** Z/ρc by rising frequency, in the file's own time convention. */
export function readImpedanceTable(name: string, bytes: Uint8Array): ImpedanceRow[] {
  const rows = readTable(name, bytes, layout).rows.sort((a, b) => a.values[0] - b.values[0]);
  return rows.map(({ line, values: [frequency, re, im] }, index) => {
    if (frequency < 0) throw lineError(name, line, 'the frequency is negative.');
    if (index > 0 && rows[index - 1].values[0] === frequency)
      throw lineError(name, line, `${frequency} Hz is also on line ${rows[index - 1].line}.`);
    return { frequency, re, im };
  });
}
