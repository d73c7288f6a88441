import { extname } from 'node:path';
import type { Convention } from '../../contract/convention.js';
import { frequencyAxis, type Dataset } from '../../contract/dataset.js';
import { tableText, withoutRemarks } from './cells.js';
import { FREQUENCY_COLUMN, PHASE_COLUMN } from './columns.js';
import type { Layout } from './header.js';
import { byFrequency, readTable } from './read-table.js';

const layout: Layout = {
  columns: [
    FREQUENCY_COLUMN,
    {
      names: [
        'level',
        'spl',
        'db',
        'magnitude',
        'mag',
        'ts',
        'targetstrength',
        'meantargetstrength',
        'levelat1m',
        'transmissionloss',
        'tl',
        'onaxis',
      ],
      units: { db: 1, dbspl: 1, spl: 1 },
    },
    { ...PHASE_COLUMN, names: ['phase'], isOptional: true },
  ],
  bareWidths: [2, 3],
  example: 'frequency_hz, level_db and perhaps phase_deg',
  mostRows: 200_000,
};

const STARRED = /^[ \t]*\*/m;
/** Such as "* Freq(Hz) SPL(dB)". */
const STARRED_HEADER = /^\W*f(?:req\w*)?\W+(?:in\W+)?[km]?hz\b\D*$/i;

/**
 * A level over frequency, from CSV or FRD. Measuring programs also write FRD as .txt, with a star
 * before each comment. Its phase is always that of engineers.
 */
export function readMeasuredCurve(
  name: string,
  bytes: Uint8Array,
  convention: Convention,
): Dataset {
  const text = tableText(name, bytes, layout.mostRows);
  const isNamedFrd = extname(name).toLowerCase() === '.frd';
  const isFrd = isNamedFrd || STARRED.test(text);
  // The comments of an FRD file are free text, and its columns are fixed.
  const plain = withoutRemarks(text, (line) =>
    isNamedFrd
      ? /^\s*(?!(?:nan|inf)\s+[-+.\d])[*;#"'a-z]/i.test(line)
      : /^\s*\*/.test(line) && !STARRED_HEADER.test(line),
  );
  const advice = ' A measured curve has one value at each frequency.';
  const rows = byFrequency(name, readTable(name, plain, layout).rows, advice);
  const column = (at: number): Float64Array => Float64Array.from(rows, ({ values }) => values[at]);
  return {
    kind: 'measured',
    axes: [frequencyAxis(column(0))],
    quantities: [
      { name: 'level', unit: 'dB', values: column(1) },
      ...(Number.isNaN(rows[0].values[2])
        ? []
        : [{ name: 'phase', unit: 'deg', values: column(2) }]),
    ],
    convention: isFrd ? 'engineering' : convention,
    referencePressure: 1,
    warnings: [],
  };
}
