import { columns, FieldScanner, nameIn } from './field-scanner.js';

export interface Keyword {
  /** In upper case, without spaces. So are the keys of `parameters`. */
  name: string;
  parameters: Map<string, string>;
}

/** Reads the keyword lines of an Abaqus deck, and the data lines under each. */
export class AbaqusLines extends FieldScanner {
  private held: string | undefined;

  /** Passes over the data that is left. */
  nextKeyword(): Keyword | undefined {
    let text = this.take();
    while (text !== undefined && !text.startsWith('*')) text = this.take();
    if (text === undefined) return undefined;
    // A trailing comma continues the parameters, though many writers leave one before data.
    for (let last = text; last.endsWith(',') && /^[a-z]/i.test(this.peek() ?? ''); text += last)
      last = this.take() ?? '';
    const [name = '', ...words] = text.slice(1).match(/(?:"[^"]*"|[^,])+/g) ?? [];
    const key = (word: string): string => word.replace(/\s/g, '').toUpperCase();
    const parameters = words.map((word): [string, string] => {
      const [parameter, ...value] = word.split('=');
      return [key(parameter), labelIn(value.join('='))];
    });
    return { name: key(name), parameters: new Map(parameters) };
  }

  /** The fields of the next line, unless it is a keyword. */
  nextData(): string[] | undefined {
    const line = this.peek();
    if (line === undefined || line.startsWith('*')) return undefined;
    this.held = undefined;
    const fields: string[] = [];
    for (let start = 0; start < line.length;) {
      const comma = line.indexOf(',', start);
      const end = comma < 0 ? line.length : comma;
      fields.push(columns(line, start, end));
      start = end + 1;
    }
    while (fields.at(-1) === '') fields.pop();
    return fields;
  }

  private take(): string | undefined {
    const line = this.peek();
    this.held = undefined;
    return line;
  }

  private peek(): string | undefined {
    while (this.held === undefined) {
      const line = this.line();
      if (line === undefined) return undefined;
      const text = columns(line, 0, line.length);
      if (text !== '' && !text.startsWith('**')) this.held = text;
    }
    return this.held;
  }
}

export function labelIn(field: string): string {
  return nameIn(field.replaceAll('"', ''));
}
