import { columns, type FieldScanner } from './field-scanner.js';

/** A bulk data entry, joined with its continuation lines. */
export interface Card {
  /** In upper case, without the star of large fields. */
  name: string;
  fields: string[];
  /** Where it starts in the file, in bytes. */
  position: number;
  /** The continuation mark that ends its last line. */
  mark: string;
}

interface CardVisitor {
  wants(name: string): boolean;
  card(card: Card): void;
  comment(text: string): void;
}

const FREE_FIELD = /^[ \t]*(?:[^\s,]+[ \t]*)?,/;

/** Visits the wanted cards in small, large and free field. Control sections hold none. */
export function readCards(scanner: FieldScanner, visitor: CardVisitor): void {
  let card: Card | undefined;
  let needsEnd = false;
  const finish = (): void => {
    if (!card) return;
    const { position } = scanner;
    scanner.position = card.position;
    visitor.card(card);
    scanner.position = position;
    card = undefined;
  };
  const comments: string[] = [];
  for (let line = scanner.line(); line !== undefined; line = scanner.line()) {
    const dollar = line.indexOf('$');
    if (dollar >= 0) {
      comments.push(line.slice(dollar + 1));
      line = line.slice(0, dollar);
    }
    if (!(line.charCodeAt(0) > 32) && line.trim() === '') continue;
    const free = line.includes(',') && FREE_FIELD.test(line) ? line.split(',') : undefined;
    if (!free && line.includes('\t')) line = expandTabs(line);
    let head = (free ? free[0].trim() : columns(line, 0, 8)).toUpperCase();
    if (free && /^[-.\d]/.test(head)) free.unshift((head = ''));
    if (head !== '' && head[0] !== '+' && head[0] !== '*') {
      finish();
      // Held back until now, since a comment describes the card after it.
      if (comments.length > 0) for (const text of comments.splice(0)) visitor.comment(text);
      const name = head.endsWith('*') ? head.slice(0, -1).trimEnd() : head;
      if (visitor.wants(name)) card = { name, fields: [], position: scanner.position, mark: '' };
      else if (/^\s*enddata/i.test(line)) {
        needsEnd = false;
        break;
      } else {
        refuseUnread(scanner, line, visitor.wants(name.split(/[\s*]/)[0]));
        needsEnd ||= /^\s*begin\s/i.test(line);
      }
    } else if (card?.mark && label(head) && label(card.mark) && label(head) !== label(card.mark)) {
      scanner.fail('a continuation line does not follow its own card; export the deck unsorted');
    }
    if (!card) continue;
    const count = head.includes('*') ? 4 : 8;
    if (free) addFreeFields(card, free, count);
    else addFixedFields(card, line, count);
  }
  if (needsEnd) scanner.fail('the file is cut short: BEGIN BULK has no ENDDATA');
  finish();
  for (const text of comments) visitor.comment(text);
}

/** Lines that would change the geometry if they were passed over. */
function refuseUnread(scanner: FieldScanner, line: string, startsWithCardName: boolean): void {
  if (/^\s*include\b/i.test(line))
    scanner.fail('INCLUDE is not followed; export the model as one file');
  if (/^\s*begin\s.*(super|module|afpm|auxmodel)/i.test(line))
    scanner.fail('superelements and modules are not supported; export one bulk data section');
  if (line.startsWith('='))
    scanner.fail('replicated cards (=) are not supported; write each card out');
  if (startsWithCardName) scanner.fail('the fields must be in columns of 8, or between commas');
}

function label(mark: string): string {
  return mark.replace(/^[+*]/, '').trim().toUpperCase();
}

/** Columns 9 to 72 hold the data, and 73 to 80 the mark. */
function addFixedFields(card: Card, line: string, count: number): void {
  const width = 64 / count;
  for (let start = 8; start < 72; start += width)
    card.fields.push(columns(line, start, start + width));
  card.mark = columns(line, 72, 80);
}

/** A short line is filled with blanks, and a long one runs on. */
function addFreeFields(card: Card, words: string[], count: number): void {
  const last = words[words.length - 1].trim();
  const marked =
    /^[+*](?![\d.])/.test(last) || (words.length === count + 2 && !/^[-.\d]/.test(last));
  const end = words.length - Number(marked);
  card.mark = marked ? last : '';
  for (let index = 1; index < Math.max(end, count + 1); index++)
    card.fields.push(index < end ? words[index].trim() : '');
}

function expandTabs(line: string): string {
  let expanded = '';
  for (const piece of line.split('\t', 11))
    expanded += piece.padEnd(8 * Math.floor(piece.length / 8) + 8);
  return expanded;
}
