import type { Boundary } from '../../solver/settings.js';
import { convertedBoundary, type Convention } from '../contract/convention.js';
import type { TABLE_KINDS, TypedBoundary } from '../contract/material-values.js';
import { lineError, type TextRow } from './cells.js';
import { complexNames, FREQUENCY_COLUMN, partNames, PHASE_COLUMN } from './columns.js';
import type { Column, Layout } from './header.js';
import { readTable } from './read-table.js';
import { readTableFile } from './table-file.js';
import { polar } from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import type { Warn } from '../contract/doubts.js';

type Kind = (typeof TABLE_KINDS)[number];

interface BoundaryLayout extends Layout {
  /** Absent where the names of the columns do not tell. */
  kind?: Kind;
  isPolar?: boolean;
}

const RATIOS = { rhoc: 1, rho0c: 1, rho0c0: 1, z0: 1, normalized: 1, normalised: 1 };
const RAYLS = { rayl: 1, rayls: 1, mrayl: 1e6, pasm: 1, nsm3: 1, kgm2s: 1 };
const EXAMPLES: Record<Kind, string> = {
  impedance: 'frequency_hz, re, im, with the impedance divided by ρc or with the unit rayl',
  admittance: 'frequency_hz, re, im, with the admittance times ρc',
  absorption: 'frequency_hz, alpha',
};

function layoutsFor(typed: Kind): BoundaryLayout[] {
  const layout = (columns: Column[], rest: Partial<BoundaryLayout>): BoundaryLayout => ({
    columns: [FREQUENCY_COLUMN, ...columns],
    bareWidths: [1 + columns.length],
    example: EXAMPLES[typed],
    mostRows: 100_000,
    mayLackAtZero: true,
    ...rest,
  });
  const complex = (
    kind: Kind | undefined,
    symbols: string[],
    parts: string[],
  ): BoundaryLayout[] => {
    const units = kind === 'admittance' ? RATIOS : { ...RATIOS, ...RAYLS };
    const words = kind
      ? ['', 'surface', 'specific', 'normalized', 'normalised'].flatMap((word) => [
          word + kind,
          `${word}${kind}ratio`,
        ])
      : [];
    const stems = [...symbols, ...words];
    const magnitude = {
      names: [...partNames(['magnitude', 'mag', 'abs', 'modulus'], stems), ...stems],
      units,
    };
    const phase = { ...PHASE_COLUMN, names: partNames(PHASE_COLUMN.names, stems) };
    return [
      layout(
        complexNames(stems).map((names, at) => ({
          names: [...names, ...parts.slice(at, at + 1)],
          units,
        })),
        { kind },
      ),
      layout([magnitude, phase], { kind, isPolar: true }),
      ...(kind
        ? [layout([{ names: stems, units, isComplex: true }], { kind, refusesOtherColumns: true })]
        : []),
    ];
  };
  const values = [
    ...complex(undefined, [], []),
    ...complex('impedance', ['z', 'zs', 'zn', 'zeta'], ['resistance', 'reactance']),
    ...complex('admittance', ['y', 'ys', 'yn', 'beta'], ['conductance', 'susceptance']),
  ];
  const names = [
    'alpha',
    'absorption',
    'absorptioncoefficient',
    'α',
    ...(typed === 'absorption' ? ['coefficient', 'a'] : []),
  ];
  const shares = layout([{ names, units: { percent: 0.01 } }], { kind: 'absorption' });
  return typed === 'absorption' ? [shares, ...values] : [...values, shares];
}

/** By a keyword of Mesh2HRTF on a line of its own, or else by the one kind that a title names. */
function kindInTitles(name: string, titles: TextRow[]): Kind | undefined {
  const keyword = titles.find(
    ({ cells, mark }) => !mark && /^(?:ADMI|IMPE|PRES|VELO)$/i.test(cells.join()),
  );
  if (keyword && /PRES|VELO/i.test(keyword.cells[0]))
    throw lineError(
      name,
      keyword.line,
      `${keyword.cells[0]} gives a source, and not a material. Only ADMI and IMPE can be read.`,
    );
  const text = (keyword ? [keyword] : titles).flatMap(({ cells }) => cells).join(' ');
  const [isAdmittance, isImpedance] = [/\badmi(?:\b|ttan)/i, /\bimpe(?:\b|dan)/i].map((word) =>
    word.test(text),
  );
  return isAdmittance === isImpedance ? undefined : isAdmittance ? 'admittance' : 'impedance';
}

/** By rising frequency, in the file's own time convention. What the file says it holds overrides `typed`. */
export function readBoundaryTable(
  name: string,
  bytes: Uint8Array,
  typed: Kind,
  warn?: Warn,
): Boundary {
  const { rows, layout, places, titles, notes } = readTable(name, bytes, ...layoutsFor(typed));
  const inRayls = places.some((place) => place && Object.hasOwn(RAYLS, place.unit));
  const kind = layout.kind ?? (inRayls ? 'impedance' : kindInTitles(name, titles)) ?? typed;
  if (kind === 'absorption' && !layout.kind)
    throw new InputError(
      `${name} holds complex values, and no absorption. Give it as an impedance or an admittance.`,
    );
  const use =
    kind === 'absorption' ? ' Each coefficient becomes a real impedance, at normal incidence.' : '';
  if (kind !== typed) notes.push(`${name} holds an ${kind}, and is read as that.${use}`);
  for (const note of notes) warn?.(note);
  rows.sort((a, b) => a.values[0] - b.values[0]);
  const table = rows.map(({ line, values: [frequency, re, im] }, index) => {
    if (frequency < 0) throw lineError(name, line, 'the frequency is negative.');
    if (index > 0 && rows[index - 1].values[0] === frequency)
      throw lineError(name, line, `${frequency} Hz is also on line ${rows[index - 1].line}.`);
    if (kind === 'absorption' && !(re >= 0 && re <= 1))
      throw lineError(name, line, 'an absorption coefficient at normal incidence is from 0 to 1.');
    return { frequency, ...(layout.isPolar ? polar(re, (im * Math.PI) / 180) : { re, im }) };
  });
  if (kind === 'absorption')
    return { absorption: table.map(({ frequency, re }) => ({ frequency, share: re })) };
  return kind === 'admittance' ? { admittance: table } : { table, ...(inRayls && { inRayls }) };
}

/** For e^(−iωt), with its table read. */
export function boundaryFrom(
  typed: TypedBoundary['boundary'],
  convention: Convention,
  warn?: Warn,
  placed = (path: string): string => path,
): Boundary {
  const read =
    typeof typed === 'object' && 'file' in typed
      ? readTableFile(placed(typed.file), (name, bytes) =>
          readBoundaryTable(name, bytes, typed.kind, warn),
        )
      : typed;
  return convertedBoundary(read, convention);
}
