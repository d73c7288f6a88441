import { refuser, type Refuse } from '../../common/input-error.js';
import type { Mesh } from '../mesh.js';
import type { MeshFile, MeshFormat } from './format.js';
import { Scanner } from './scanner.js';
import { LINES, POLYGON, STRIP, VERTICES } from './vtk-cell-types.js';
import { meshFromPieces, regionArray, type CellList } from './vtk-cells.js';
import { decodeNumbers, NUMBER_TYPES, type NumberType } from './number-types.js';

export const legacyVtk: MeshFormat = {
  name: 'VTK',
  recognises: ({ head }) => /^[ \t]*#\s*vtk\s+datafile\b/m.test(head),
  read: (file) => new LegacyReader(file).read(),
};

const TYPE_NAMES = new Map(
  Object.entries({
    char: 'int8',
    signed_char: 'int8',
    unsigned_char: 'uint8',
    short: 'int16',
    unsigned_short: 'uint16',
    int: 'int32',
    vtkidtype: 'int32',
    unsigned_int: 'uint32',
    long: 'int64',
    unsigned_long: 'uint64',
    float: 'float32',
    double: 'float64',
  }),
);

/** In the order in which cell data counts them. */
const CELL_SECTIONS = new Map([
  ['vertices', VERTICES],
  ['lines', LINES],
  ['polygons', POLYGON],
  ['triangle_strips', STRIP],
  ['cells', 0],
]);

const ATTRIBUTE_WIDTHS = new Map(
  Object.entries({
    vectors: 3,
    normals: 3,
    tensors: 9,
    tensors6: 6,
    global_ids: 1,
    pedigree_ids: 1,
    edge_flags: 1,
  }),
);

class LegacyReader {
  private readonly scanner: Scanner;
  private readonly fail: Refuse;
  private readonly binary: boolean;
  private points: Float64Array = new Float64Array();
  private readonly cellLists = new Map<string, CellList>();
  private cellTypes?: Float64Array;
  private readonly cellArrays: { name: string; values: Float64Array }[] = [];
  /** The POINT_DATA or CELL_DATA section being read. */
  private data = { ofCells: false, count: 0 };

  constructor({ name, text, head }: MeshFile) {
    this.scanner = new Scanner(name, text);
    this.fail = refuser(name);
    const start =
      /^[ \t]*(ascii|binary)\s+dataset\s/m.exec(head) ??
      this.fail('the file is cut short or damaged: it has no ASCII or BINARY line and DATASET');
    this.binary = start[1] === 'binary';
    this.scanner.position = start.index + start[0].length;
  }

  read(): Mesh {
    const { scanner } = this;
    const dataset = scanner.keyword();
    if (dataset !== 'polydata' && dataset !== 'unstructured_grid')
      scanner.unexpected(dataset, 'POLYDATA or UNSTRUCTURED_GRID');
    while (scanner.hasMore()) this.readSection(scanner.keyword());
    const cells = this.cellLists.get('cells');
    if (cells) cells.types = this.cellTypes ?? this.fail('the file is cut short: no CELL_TYPES');
    const piece = {
      points: this.points,
      cellLists: [...CELL_SECTIONS.keys()].flatMap((section) => this.cellLists.get(section) ?? []),
      regionIds: regionArray(this.cellArrays)?.values,
    };
    return meshFromPieces([piece], [], this.fail);
  }

  private readSection(section: string): void {
    const { scanner } = this;
    const cellType = CELL_SECTIONS.get(section);
    if (cellType !== undefined) this.cellLists.set(section, this.readCells(cellType));
    else if (section === 'points')
      this.points = this.numbers(3 * scanner.natural(), scanner.keyword());
    else if (section === 'cell_types') this.cellTypes = this.numbers(scanner.natural(), 'int');
    else if (section === 'point_data' || section === 'cell_data')
      this.data = { ofCells: section === 'cell_data', count: scanner.natural() };
    else if (section === 'field') this.readField();
    else this.readAttribute(section);
  }

  private readCells(types: number): CellList {
    const [count, size] = [this.scanner.natural(), this.scanner.natural()];
    if (this.accept('offsets')) {
      const ends = this.numbers(count, this.scanner.keyword()).subarray(1);
      this.scanner.expect('connectivity');
      return { types, ends, connectivity: this.numbers(size, this.scanner.keyword()) };
    }
    // Before version 5, each cell starts with its number of points.
    const list = this.numbers(size, 'int');
    const ends = new Float64Array(Math.min(count, size));
    let [at, kept] = [0, 0];
    for (let cell = 0; cell < count; cell++) {
      const length = list[at++];
      if (!(length >= 0 && at + length <= size)) this.fail(`cell ${cell} overruns its list`);
      list.copyWithin(kept, at, (at += length));
      ends[cell] = kept += length;
    }
    if (at !== size) this.fail('the cells do not fill their list');
    return { types, ends, connectivity: list.subarray(0, kept) };
  }

  private readField(): void {
    const { scanner } = this;
    scanner.word();
    for (let left = scanner.natural(); left > 0; left--) {
      const name = scanner.keyword();
      if (name === 'null_array') continue;
      const [components, count] = [scanner.natural(), scanner.natural()];
      this.readArray(name, scanner.keyword(), components, count);
    }
  }

  private readAttribute(section: string): void {
    const { scanner } = this;
    const { count } = this.data;
    const name = scanner.word();
    const colourType = this.binary ? 'unsigned_char' : 'float';
    const width = ATTRIBUTE_WIDTHS.get(section);
    if (width) this.skipValues(width * count, scanner.keyword());
    else if (section === 'color_scalars') this.skipValues(scanner.natural() * count, colourType);
    else if (section === 'lookup_table') this.skipValues(4 * scanner.natural(), colourType);
    else if (section === 'texture_coordinates')
      this.skipValues(scanner.natural() * count, scanner.keyword());
    else if (section === 'scalars') {
      const type = scanner.keyword();
      const components = scanner.lineHasMore() ? scanner.natural() : 1;
      if (this.accept('lookup_table')) scanner.word();
      this.readArray(name, type, components, count);
    } else scanner.unexpected(section, 'a VTK section');
  }

  private readArray(name: string, type: string, components: number, count: number): void {
    const mayBeRegions = this.data.ofCells && components === 1 && regionArray([{ name }]);
    if (mayBeRegions && numberType(type)?.integer)
      this.cellArrays.push({ name, values: this.numbers(count, type) });
    else this.skipValues(components * count, type);
  }

  private accept(keyword: string): boolean {
    const { scanner } = this;
    const { position } = scanner;
    if (scanner.keyword() === keyword) return true;
    scanner.position = position;
    return false;
  }

  private numbers(count: number, typeName: string): Float64Array {
    const { scanner } = this;
    const type = this.knownType(typeName);
    let values: Float64Array;
    if (this.binary) values = decodeNumbers(this.block(count * type.bytes), type, false);
    else {
      this.requireBytes(2 * count);
      values = new Float64Array(count).map(() => {
        scanner.hasMore();
        return type.integer ? scanner.integer() : scanner.number();
      });
    }
    this.skipMetadata();
    return values;
  }

  /** Values that are not needed may be NaN. */
  private skipValues(count: number, type: string): void {
    const { scanner } = this;
    if (type === 'string' || type === 'utf8_string') this.skipStrings(count);
    else if (this.binary)
      this.block(type === 'bit' ? Math.ceil(count / 8) : count * this.knownType(type).bytes);
    else {
      for (let left = count; left > 0; left--)
        if (scanner.keyword() === '') scanner.unexpected('', 'a value');
    }
    this.skipMetadata();
  }

  private skipStrings(count: number): void {
    this.requireBytes(count);
    this.scanner.nextLine();
    for (let left = count; left > 0; left--) {
      if (!this.binary) {
        this.scanner.nextLine();
        continue;
      }
      // The top two bits tell whether the length takes 8, 4, 2 or 1 bytes.
      const [first] = this.take(1);
      const rest = this.take((8 >> (first >> 6)) - 1);
      this.take(rest.reduce((length, byte) => 256 * length + byte, first & 63));
    }
  }

  /** Component names and keys, which may follow any array. */
  private skipMetadata(): void {
    const { scanner } = this;
    if (!this.accept('metadata')) return;
    const skipLoneWords = (): void => {
      let { position } = scanner;
      while (scanner.keyword() !== '' && !scanner.lineHasMore()) ({ position } = scanner);
      scanner.position = position;
    };
    skipLoneWords();
    if (!this.accept('information')) return;
    for (let left = scanner.natural(); left > 0; left--) {
      for (const keyword of ['name', 'data']) {
        scanner.expect(keyword);
        scanner.skipLine();
      }
      skipLoneWords();
    }
  }

  private knownType(name: string): NumberType {
    return numberType(name) ?? this.scanner.unexpected(name, 'a type of number');
  }

  /** Binary data starts on the line after its heading. */
  private block(length: number): Buffer {
    this.scanner.nextLine();
    return this.take(length);
  }

  private take(length: number): Buffer {
    const { scanner } = this;
    this.requireBytes(length);
    return scanner.bytes.subarray(scanner.position, (scanner.position += length));
  }

  private requireBytes(length: number): void {
    if (length > this.scanner.bytes.length - this.scanner.position)
      this.fail('the file is cut short: it cannot hold the values that it declares');
  }
}

function numberType(name: string): NumberType | undefined {
  return NUMBER_TYPES.get(TYPE_NAMES.get(name) ?? name.replace(/^vtktype/, ''));
}
