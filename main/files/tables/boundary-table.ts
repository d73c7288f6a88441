import { partsOf } from '../../../solver/boundaries/boundary.js';
import type { TableKind as Kind } from '../../../solver/boundaries/kind.js';
import type { Boundary } from '../../../solver/settings.js';
import { convertedBoundary, type Convention } from '../../contract/convention.js';
import type { TypedBoundary } from '../../contract/material-values.js';
import { lineError, tableText, withoutRemarks, type TextRow } from './cells.js';
import { complexNames, FREQUENCY_COLUMN, partNames, PHASE_COLUMN } from './columns.js';
import type { Column, Layout } from './header.js';
import { byFrequency, readTable } from './read-table.js';
import { readTableFile } from './table-file.js';
import { polar } from '../../../common/complex.js';
import { InputError } from '../../../common/input-error.js';
import type { Warn } from '../../contract/ambiguities.js';

interface BoundaryLayout extends Layout {
  /** Absent where the names of the columns do not tell. */
  kind?: Kind;
  isPolar?: boolean;
}

const MOST_ROWS = 100_000;
/** The line that makes a table one of Mesh2HRTF's materials. A spreadsheet may have padded it. */
const KEYWORD = /^[ \t"]*(ADMI|IMPE|PRES|VELO)[ \t",;]*$/im;
const COMMENTED_HEADER = /^\W*f(?:req\w*)?\b[^,;\t]*[,;\t]\W*(?:re|real|mag|magnitude)\b/i;
const RATIOS = { rhoc: 1, rho0c: 1, rho0c0: 1, z0: 1, normalized: 1, normalised: 1 };
const RAYLS = { rayl: 1, rayls: 1, mrayl: 1e6, pasm: 1, nsm3: 1, kgm2s: 1 };
const EXAMPLES: Record<Kind, string> = {
  impedance: 'frequency_hz, re, im, with the impedance divided by ρc or with the unit rayl',
  admittance: 'frequency_hz, re, im, with the admittance times ρc',
  absorption: 'frequency_hz, alpha',
  transfer: 'frequency_hz, re, im, with the impedance divided by ρc or with the unit rayl',
};

function layoutsFor(typed: Kind): BoundaryLayout[] {
  const layout = (columns: Column[], rest: Partial<BoundaryLayout>): BoundaryLayout => ({
    columns: [FREQUENCY_COLUMN, ...columns],
    bareWidths: [1 + columns.length],
    example: EXAMPLES[typed],
    mostRows: MOST_ROWS,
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
      ? ['', 'surface', 'transfer', 'specific', 'normalized', 'normalised'].flatMap((word) => [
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
    ...complex('impedance', ['z', 'zs', 'zn', 'zt', 'zeta'], ['resistance', 'reactance']),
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

/** The one kind that a title names. */
function kindInTitles(titles: TextRow[]): Kind | undefined {
  const text = titles.flatMap(({ cells }) => cells).join(' ');
  const [isAdmittance, isImpedance] = [/\badmi(?:\b|ttan)/i, /\bimpe(?:\b|dan)/i].map((word) =>
    word.test(text),
  );
  return isAdmittance === isImpedance ? undefined : isAdmittance ? 'admittance' : 'impedance';
}

/** For e^(−iωt), by rising frequency. What the file says it holds overrides `typed`. */
export function readBoundaryTable(
  name: string,
  bytes: Uint8Array,
  typed: Kind,
  warn?: Warn,
  convention: Convention = 'physics',
): Boundary {
  const text = tableText(name, bytes, MOST_ROWS);
  if (typed === 'transfer') return convertedBoundary(sheetTable(name, text, warn), convention);
  const keyword = KEYWORD.exec(text)?.[1].toUpperCase();
  if (!keyword) return convertedBoundary(readRows(name, text, typed, warn), convention);

  // Mesh2HRTF passes over every comment, holds the end rows, and works in e^(−iωt).
  const plain = withoutRemarks(
    text,
    (line) => KEYWORD.test(line) || (/^[\s"]*#/.test(line) && !COMMENTED_HEADER.test(line)),
  );
  if (keyword === 'PRES' || keyword === 'VELO') return stillWall(name, plain, keyword, warn);
  const boundary = readRows(
    name,
    plain,
    typed,
    warn,
    keyword === 'ADMI' ? 'admittance' : 'impedance',
  );
  if (convention !== 'physics')
    warn?.(`${name} is a material of Mesh2HRTF, so its values are taken as e^(-iωt).`);
  return partsOf(boundary).kind.isComplex ? { ...boundary, holdsEnds: true } : boundary;
}

function sheetTable(name: string, text: string, warn?: Warn): Boundary {
  const read = readRows(name, text, 'impedance', warn);
  if (!('table' in read))
    throw new InputError(
      `${name} holds no impedance, which a transfer impedance must be given as.`,
    );
  const { table: transfer, ...unit } = read;
  return { transfer, ...unit };
}

/** A pressure or a velocity of zero is a wall. Any other is a source. */
function stillWall(name: string, text: string, keyword: string, warn?: Warn): Boundary {
  const { rows } = readTable(name, text, ...layoutsFor('impedance'));
  const driven = rows.find(({ values: [, re, im] }) => re !== 0 || im !== 0);
  if (driven)
    throw lineError(
      name,
      driven.line,
      `${keyword} with a value other than zero gives a source, and not a material.`,
    );
  const wall = keyword === 'PRES' ? 'soft' : 'rigid';
  warn?.(`${name} holds ${keyword} with zeros, and is read as a ${wall} wall.`);
  return wall;
}

/** In the file's own time convention. */
function readRows(
  name: string,
  text: string,
  typed: Kind,
  warn?: Warn,
  stated?: Kind,
): Extract<Boundary, { table: unknown } | { admittance: unknown } | { absorption: unknown }> {
  const { rows, layout, places, titles, notes } = readTable(
    name,
    text,
    ...layoutsFor(stated ?? typed),
  );
  const inRayls = places.some((place) => place && Object.hasOwn(RAYLS, place.unit));
  const kind = layout.kind ?? (inRayls ? 'impedance' : (stated ?? kindInTitles(titles))) ?? typed;
  if (kind === 'absorption' && !layout.kind)
    throw new InputError(
      `${name} holds complex values, and no absorption. Give it as an impedance or an admittance.`,
    );
  const use =
    kind === 'absorption' ? ' Each coefficient becomes a real impedance, at normal incidence.' : '';
  if (kind !== typed) notes.push(`${name} holds an ${kind}, and is read as that.${use}`);
  for (const note of notes) warn?.(note);
  const table = byFrequency(name, rows).map(({ line, values: [frequency, re, im] }) => {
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
  return typeof typed === 'object' && 'file' in typed
    ? readTableFile(placed(typed.file), (name, bytes) =>
        readBoundaryTable(name, bytes, typed.kind, warn, convention),
      )
    : convertedBoundary(typed, convention);
}
