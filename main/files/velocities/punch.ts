// A Nastran punch file of modes or of a frequency response, sorted by frequency or by point.
import { polar } from '../../../common/complex.js';
import type { Grid } from '../../../geometry/formats/nastran.js';
import type { Motion, NodalMotion } from './nodal-motion.js';

const HEADINGS: Record<string, Motion | undefined> = {
  DISPLACEMENT: 'displacement',
  DISPLACEMENTS: 'displacement',
  VELOCITY: 'velocity',
  ACCELERATION: 'acceleration',
  EIGENVECTOR: 'displacement',
};
/** The columns after these number the lines. */
const DATA_COLUMNS = 72;

export function readPunch(
  motion: NodalMotion,
  text: Buffer,
  gridOf: (id: number) => Grid | undefined,
): void {
  motion.convention = 'engineering';
  const lines = text
    .toString('latin1')
    .split(/\r\n?|\n/)
    .map((line) => line.slice(0, DATA_COLUMNS).trim().toUpperCase());
  let block: {
    kind?: Motion;
    form?: string;
    frequency?: number;
    point?: number;
    isMode?: boolean;
  } = {};
  lines.forEach((line, at) => {
    const [, word = '', stated = ''] = /^\$([A-Z-]+)(?: ID)?\s*(?:=\s*(\S*))?/.exec(line) ?? [];
    if (word === 'TITLE') block = {};
    else if (Object.hasOwn(HEADINGS, word) && !/ - /.test(line)) block.kind = HEADINGS[word];
    else if (word === 'REAL-IMAGINARY' || word === 'MAGNITUDE-PHASE') block.form = word;
    else if (word === 'FREQUENCY' && stated) [block.frequency] = motion.numbersIn(stated, at + 1);
    else if (word === 'POINT' && !/BY (?!FREQ)/.test(line))
      [block.point] = motion.numbersIn(stated, at + 1);
    else if (word === 'EIGENVALUE' && motion.wantsModes && stated) {
      const [eigenvalue] = motion.numbersIn(stated, at + 1);
      block = {
        ...block,
        form: 'REAL',
        isMode: true,
        frequency: motion.modeKey(Math.sqrt(Math.max(eigenvalue, 0)) / (2 * Math.PI)),
      };
    } else if (word === 'EIGENVALUE') motion.passedOver.add('modes');
    else if (word === 'REAL') motion.passedOver.add('real output');
    const { kind, form, frequency, point } = block;
    const [, key, rest] = /^([\d.E+-]+)\s+G\s(.*)/.exec(line) ?? [];
    if (
      !kind ||
      !form ||
      !key ||
      !!block.isMode !== motion.wantsModes ||
      (frequency ?? point) === undefined
    )
      return;

    // Translations and rotations come first, and then their imaginary parts or phases.
    const others = lines
      .slice(at + 1, at + (block.isMode ? 2 : 4))
      .map((next) => /^-CONT-(.*)/.exec(next)?.[1] ?? '');
    const numbers = [key, rest, ...others].flatMap((part) => motion.numbersIn(part, at + 1));
    if (numbers.length !== (block.isMode ? 7 : 13))
      motion.fail(`a point does not have its ${block.isMode ? 'six' : 'twelve'} values`, at + 1);
    const node = point ?? numbers[0];
    const { position, axes } =
      gridOf(node) ?? motion.fail(`the structural mesh has no GRID ${node}`, at + 1);
    if (!axes)
      motion.fail(
        `GRID ${node} gives its results in a cylindrical or spherical system. Set its CD field to 0`,
      );
    motion.positions.set(node, position);
    motion.axes.set(node, axes);
    const own = [1, 2, 3].map((place) =>
      form === 'MAGNITUDE-PHASE'
        ? polar(numbers[place], (numbers[place + 6] * Math.PI) / 180)
        : { re: numbers[place], im: numbers.at(place + 6) ?? 0 },
    );
    const hertz = point === undefined ? (frequency ?? 0) : numbers[0];
    own.forEach((value, component) => motion.set(kind, hertz, node, component, value));
  });
}
