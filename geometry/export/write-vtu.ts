import { endianness } from 'node:os';
import { textBytes } from '../../common/text-bytes.js';

const CELLS = {
  vertex: { type: 1, nodes: 1 },
  triangle: { type: 5, nodes: 3 },
  quad: { type: 9, nodes: 4 },
  /** Three corners, then the middles of the edges 01, 12 and 20. */
  'quadratic-triangle': { type: 22, nodes: 6 },
};

/** A multiple of 3, so that the pieces of base64 join without padding. */
const CHUNK_BYTES = 3 * 2 ** 20;

const TYPE_NAMES = {
  Float64Array: 'Float64',
  Float32Array: 'Float32',
  Int32Array: 'Int32',
  Uint32Array: 'UInt32',
  Uint8Array: 'UInt8',
};

export interface VtuArray {
  name: string;
  values: Float64Array | Float32Array | Int32Array | Uint32Array | Uint8Array;
  /** Values per point or cell; 1 by default. */
  components?: number;
}

export interface VtuGrid {
  /** x, y, z per point. */
  points: Float64Array;
  cellKind: keyof typeof CELLS;
  /** The points of each cell in turn. */
  connectivity: Uint32Array;
  /** May be lazy, so that a large grid is computed as it is written. */
  pointData?: Iterable<VtuArray>;
  cellData?: VtuArray[];
  /** Named numbers and lists of text that belong to the whole grid. */
  labels?: Record<string, string[] | number>;
}

/** A VTK XML unstructured grid with base64 arrays, which keep every digit. */
export function* vtuText(grid: VtuGrid): Generator<string> {
  const { points, connectivity, pointData = [], cellData = [], labels = {} } = grid;
  const { type, nodes } = CELLS[grid.cellKind];
  const [pointCount, cellCount] = [points.length / 3, connectivity.length / nodes];
  const byteOrder = endianness() === 'LE' ? 'LittleEndian' : 'BigEndian';
  yield [
    '<?xml version="1.0"?>',
    `<VTKFile type="UnstructuredGrid" version="1.0" byte_order="${byteOrder}" header_type="UInt32">`,
    '<UnstructuredGrid>',
    ...fieldData(labels),
    `<Piece NumberOfPoints="${pointCount}" NumberOfCells="${cellCount}">\n`,
  ].join('\n');
  yield* section('PointData', pointCount, pointData);
  yield* section('CellData', cellCount, cellData);
  yield* section('Points', pointCount, [{ name: 'Points', values: points, components: 3 }]);
  yield '<Cells>\n';
  yield* dataArray(
    { name: 'connectivity', values: new Int32Array(connectivity) },
    nodes * cellCount,
  );
  const offsets = new Int32Array(cellCount).map((_, cell) => nodes * (cell + 1));
  yield* dataArray({ name: 'offsets', values: offsets }, cellCount);
  yield* dataArray({ name: 'types', values: new Uint8Array(cellCount).fill(type) }, cellCount);
  yield '</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n';
}

export function writeVtu(grid: VtuGrid): Uint8Array {
  return textBytes(vtuText(grid));
}

function* section(tag: string, count: number, arrays: Iterable<VtuArray>): Generator<string> {
  yield `<${tag}>\n`;
  for (const array of arrays) yield* dataArray(array, count);
  yield `</${tag}>\n`;
}

function* dataArray({ name, values, components = 1 }: VtuArray, count: number): Generator<string> {
  if (values.length !== components * count)
    throw new RangeError(`"${name}" has ${values.length} values, not ${components * count}.`);
  const content = Buffer.concat([
    new Uint8Array(Uint32Array.of(values.byteLength).buffer),
    new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
  ]);
  const width = components > 1 ? ` NumberOfComponents="${components}"` : '';
  yield `<DataArray type="${TYPE_NAMES[values[Symbol.toStringTag]]}" Name="${escaped(name)}"${width} format="binary">`;
  for (let start = 0; start < content.length; start += CHUNK_BYTES)
    yield content.toString('base64', start, start + CHUNK_BYTES);
  yield '</DataArray>\n';
}

/** The codes of the texts' bytes, with a zero after each text. meshio refuses VTK's type String. */
function fieldData(labels: Record<string, string[] | number>): string[] {
  const arrays = Object.entries(labels).map(([name, texts]) => {
    if (typeof texts === 'number')
      return `<DataArray type="Float64" Name="${escaped(name)}" NumberOfTuples="1" format="ascii">${texts}</DataArray>`;
    const codes = Buffer.from(texts.map((text) => `${text}\0`).join(''));
    return `<DataArray type="UInt8" Name="${escaped(name)}" NumberOfTuples="${codes.length}" format="ascii">${codes.join(' ')}</DataArray>`;
  });
  return arrays.length > 0 ? ['<FieldData>', ...arrays, '</FieldData>'] : [];
}

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
