import { deflateSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { keepTriangles } from '../../geometry/edit-mesh.js';
import type { Mesh } from '../../geometry/mesh.js';
import { pointAt } from '../../geometry/vector.js';

type NumberKind = 'Float64' | 'Int32' | 'UInt32' | 'Int64' | 'UInt64';

function packed(values: ArrayLike<number>, kind: NumberKind, little: boolean): Buffer {
  const width = kind.endsWith('32') ? 4 : 8;
  const view = new DataView(new ArrayBuffer(width * values.length));
  Array.from(values).forEach((value, index) => {
    if (kind === 'Float64') view.setFloat64(8 * index, value, little);
    else if (width === 4) view.setInt32(4 * index, value, little);
    else view.setBigInt64(8 * index, BigInt(value), little);
  });
  return Buffer.from(view.buffer);
}

const joined = (parts: (string | Buffer)[]) =>
  Buffer.concat(parts.map((each) => Buffer.from(each)));

/** Version 3.0 as polygons, or 5.1 as an unstructured grid. */
export function legacyVtkFile(mesh: Mesh, version: '3.0' | '5.1', binary: boolean): Buffer {
  const count = mesh.regions.length;
  const array = (heading: string, values: ArrayLike<number>, kind: NumberKind = 'Int32') => [
    `${heading}\n`,
    binary ? packed(values, kind, false) : Array.from(values).join(' '),
    '\n',
  ];
  const cells =
    version === '3.0'
      ? array(
          `POLYGONS ${count} ${4 * count}`,
          [...mesh.regions].flatMap((_, cell) => [3, ...pointAt(mesh.triangles, cell)]),
        )
      : [
          'METADATA\nINFORMATION 1\nNAME L2_NORM_RANGE LOCATION vtkDataArray\nDATA 2 0 9\n\n',
          ...array(
            `CELLS ${count + 1} ${3 * count}\nOFFSETS vtktypeint64`,
            Array.from({ length: count + 1 }, (_, cell) => 3 * cell),
            'Int64',
          ),
          ...array('CONNECTIVITY vtktypeint64', mesh.triangles, 'Int64'),
          ...array(
            `CELL_TYPES ${count}`,
            mesh.regions.map(() => 5),
          ),
        ];
  return joined([
    `# vtk DataFile Version ${version}\nGehäuse\n${binary ? 'BINARY' : 'ASCII'}\n`,
    `DATASET ${version === '3.0' ? 'POLYDATA' : 'UNSTRUCTURED_GRID'}\n`,
    ...array(`POINTS ${mesh.vertices.length / 3} double`, mesh.vertices, 'Float64'),
    ...cells,
    ...array(
      `CELL_DATA ${count}\nVECTORS flow double`,
      Array<number>(3 * count).fill(NaN),
      'Float64',
    ),
    ...array(
      version === '3.0'
        ? 'SCALARS MaterialId int\nLOOKUP_TABLE default'
        : `FIELD data 1\nMaterialId 1 ${count} int`,
      mesh.regions,
    ),
  ]);
}

export interface XmlLayout {
  storage: 'ascii' | 'binary' | 'raw' | 'base64';
  polygons?: boolean;
  zlib?: boolean;
  wide?: boolean;
  big?: boolean;
}

export function xmlVtkFile(mesh: Mesh, { storage, polygons, zlib, wide, big }: XmlLayout): Buffer {
  const headerType = wide ? 'UInt64' : 'UInt32';
  const blockBytes = 96;
  const appended: Buffer[] = [];
  const array = (name: string, type: NumberKind, values: ArrayLike<number>) => {
    const start = `<DataArray type="${type}" Name="${name}"`;
    if (storage === 'ascii')
      return `${start} format="ascii">\n${Array.from(values).join(' ')}\n</DataArray>`;
    const data = packed(values, type, !big);
    const blocks = Array.from({ length: Math.ceil(data.length / blockBytes) }, (_, block) =>
      deflateSync(data.subarray(block * blockBytes, (block + 1) * blockBytes)),
    );
    const header = zlib
      ? [blocks.length, blockBytes, data.length % blockBytes, ...blocks.map(({ length }) => length)]
      : [data.length];
    const parts = [packed(header, headerType, !big), zlib ? Buffer.concat(blocks) : data];
    const base64 = parts.map((part) => part.toString('base64')).join('');
    if (storage === 'binary') return `${start} format="binary">\n${base64}\n</DataArray>`;
    const offset = Buffer.concat(appended).length;
    appended.push(joined(storage === 'raw' ? parts : [base64]));
    return `${start} format="appended" offset="${offset}"/>`;
  };
  const [kind, cells] = polygons ? ['PolyData', 'Polys'] : ['UnstructuredGrid', 'Cells'];
  const lines = [
    '<?xml version="1.0"?>\n<!-- Gehäuse -->',
    `<VTKFile type="${kind}" byte_order="${big ? 'Big' : 'Little'}Endian" header_type="${headerType}"${zlib ? ' compressor="vtkZLibDataCompressor"' : ''}>`,
    `<${kind}><Piece NumberOfPoints="${mesh.vertices.length / 3}" NumberOf${cells}="${mesh.regions.length}">`,
    `<CellData>${array('MaterialId', 'Int32', mesh.regions)}</CellData>`,
    `<Points>${array('Points', 'Float64', mesh.vertices)}</Points><${cells}>`,
    array('connectivity', 'Int64', mesh.triangles),
    array(
      'offsets',
      'Int64',
      mesh.regions.map((_, cell) => 3 * cell + 3),
    ),
    polygons
      ? ''
      : array(
          'types',
          'Int32',
          mesh.regions.map(() => 5),
        ),
    `</${cells}></Piece></${kind}>\n`,
  ];
  const tail =
    appended.length > 0
      ? [`<AppendedData encoding="${storage}">\n_`, ...appended, '\n</AppendedData>']
      : [];
  return joined([lines.join('\n'), ...tail, '</VTKFile>\n']);
}

export function threeMfObject(id: number, name: string, { vertices, triangles }: Mesh): string {
  const tags = (tag: string, keys: string[], values: ArrayLike<number>) =>
    Array.from(
      { length: values.length / 3 },
      (_, row) =>
        `<${tag} ${keys.map((key, at) => `${key}="${values[3 * row + at]}"`).join(' ')}/>`,
    ).join('\n');
  return `<object id="${id}" name="${name}"><mesh><vertices>${tags('vertex', ['x', 'y', 'z'], vertices)}</vertices><triangles>${tags('triangle', ['v1', 'v2', 'v3'], triangles)}</triangles></mesh></object>`;
}

export function threeMfModel(objects: string, items: string, unit = 'meter'): string {
  return `<?xml version="1.0"?>\n<model unit="${unit}"><resources>${objects}</resources><build>${items}</build></model>`;
}

export function zipped(parts: Record<string, string>, level: 0 | 6 = 6): Buffer {
  const entries = Object.entries(parts).map(([path, text]) => [path, Buffer.from(text)] as const);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level, mtime: '2020-01-01T12:00' }));
}

export function threeMfFile(mesh: Mesh, level: 0 | 6): Buffer {
  const objects = mesh.regionNames.map((name, region) =>
    threeMfObject(
      region + 1,
      name,
      keepTriangles(mesh, (face) => mesh.regions[face] === region),
    ),
  );
  const items = objects.map((_, region) => `<item objectid="${region + 1}"/>`);
  return zipped({ '3D/3dmodel.model': threeMfModel(objects.join(''), items.join('')) }, level);
}
