import { vtuText, type VtuArray, type VtuGrid } from '../../../geometry/export/write-vtu.js';
import { REGION_NAMES_ARRAY } from '../../../geometry/formats/vtk-cells.js';
import { triangleGrid } from '../../../geometry/triangle-grid.js';
import { interpolateNodes } from '../../../solver/surface/node-interpolation.js';
import { firstNodes } from '../../../solver/surface/patches.js';
import {
  coordinateValues,
  countOf,
  quantityOf,
  triplesOf,
  type Dataset,
  type Quantity,
} from '../../contract/dataset.js';
import { withLevel } from '../../observables/pressure.js';
import { ERROR_COLUMN } from './csv-table.js';
import { columnName } from './csv.js';

/** Points, a slice or the surface, at one frequency. The arrays have the names of the CSV columns. */
export function vtuOf(dataset: Dataset, listsErrors = false): Generator<string> {
  const errors = listsErrors ? dataset.quantities[0].errors : undefined;
  const grid = dataset.surface
    ? surfaceGrid(dataset, dataset.surface, errors)
    : pressureGrid(dataset, errors);
  const labels = {
    frequency_hz: coordinateValues(dataset, 'frequency')[0],
    convention: [dataset.convention],
  };
  return vtuText({ ...grid, labels: { ...labels, ...grid.labels } });
}

function* arraysOf(
  quantities: Quantity[],
  others: VtuArray[],
  errors?: Float64Array,
): Generator<VtuArray> {
  for (const quantity of quantities) {
    const { isComplex, values } = quantity;
    if (!isComplex) yield { name: columnName(quantity), values };
    for (const [offset, part] of isComplex ? ['re', 'im'].entries() : [])
      yield {
        name: columnName(quantity, part),
        values: new Float64Array(countOf(quantity)).map((_, at) => values[2 * at + offset]),
      };
  }
  yield* others;
  if (errors) yield { name: ERROR_COLUMN, values: errors };
}

function pressureGrid(dataset: Dataset, errors?: Float64Array): VtuGrid {
  const { slice, quantities } = dataset;
  const total = quantityOf(dataset, 'total');
  const inFluid = new Uint8Array(countOf(total)).map((_, point) =>
    Number(!Number.isNaN(total.values[2 * point])),
  );
  return {
    points: triplesOf(dataset),
    cellKind: slice ? 'quad' : 'vertex',
    connectivity: slice ? quads(...slice.counts) : Uint32Array.from(inFluid.keys()),
    pointData: arraysOf(quantities, [{ name: 'in_fluid', values: inFluid }], errors),
  };
}

function quads(columns: number, rows: number): Uint32Array {
  const steps = [0, 1, columns + 1, columns];
  const corners = new Uint32Array(4 * (columns - 1) * (rows - 1));
  for (let cell = 0; 4 * cell < corners.length; cell++) {
    const first = cell + Math.floor(cell / (columns - 1));
    for (let corner = 0; corner < 4; corner++) corners[4 * cell + corner] = first + steps[corner];
  }
  return corners;
}

/** Each vertex of a patch gets the largest error of its nodes. */
function surfaceGrid(
  dataset: Dataset,
  { mesh, regionNames }: NonNullable<Dataset['surface']>,
  errors?: Float64Array,
): VtuGrid {
  const { points } = triangleGrid(Math.sqrt(mesh.trianglesPerOwner));
  const atVertices = dataset.quantities
    .filter(({ isComplex }) => isComplex)
    .map((each) => ({
      ...each,
      values: interpolateNodes(mesh.orders, each.values, points),
      errors: undefined,
    }));
  const firsts = firstNodes(mesh.orders);
  const largest =
    errors &&
    new Float64Array(mesh.positions.length / 3).map((_, vertex) => {
      const patch = Math.floor(vertex / mesh.verticesPerOwner);
      return Math.max(...errors.subarray(firsts[patch], firsts[patch + 1]));
    });
  const regions = new Int32Array(mesh.triangles.length / 3).map(
    (_, triangle) => mesh.regions[Math.floor(triangle / mesh.trianglesPerOwner)],
  );
  return {
    points: Float64Array.from(mesh.positions, (part, at) => part + mesh.origin[at % 3]),
    cellKind: 'triangle',
    connectivity: mesh.triangles,
    pointData: arraysOf(
      withLevel({ ...dataset, quantities: atVertices }).quantities,
      [{ name: 'normal', values: mesh.normals, components: 3 }],
      largest,
    ),
    cellData: [{ name: 'region', values: regions }],
    labels: { [REGION_NAMES_ARRAY]: regionNames },
  };
}
