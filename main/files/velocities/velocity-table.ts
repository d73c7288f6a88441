import { polar } from '../../../common/complex.js';
import { FREQUENCY_COLUMN, partNames, PHASE_COLUMN, POSITION_COLUMNS } from '../tables/columns.js';
import type { Column, Layout, Place } from '../tables/header.js';
import { readTable } from '../tables/read-table.js';
import { ANY_FREQUENCY, NORMAL, type NodalMotion } from './nodal-motion.js';

const units = { ms: 1, cms: 1e-2, mms: 1e-3, ums: 1e-6, nms: 1e-9 };
const [REAL, IMAGINARY] = [
  ['re', 'real'],
  ['im', 'imag', 'imaginary'],
];
const NORMAL_NAMES = ['vn', 'velocity', 'normalvelocity'];
/** Alone, v may be the second of u, v and w. */
const NORMAL_STEMS = [...NORMAL_NAMES, 'v'];

function columnsOf(re: string[], im: string[]): Column[] {
  return [re, im].map((names) => ({ names, units, isOptional: true }));
}

/** The two parts of x, y, z and the outward component. ParaView numbers the first three. A mode's displacement is u. */
const valueColumns = (isModal: boolean): Column[] => [
  ...['x', 'y', 'z'].flatMap((axis, at) => {
    const stems = [`v${axis}`, `velocity${axis}`, ...(isModal ? [`u${axis}`] : [])];
    const [re, im] = [REAL, IMAGINARY].map((parts) => [
      ...stems.flatMap((stem) => parts.flatMap((part) => [stem + part, part + stem])),
      ...parts.map((part) => `velocity${part}${at}`),
    ]);
    return columnsOf([...stems, ...re], im);
  }),
  ...columnsOf(
    [...NORMAL_NAMES, ...(isModal ? ['un'] : []), ...partNames(REAL, NORMAL_STEMS)],
    partNames(IMAGINARY, NORMAL_STEMS),
  ),
];
const PHASE: Column = {
  ...PHASE_COLUMN,
  names: partNames(['phase'], NORMAL_STEMS),
  isOptional: true,
};
const MAGNITUDE: Column = {
  names: partNames(['magnitude', 'mag', 'amplitude', 'abs'], NORMAL_STEMS),
  units,
  isOptional: true,
};

const layoutOf = (values: Column[]): Layout => ({
  columns: [
    ...POSITION_COLUMNS,
    { ...FREQUENCY_COLUMN, isOptional: true },
    PHASE,
    MAGNITUDE,
    ...values,
  ],
  bareWidths: [],
  example: 'frequency_hz, x_m, y_m, z_m and then vn_re, vn_im or vx_re, vx_im, vy_re and so on',
  mostRows: 2_000_000,
});

/** A row for each point and frequency. */
export function readVelocityTable(motion: NodalMotion, bytes: Uint8Array): void {
  const ofValues = valueColumns(motion.wantsModes);
  const layout = layoutOf(ofValues);
  const { rows, places, withUnit } = readTable(motion.name, bytes, layout);
  const placeOf = (column: Column): Place | undefined => places[layout.columns.indexOf(column)];
  // The table has turned what has a unit into SI.
  const [hasPlaceUnit, hasValueUnit] = [POSITION_COLUMNS, [MAGNITUDE, ...ofValues]].map((columns) =>
    columns.some((column) => withUnit.has(column)),
  );
  const unit = placeOf(POSITION_COLUMNS[0])?.unit;
  if (hasPlaceUnit) motion.stateUnit(unit ? POSITION_COLUMNS[0].units[unit] : motion.metres, 1);
  if (!hasValueUnit && !motion.wantsModes)
    motion.remarks.add(`Its values have no unit, and are taken as ${motion.unit ?? 'm'}/s.`);
  const titles = ofValues.flatMap((column) => placeOf(column)?.title ?? []);
  // Beside both parts, a magnitude and a phase only repeat them.
  const hasImaginary = ofValues.some((column, at) => at % 2 && placeOf(column));
  const isPolar = !!placeOf(PHASE) && !hasImaginary;
  if (!isPolar && !hasImaginary && !motion.wantsModes)
    motion.remarks.add('It has no imaginary parts, so they are taken as zero.');
  if (isPolar && (titles.length > 1 || /re/i.test(titles.join())))
    motion.fail('give real and imaginary parts, or else one magnitude and its phase');
  if (!isPolar && titles.length === 0 && placeOf(MAGNITUDE))
    motion.fail('it has a magnitude, and no phase');
  const nodes = new Map<string, number>();
  const keyOf = modeKeys(motion);
  for (const { line, values } of rows) {
    const [x, y, z, frequency, phase, magnitude, ...parts] = values;
    const key = [x, y, z].join();
    const node = nodes.get(key) ?? line;
    nodes.set(key, node);
    motion.positions.set(node, [x, y, z]);
    const step = motion.wantsModes
      ? keyOf(frequency, node, line)
      : Number.isNaN(frequency)
        ? ANY_FREQUENCY
        : frequency;
    if (titles.length === 0) parts[2 * NORMAL] = magnitude;
    for (let component = 0; component <= NORMAL; component++) {
      const [re, im] = parts.slice(2 * component);
      if (Number.isNaN(re) && Number.isNaN(im)) continue;
      motion.set(
        'velocity',
        step,
        node,
        component,
        isPolar ? polar(re, (phase * Math.PI) / 180) : { re: re || 0, im: im || 0 },
        hasValueUnit && !motion.wantsModes ? 1 : motion.metres,
      );
    }
  }
}

/** A point that comes again at one frequency belongs to the next mode of that frequency. */
function modeKeys(motion: NodalMotion): (frequency: number, node: number, line: number) => number {
  const [counts, keys] = [new Map<string, number>(), new Map<string, number>()];
  return (frequency, node, line) => {
    if (Number.isNaN(frequency)) motion.fail('a mode needs its frequency_hz', line);
    const count = (counts.get(`${frequency} ${node}`) ?? 0) + 1;
    counts.set(`${frequency} ${node}`, count);
    const key = keys.get(`${frequency} ${count}`) ?? motion.modeKey(frequency);
    keys.set(`${frequency} ${count}`, key);
    return key;
  };
}
