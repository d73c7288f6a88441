// One field of velocities, at one frequency and for e^(+jωt), as each kind of file holds it.
import type { Complex } from '../../../../common/complex.js';

export interface Field {
  frequency: number;
  nodes: { position: number[]; velocity: Complex[] }[];
}

export const whole = (value: number, width = 10) => String(value).padStart(width);
export const real = (value: number, width = 13, digits = 5) =>
  value
    .toExponential(digits)
    .toUpperCase()
    .replace(/E([+-])(\d)$/, 'E$10$2')
    .padStart(width);
const parts = (values: Complex[]) => values.flatMap(({ re, im }) => [re, im]);
export const dataset = (type: number, lines: string[]) =>
  ['    -1', whole(type, 6), ...lines, '    -1', ''].join('\n');
const titles = Array(5).fill('NONE');
const uffNodes = ({ nodes }: Field) =>
  dataset(
    2411,
    nodes.flatMap(({ position }, at) => [
      [at + 1, 0, 0, 11].map((each) => whole(each)).join(''),
      position.map((part) => real(part, 25, 16).replace('E', 'D')).join(''),
    ]),
  );
/** u = v / jω. */
const displacements = (velocity: Complex[], frequency: number) =>
  velocity.map(({ re, im }) => ({
    re: im / (2 * Math.PI * frequency),
    im: -re / (2 * Math.PI * frequency),
  }));

export const writers: Record<string, (field: Field) => string> = {
  'shape.unv': (field) =>
    uffNodes(field) +
    dataset(55, [
      ...titles,
      [1, 5, 2, 11, 5, 3].map((each) => whole(each)).join(''),
      [2, 1, 1, 1].map((each) => whole(each)).join(''),
      real(field.frequency),
      ...field.nodes.flatMap(({ velocity }, at) => [
        whole(at + 1),
        parts(velocity)
          .map((part) => real(part))
          .join(''),
      ]),
    ]),
  'spectra.uff': (field) =>
    uffNodes(field) +
    field.nodes
      .flatMap(({ velocity }, at) =>
        velocity.map(({ re, im }, axis) =>
          dataset(58, [
            ...titles,
            `${whole(12, 5)}${whole(0)}${whole(0, 5)}${whole(0)} ${'NONE'.padEnd(10)}${whole(at + 1)}${whole(axis + 1, 4)} ${'NONE'.padEnd(10)}${whole(0)}${whole(0, 4)}`,
            `${whole(5)}${whole(1)}${whole(1)}${real(field.frequency)}${real(1)}${real(0)}`,
            ...[18, 11, 0, 0].map(
              (type) => `${whole(type)}    0    0    0 NONE                 NONE`,
            ),
            real(re) + real(im),
          ]),
        ),
      )
      .join(''),
  'model.pch': ({ frequency, nodes }) =>
    [
      '$TITLE   = A BALL',
      '$DISPLACEMENTS',
      '$REAL-IMAGINARY OUTPUT',
      '$SUBCASE ID =           1',
      `$FREQUENCY = ${real(frequency, 15, 7)}`,
      ...nodes.flatMap(({ velocity }, at) => {
        const row = (head: string, values: number[]) =>
          head.padEnd(18) + values.map((value) => real(value, 18, 6)).join('');
        const moved = displacements(velocity, frequency);
        return [
          row(
            `${whole(at + 1)}       G`,
            moved.map(({ re }) => re),
          ),
          row('-CONT-', [0, 0, 0]),
          row(
            '-CONT-',
            moved.map(({ im }) => im),
          ),
          row('-CONT-', [0, 0, 0]),
        ];
      }),
    ]
      .map((line, at) => `${line.padEnd(72)}${whole(at + 1, 8)}\n`)
      .join(''),
  'table.csv': ({ frequency, nodes }) =>
    [
      'frequency_hz,x_m,y_m,z_m,vx_re,vx_im,vy_re,vy_im,vz_re,vz_im',
      ...nodes.map(({ position, velocity }) => [frequency, ...position, ...parts(velocity)].join()),
      '',
    ].join('\n'),
  'points.vtu': ({ nodes }) => {
    const array = (name: string, values: number[]) =>
      `<DataArray type="Float64" Name="${name}" NumberOfComponents="3" format="ascii">${values.join(' ')}</DataArray>`;
    const data = (['re', 'im'] as const).map((part) =>
      array(
        `velocity_${part}`,
        nodes.flatMap(({ velocity }) => velocity.map((each) => each[part])),
      ),
    );
    return `<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="${nodes.length}" NumberOfCells="0"><Points>${array(
      'Points',
      nodes.flatMap(({ position }) => position),
    )}</Points><PointData>${data.join('')}</PointData></Piece></UnstructuredGrid></VTKFile>`;
  },
};

export function bulkData({ nodes }: Field): string {
  return [
    'BEGIN BULK',
    ...nodes.map(
      ({ position }, at) => `GRID,${at + 1},,${position.map((part) => part.toFixed(8)).join()}`,
    ),
    'ENDDATA',
    '',
  ].join('\n');
}
