// Whether a file that is there already is of the kind that would replace it.
import { extname } from 'node:path';
import { readAt } from '../../common/input-file.js';
import { decodeText } from '../../geometry/formats/text-encoding.js';
import { isProjectFile, withRegularFile } from '../../solver/storage/project-reader.js';

/** `project`, or the usual ending of a format, such as `csv` or `toml`. */
export type OutputKind = string;

const HEAD_BYTES = 2 ** 16;

interface Kind {
  name: string;
  /** From the start of the file, and whether its name has the format's ending. */
  includes: (head: string, hasEnding: boolean) => boolean;
}

/** The formats whose ending does not settle it. */
const KINDS: Partial<Record<OutputKind, Kind>> = {
  project: { name: 'an EchoLU project', includes: () => false },
  // A table may be written under any ending, and totals as JSON.
  csv: {
    name: 'a table of results',
    includes: (head, hasEnding) =>
      (hasEnding && !head.includes('\0')) || /^[a-z_]+,[a-z_]+[,\r\n]|^\{\s*"kind"/.test(head),
  },
  // CalculiX's results have this ending too, and start with a record "1C".
  frd: {
    name: 'a frequency response',
    includes: (head) => !/^ *1C|\0/.test(head),
  },
  // So do the outlines of fish.
  toml: {
    name: 'a study',
    includes: (head) =>
      /^\s*(?:\[+\s*(?:body|settings|outputs)\s*[\].]|(?:version\s*=\s*\d|frequencies\s*=))/m.test(
        head,
      ),
  },
};

/** Why a file of this kind may not take the place of the regular file at `path`. */
export function objectionToReplacing(path: string, kind: OutputKind): string | undefined {
  if (isProjectFile(path)) return kind === 'project' ? undefined : 'it would replace a project';
  const head = headOf(path);
  const hasEnding = extname(path).toLowerCase() === `.${kind}`;
  const own = KINDS[kind];
  if (head === '' || (own ? own.includes(head, hasEnding) : hasEnding)) return undefined;
  const name = own?.name ?? `a ${kind.toUpperCase()} file`;
  return `the file that is there is not ${name}. Choose another name, or delete it first`;
}

function headOf(path: string): string {
  const bytes = Buffer.alloc(HEAD_BYTES);
  const length = withRegularFile(path, 'read', (descriptor) => readAt(descriptor, 0, bytes));
  // A spreadsheet may have saved a table again, as UTF-16.
  return decodeText(bytes.subarray(0, length));
}
