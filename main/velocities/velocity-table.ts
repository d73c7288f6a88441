import { POSITION_COLUMNS } from '../tables/columns.js';
import type { Layout } from '../tables/header.js';
import { readTable } from '../tables/read-table.js';
import { ANY_FREQUENCY, NodalMotion } from './nodal-motion.js';

const units = { ms: 1, mms: 1e-3, ums: 1e-6, cms: 1e-2 };
const PARTS = [
  ['', 're', 'real'],
  ['im', 'imag', 'imaginary'],
];
const COMPONENTS = [
  ['vx', 'velocityx'],
  ['vy', 'velocityy'],
  ['vz', 'velocityz'],
  ['vn', 'velocity', 'normalvelocity'],
];

const layout: Layout = {
  columns: [
    ...POSITION_COLUMNS,
    { names: ['frequency', 'freq', 'f'], units: { hz: 1, khz: 1e3, mhz: 1e6 }, isOptional: true },
    ...COMPONENTS.flatMap((stems) =>
      PARTS.map((parts) => ({
        names: stems.flatMap((stem) => parts.flatMap((part) => [stem + part, part + stem])),
        units,
        isOptional: true,
      })),
    ),
    { names: ['phase'], units: { deg: 1, rad: 1 }, isOptional: true },
  ],
  bareWidths: [],
  example: 'frequency_hz, x_m, y_m, z_m and then vn_re, vn_im or vx_re, vx_im, vy_re and so on',
  mostRows: 2_000_000,
};

/** A row for each point and frequency. The header gives the units. */
export function readVelocityTable(name: string, bytes: Uint8Array): NodalMotion {
  const motion = new NodalMotion(name, 'a table');
  motion.metres = 1;
  const nodes = new Map<string, number>();
  for (const { line, values } of readTable(name, bytes, layout).rows) {
    const [x, y, z, frequency, ...parts] = values;
    if (!Number.isNaN(parts.pop()))
      motion.fail('give real and imaginary parts in place of a phase', line);
    const key = [x, y, z].join();
    const node = nodes.get(key) ?? line;
    nodes.set(key, node);
    motion.positions.set(node, [x, y, z]);
    COMPONENTS.forEach((_, component) => {
      const [re, im] = parts.slice(2 * component);
      if (!Number.isNaN(re) || !Number.isNaN(im))
        motion.set(
          'velocity',
          Number.isNaN(frequency) ? ANY_FREQUENCY : frequency,
          node,
          component,
          { re: re || 0, im: im || 0 },
        );
    });
  }
  return motion;
}
