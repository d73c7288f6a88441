import { StringDecoder } from 'node:string_decoder';
import { InputError } from '../../common/input-error.js';
import { encodingOf } from './text-encoding.js';

export type Attributes = Record<string, string | undefined>;

/** Names of tags and attributes arrive in lower case, without their namespace prefix. */
export interface XmlVisitor {
  open(tag: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(tag: string): void;
}

const CHUNK_BYTES = 1 << 24;

export async function visitXml(name: string, text: Buffer, visitor: XmlVisitor): Promise<void> {
  const { SaxesParser } = await import('saxes');
  const parser = new SaxesParser();
  parser.on('error', ({ message }) => {
    const cause = printable(message.replace(/^\d+:\d+: |\.$/g, ''));
    throw new InputError(
      `${name}, line ${parser.line}: the XML is cut short or damaged: ${cause}.`,
    );
  });
  parser.on('opentag', (tag) => {
    const attributes: Attributes = {};
    for (const key in tag.attributes) attributes[localName(key)] = tag.attributes[key];
    visitor.open(localName(tag.name), attributes);
  });
  parser.on('text', (content) => visitor.text?.(content));
  parser.on('closetag', (tag) => visitor.close?.(localName(tag.name)));
  const decoder = new StringDecoder(encodingOf(text));
  for (let at = 0; at < text.length; at += CHUNK_BYTES) {
    const chunk = decoder.write(text.subarray(at, at + CHUNK_BYTES));
    // The declaration may be misplaced or name an encoding that is already undone.
    parser.write(at === 0 ? chunk.replace(/<\?xml\s[^>]*>/i, '') : chunk);
  }
  parser.close();
}

/** Text from a file, made safe for a message of one line. */
export function printable(text = ''): string {
  return text.slice(0, 60).replace(/[^ -~]/g, '?');
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1).toLowerCase();
}
