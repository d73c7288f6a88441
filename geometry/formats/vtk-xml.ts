import { InputError } from '../../common/input-error.js';
import type { Mesh } from '../mesh.js';
import type { MeshFile, MeshFormat } from './format.js';
import { decodeName } from './text-encoding.js';
import { LINES, POLYGON, STRIP, VERTICES } from './vtk-cell-types.js';
import {
  meshFromPieces,
  REGION_NAMES_ARRAY,
  regionArray,
  type CellList,
  type VtkPiece,
} from './vtk-cells.js';
import { ArrayDecoder, type AppendedData, type XmlArray } from './vtk-xml-arrays.js';
import { printable, visitXml, type Attributes } from './xml.js';

export const xmlVtk: MeshFormat = {
  name: 'VTK',
  recognises: ({ head }) => /^\s*</.test(head) && /<vtkfile\s/.test(head),
  read,
};

/** In the order in which cell data counts them. Those under `Cells` state their own types. */
const CELL_SECTIONS = { verts: VERTICES, lines: LINES, polys: POLYGON, strips: STRIP, cells: 0 };

interface PlacedArray extends XmlArray {
  /** The tag around the array. */
  section: string;
}

interface XmlPiece {
  attributes: Attributes;
  arrays: PlacedArray[];
}

async function parse(
  name: string,
  text: Buffer,
): Promise<{ pieces: XmlPiece[]; arrays: PlacedArray[]; decoder: ArrayDecoder }> {
  const { xml, appended } = splitAppended(name, text);
  let root: Attributes = {};
  const pieces: XmlPiece[] = [];
  const arrays: PlacedArray[] = [];
  const path: { tag: string; array?: PlacedArray }[] = [];
  await visitXml(name, xml, {
    open(tag, attributes) {
      let array: PlacedArray | undefined;
      if (tag === 'vtkfile') root = attributes;
      else if (tag === 'piece') pieces.push({ attributes, arrays: [] });
      else if (tag === 'dataarray' || tag === 'array') {
        const section = path.at(-1)?.tag ?? '';
        array = { name: attributes.name ?? section, attributes, section, text: '' };
        arrays.push(array);
        pieces.at(-1)?.arrays.push(array);
      }
      path.push({ tag, array });
    },
    text(content) {
      const array = path.at(-1)?.array;
      if (array) array.text += content;
    },
    close: () => path.pop(),
  });
  const decoder = new ArrayDecoder(name, root, arrays, appended);
  if (!/^(unstructuredgrid|polydata)$/i.test(root.type ?? '')) {
    decoder.fail(
      `VTK data of type "${printable(root.type)}" is not supported; save one VTU or VTP file`,
    );
  }
  return { pieces, arrays, decoder };
}

async function read({ name, text }: MeshFile): Promise<Mesh> {
  const { pieces, arrays, decoder } = await parse(name, text);
  const names = findArray(arrays, 'fielddata', REGION_NAMES_ARRAY);
  const regionNames = names
    ? decodeName(Buffer.from(new Uint8Array(decoder.numbers(names))))
        .split('\0')
        .slice(0, -1)
    : [];
  return meshFromPieces(
    pieces.map((piece) => decodePiece(piece, decoder)),
    regionNames,
    decoder.fail,
  );
}

/** Each piece's points and the arrays on them, and the first text or number of any field array. */
export async function readPointData(
  name: string,
  text: Buffer,
): Promise<{
  pieces: { points: Float64Array; arrayNamed: (pattern: RegExp) => Float64Array | undefined }[];
  labelOf: (name: string) => string | undefined;
}> {
  const { pieces, arrays, decoder } = await parse(name, text);
  return {
    pieces: pieces.map((piece) => ({
      points: decodePiece(piece, decoder).points,
      arrayNamed(pattern) {
        const array = piece.arrays.find(
          (each) => each.section === 'pointdata' && pattern.test(each.name),
        );
        return array && decoder.numbers(array);
      },
    })),
    labelOf(label) {
      const array = findArray(arrays, 'fielddata', label);
      if (!array) return undefined;
      const numbers = decoder.numbers(array);
      return /string|int8/i.test(array.attributes.type ?? '') && numbers.at(-1) === 0
        ? Buffer.from(new Uint8Array(numbers)).toString().split('\0')[0]
        : String(numbers[0]);
    },
  };
}

/** Raw appended data is not XML, so it is cut out before parsing. */
function splitAppended(name: string, text: Buffer): { xml: Buffer; appended?: AppendedData } {
  const start = text.indexOf('<AppendedData');
  if (start < 0) return { xml: text };
  const [mark, end] = [text.indexOf('_', start), text.lastIndexOf('</AppendedData')];
  if (mark < 0 || end < mark)
    throw new InputError(`${name}: the file is cut short: its appended data has no end.`);
  return {
    xml: Buffer.concat([text.subarray(0, mark), text.subarray(end)]),
    appended: {
      bytes: text.subarray(mark + 1, end),
      base64: text.subarray(start, mark).includes('base64'),
    },
  };
}

function findArray(arrays: PlacedArray[], section: string, name?: string): XmlArray | undefined {
  return arrays.find(
    (array) => array.section === section && (!name || array.name.toLowerCase() === name),
  );
}

function decodePiece({ attributes, arrays }: XmlPiece, decoder: ArrayDecoder): VtkPiece {
  const countOf = (section: string): number => {
    const count = Number(attributes[`numberof${section}`] ?? 0);
    return Number.isSafeInteger(count) && count >= 0
      ? count
      : decoder.fail(`the number of ${section} is not a count`);
  };
  const numbers = (count: number, section: string, name?: string): Float64Array => {
    if (count === 0) return new Float64Array();
    const array = findArray(arrays, section, name);
    return decoder.numbers(
      array ?? decoder.fail(`the ${section} have no ${name ?? 'array'}`),
      count,
    );
  };
  const cellLists = Object.entries(CELL_SECTIONS).map(([section, type]): CellList => {
    const ends = numbers(countOf(section), section, 'offsets');
    return {
      types: type || numbers(ends.length, section, 'types'),
      ends,
      connectivity: numbers(ends.at(-1) ?? 0, section, 'connectivity'),
    };
  });
  const regions = regionArray(
    arrays.filter(
      ({ section, attributes: { type = '', numberofcomponents = '1' } }) =>
        section === 'celldata' && /int/i.test(type) && Number(numberofcomponents) === 1,
    ),
  );
  const cellCount = cellLists.reduce((count, { ends }) => count + ends.length, 0);
  return {
    points: numbers(3 * countOf('points'), 'points'),
    cellLists,
    regionIds: regions && decoder.numbers(regions, cellCount),
  };
}
