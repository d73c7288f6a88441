import { endianness } from 'node:os';

const CELLS = {
  vertex: { type: 1, nodes: 1 },
  triangle: { type: 5, nodes: 3 },
  quad: { type: 9, nodes: 4 },
  /** Three corners, then the middles of the edges 01, 12 and 20. */
  'quadratic-triangle': { type: 22, nodes: 6 },
};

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
  pointData?: VtuArray[];
  cellData?: VtuArray[];
  /** Named lists of text that belong to the whole grid. */
  labels?: Record<string, string[]>;
}

/** A VTK XML unstructured grid with base64 arrays, which keep every digit. */
export function writeVtu(grid: VtuGrid): Uint8Array {
  const { points, connectivity, pointData = [], cellData = [], labels = {} } = grid;
  const { type, nodes } = CELLS[grid.cellKind];
  const [pointCount, cellCount] = [points.length / 3, connectivity.length / nodes];
  const section = (tag: string, count: number, arrays: VtuArray[]): string[] => [
    `<${tag}>`,
    ...arrays.map((array) => dataArray(array, count)),
    `</${tag}>`,
  ];
  const offsets = new Uint32Array(cellCount).map((_, cell) => nodes * (cell + 1));
  const byteOrder = endianness() === 'LE' ? 'LittleEndian' : 'BigEndian';
  const lines = [
    '<?xml version="1.0"?>',
    `<VTKFile type="UnstructuredGrid" version="1.0" byte_order="${byteOrder}" header_type="UInt32">`,
    '<UnstructuredGrid>',
    ...fieldData(labels),
    `<Piece NumberOfPoints="${pointCount}" NumberOfCells="${cellCount}">`,
    ...section('PointData', pointCount, pointData),
    ...section('CellData', cellCount, cellData),
    ...section('Points', pointCount, [{ name: 'Points', values: points, components: 3 }]),
    '<Cells>',
    dataArray({ name: 'connectivity', values: new Int32Array(connectivity) }, nodes * cellCount),
    dataArray({ name: 'offsets', values: new Int32Array(offsets) }, cellCount),
    dataArray({ name: 'types', values: new Uint8Array(cellCount).fill(type) }, cellCount),
    '</Cells>',
    '</Piece>',
    '</UnstructuredGrid>',
    '</VTKFile>',
  ];
  return Buffer.concat(lines.map((line) => Buffer.from(`${line}\n`)));
}

function dataArray({ name, values, components = 1 }: VtuArray, count: number): string {
  if (values.length !== components * count)
    throw new RangeError(`"${name}" has ${values.length} values, not ${components * count}.`);
  const content = Buffer.concat([
    new Uint8Array(Uint32Array.of(values.byteLength).buffer),
    new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
  ]);
  const width = components > 1 ? ` NumberOfComponents="${components}"` : '';
  return `<DataArray type="${TYPE_NAMES[values[Symbol.toStringTag]]}" Name="${escaped(name)}"${width} format="binary">${content.toString('base64')}</DataArray>`;
}

/** VTK stores text as the codes of its bytes, with a zero after each string. */
function fieldData(labels: Record<string, string[]>): string[] {
  const arrays = Object.entries(labels).map(([name, texts]) => {
    const codes = new Int8Array(Buffer.from(texts.map((text) => `${text}\0`).join('')));
    return `<Array type="String" Name="${escaped(name)}" NumberOfTuples="${texts.length}" format="ascii">${codes.join(' ')}</Array>`;
  });
  return arrays.length > 0 ? ['<FieldData>', ...arrays, '</FieldData>'] : [];
}

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
