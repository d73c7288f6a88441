import { InputError } from '../../common/input-error.js';
import type { Unit } from '../units.js';
import type { MeshFormat } from './format.js';
import { tessellate } from './tessellate.js';

/** Each line ends in the letter of its section and a number of seven columns. */
const SECTION_COLUMN = -8;
const DATA_COLUMNS = 72;
const UNIT_FLAG_FIELD = 13;

const UNIT_OF_FLAG: Partial<Record<number, Unit>> = {
  1: 'in',
  2: 'mm',
  4: 'ft',
  6: 'm',
  9: 'um',
  10: 'cm',
};

export const iges: MeshFormat = {
  name: 'IGES',
  recognises: ({ head }) => /^.{72}g[ 0]{6}1[ \t]*$/m.test(head),
  read({ name, text }) {
    const lines = text
      .toString('latin1')
      .split(/[\r\n]+/)
      .map((line) => line.trimEnd())
      .filter((line) => line.length > 1)
      .map((line) => line.slice(0, SECTION_COLUMN) + line.slice(SECTION_COLUMN).toUpperCase());
    const section = (letter: string): string[] =>
      lines.filter((line) => line.at(SECTION_COLUMN) === letter);
    // The last line counts the lines of the other sections.
    const counts = /D *(\d+)P *(\d+)/i.exec(section('T').at(-1) ?? '');
    if (
      !counts ||
      section('D').length !== Number(counts[1]) ||
      section('P').length !== Number(counts[2])
    )
      throw new InputError(
        `${name}: the file is cut short or damaged: its last line does not count its entities.`,
      );
    const global = section('G').map((line) => line.slice(0, DATA_COLUMNS));
    const unit = UNIT_OF_FLAG[Number(globalField(global.join(''), UNIT_FLAG_FIELD) || 1)];
    return tessellate(name, 'ReadIgesFile', Buffer.from(`${lines.join('\n')}\n`, 'latin1'), unit);
  },
};

/** A text field is its length, an H and the text. The first field may name the delimiter. */
function globalField(global: string, index: number): string {
  const delimiter = /^\s*1H(.)/i.exec(global)?.[1] ?? ',';
  let rest = global;
  for (let field = 0; field < index; field++) {
    const text = /^\s*(\d+)H/i.exec(rest);
    rest = rest.slice(rest.indexOf(delimiter, text ? text[0].length + Number(text[1]) : 0) + 1);
  }
  return rest.split(delimiter, 1)[0].trim();
}
