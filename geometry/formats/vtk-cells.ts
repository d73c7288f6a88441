import { pointAt } from '../vector.js';
import { firstOccurrences } from '../first-occurrences.js';
import type { Mesh } from '../mesh.js';
import { addSkin, type Element } from './elements.js';
import { MeshBuilder } from './mesh-builder.js';
import { cellShape, IGNORED_CELLS, PIXEL, POLYGON, STRIP, VOXEL } from './vtk-cell-types.js';
import type { Refuse } from '../../common/input-error.js';
import { joined } from '../../common/complex.js';

/** The field array whose n-th string names region n. */
export const REGION_NAMES_ARRAY = 'region_names';

/** Names that programs give to the cell array of group numbers, the most telling first. */
const REGION_ARRAYS = [
  /^regions?$/i,
  /physical|material|^mat[_ ]?ids?$|^cellentityids$/i,
  /^(model|element|cell)?[_ ]?(region|part|zone|group|block|(sub)?domain|boundary|patch|face|property|attribute|label|marker|tag)s?[_ ]?(ids?|tags?)?$|^pid$|^medit:ref$/i,
];

export interface CellList {
  /** One VTK cell type for all, or one for each. */
  types: number | Float64Array;
  /** Where each cell ends in `connectivity`. */
  ends: Float64Array;
  connectivity: Float64Array;
}

export interface VtkPiece {
  points: Float64Array;
  /** In the order in which cell data counts them. */
  cellLists: CellList[];
  regionIds?: Float64Array;
}

/** Of the integer cell arrays with one component, the one that holds the regions. */
export function regionArray<Named extends { name: string }>(arrays: Named[]): Named | undefined {
  return REGION_ARRAYS.flatMap((pattern) => arrays.filter(({ name }) => pattern.test(name))).at(0);
}

export function meshFromPieces(pieces: VtkPiece[], regionNames: string[], fail: Refuse): Mesh {
  const builder = new MeshBuilder();
  for (const name of regionNames) builder.region(name);
  const elements: Element[] = [];
  for (const { points, cellLists, regionIds } of pieces) {
    const firstVertex = builder.vertexCount;
    const bad = points.find((value) => !Number.isFinite(value));
    if (bad !== undefined) fail(`a coordinate is ${bad}`);
    for (let point = 0; point < points.length / 3; point++)
      builder.addVertex(...pointAt(points, point));
    const cellCount = cellLists.reduce((count, { ends }) => count + ends.length, 0);
    if (regionIds && regionIds.length !== cellCount)
      fail(`there are ${cellCount} cells and ${regionIds.length} region numbers`);
    let cell = 0;
    for (const list of cellLists) {
      forEachCell(list, points.length / 3, fail, (type, indices) => {
        const id = regionIds?.[cell++];
        if (IGNORED_CELLS.has(type)) return;
        const region = builder.region(id === undefined ? '' : (regionNames[id] ?? String(id)));
        const nodes = indices.map((index) => firstVertex + index);
        for (const [part, partNodes] of partsOfCell(type, nodes)) {
          const shape = cellShape(part, partNodes.length);
          if (shape) elements.push({ shape, nodes: partNodes, region });
          else if (type === POLYGON && nodes.length > 4) builder.addPolygon(nodes, region);
          else fail(`VTK cells of type ${type} with ${nodes.length} points are not supported`);
        }
      });
    }
  }
  if (elements.some(({ shape }) => shape.dimension === 3)) shareEqualPoints(pieces, elements);
  addSkin(builder, elements);
  return builder.build();
}

function forEachCell(
  { types, ends, connectivity }: CellList,
  pointCount: number,
  fail: Refuse,
  visit: (type: number, indices: number[]) => void,
): void {
  if (typeof types !== 'number' && types.length !== ends.length)
    fail(`there are ${ends.length} cells and ${types.length} cell types`);
  if ((ends.at(-1) ?? 0) !== connectivity.length) fail('the cells do not fill their list');
  let start = 0;
  ends.forEach((end, cell) => {
    if (!(Number.isInteger(end) && end >= start && end <= connectivity.length))
      fail(`the offset of cell ${cell} is out of order`);
    const indices: number[] = [];
    for (; start < end; start++) {
      const index = connectivity[start];
      if (!(Number.isInteger(index) && index >= 0 && index < pointCount))
        fail(`cell ${cell} uses point ${index}, which does not exist`);
      indices.push(index);
    }
    visit(typeof types === 'number' ? types : types[cell], indices);
  });
}

/** Every second triangle of a strip is listed backward. A repeated point only turns the strip. */
function partsOfCell(type: number, nodes: number[]): [type: number, nodes: number[]][] {
  // These list their corners row by row instead of around each face.
  if (type === PIXEL || type === VOXEL)
    return [[type, nodes.map((_, at) => nodes[at ^ ((at >> 1) & 1)])]];
  if (type !== STRIP) return [[type, nodes]];
  return nodes
    .slice(2)
    .map((last, at) => [nodes[at + (at % 2)], nodes[at + 1 - (at % 2)], last])
    .filter(([a, b, c]) => a !== b && b !== c && c !== a)
    .map((corners) => [POLYGON, corners]);
}

/** Pieces, and the cells of discontinuous fields, repeat the points of the faces between them. */
function shareEqualPoints(pieces: VtkPiece[], elements: Element[]): void {
  // Adding zero turns −0 into +0.
  const points = joined(pieces.map((piece) => piece.points)).map((value) => value + 0);
  const first = firstOccurrences(new Uint32Array(points.buffer), 6);
  for (const element of elements) element.nodes = element.nodes.map((node) => first[node]);
}
