// The outlines of the Kirchhoff-ray model as CSV, with echoSMs' names for the columns.
import Papa from 'papaparse';
import { InputError, refuser } from '../../common/input-error.js';
import { KRM_PARTS, krmTitles, type Fields } from './echosms-shapes.js';

const TITLE = /(?:^|[\s,;"])[xw]_(?:f?b|sb)"? *[,;\t]|[,;\t] *"?[xw]_(?:f?b|sb)"? *$/im;
/** What a spreadsheet writes in a spoilt cell, in any language: #REF!, #NAME?, #N/A or ####. */
const SPOILT = /^#(?:[^\s#][^\s]*[!?]|N\/?[ADVB]|#+)$/i;
const BLANK = /^(?:nan?)?$/i;

export function hasOutlineTitles(text: string): boolean {
  return TITLE.test(text);
}

/** The bladder has fewer stations than the body, so its cells are empty or NA in the other rows. */
export function outlineTable(name: string, text: string): Fields {
  const lines = text.split('\n');
  const isHeader = (line: string): boolean => TITLE.test(line) && /\bz_(?:f?b|sb)U\b/i.test(line);
  const candidates = [...lines.keys()].filter((at) => isHeader(lines[at]));
  const first =
    candidates.find((at) => !lines[at].startsWith('#')) ??
    candidates.at(-1) ??
    lines.findIndex((line) => TITLE.test(line));
  const delimiter = /[;\t]/.exec(lines[first])?.[0] ?? ',';
  const cellsOf = (line: string): string[] =>
    (Papa.parse<string[]>(line, { delimiter }).data.at(0) ?? []).map((cell) => cell.trim());
  const header = cellsOf(lines[first].replace(/^#\s*/, '')).map((title) => title.toLowerCase());
  const materials = Object.keys(KRM_PARTS).flatMap((part) => [[`${part}_rho`], [`${part}_c`]]);
  const sets = [...Object.values(KRM_PARTS).flat().map(krmTitles), ...materials].map((titles) =>
    titles.filter((title) => header.includes(title.toLowerCase())),
  );
  const columns = new Map(
    sets.flat().map((title): [string, number[]] => [title.toLowerCase(), []]),
  );
  const twice = header.find((title, at) => columns.has(title) && header.indexOf(title) < at);
  if (twice) throw new InputError(`${name}, line ${first + 1}: there are two columns ${twice}.`);
  for (let at = first + 1; at < lines.length; at++) {
    const refuse = refuser(`${name}, line ${at + 1}`);
    const cells = cellsOf(lines[at]);
    const isSpoilt = SPOILT.test(cells.at(0) ?? '') && cells.slice(1).some(Boolean);
    if (cells.at(0)?.startsWith('#') && !isSpoilt) continue;
    if (cells.slice(header.length).some(Boolean))
      refuse('the row has more values than there are columns');
    const cellOf = (title: string): string => cells.at(header.indexOf(title.toLowerCase())) ?? '';
    for (const titles of sets.filter((set) => set.some((title) => !BLANK.test(cellOf(title)))))
      for (const title of titles) {
        const cell = cellOf(title);
        if (BLANK.test(cell)) refuse(`the value of ${title} is missing`);
        const value = Number(
          (delimiter === ',' ? cell : cell.replace(',', '.')).replace('\u2212', '-'),
        );
        if (!Number.isFinite(value))
          refuse(`${JSON.stringify(cell.slice(0, 40))} under ${title} is not a finite number`);
        columns.get(title.toLowerCase())?.push(value);
      }
  }
  return new Map([...columns].filter(([, values]) => values.length > 0));
}
