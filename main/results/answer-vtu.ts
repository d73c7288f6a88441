import { InputError } from '../../common/input-error.js';
import { vtuText, type VtuArray, type VtuGrid } from '../../geometry/export/write-vtu.js';
import { REGION_NAMES_ARRAY } from '../../geometry/formats/vtk-cells.js';
import { triangleGrid } from '../../geometry/triangle-grid.js';
import { interpolateNodes } from '../../solver/surface/node-interpolation.js';
import { firstNodes } from '../../solver/surface/patches.js';
import { pressureLevel } from '../contract/level.js';
import type { Answer, PressureAnswer, SurfaceAnswer } from './answer.js';
import { ERROR_COLUMN } from './csv-table.js';

/** Points, a slice or the surface. The arrays have the names of the CSV columns. */
export function answerVtu(answer: Answer): Generator<string> {
  if (answer.kind !== 'pressure' && answer.kind !== 'surface')
    throw new InputError('Only points, a slice or the surface can be written as VTU.');
  const grid = answer.kind === 'pressure' ? pressureGrid(answer) : surfaceGrid(answer);
  const errors =
    answer.listsErrors && answer.errorEstimates ? [errorArray(answer, answer.errorEstimates)] : [];
  const labels = { frequency_hz: [String(answer.frequency)], convention: [answer.convention] };
  return vtuText({
    ...grid,
    pointData: chain(grid.pointData ?? [], errors),
    labels: { ...labels, ...grid.labels },
  });
}

function* chain<Item>(...lists: Iterable<Item>[]): Generator<Item> {
  for (const list of lists) yield* list;
}

/** On a surface, each vertex of a patch gets the largest error of its nodes. */
function errorArray(answer: PressureAnswer | SurfaceAnswer, errors: Float64Array): VtuArray {
  if (answer.kind === 'pressure')
    return {
      name: ERROR_COLUMN,
      values: errors.map((error, point) => (answer.isVoid[point] ? NaN : error)),
    };
  const { orders, verticesPerOwner } = answer.mesh;
  const firsts = firstNodes(orders);
  const values = new Float64Array(verticesPerOwner * orders.length).map((_, vertex) => {
    const patch = Math.floor(vertex / verticesPerOwner);
    return Math.max(...errors.subarray(firsts[patch], firsts[patch + 1]));
  });
  return { name: ERROR_COLUMN, values };
}

function pressureGrid(answer: PressureAnswer): VtuGrid {
  const { points, slice, isVoid } = answer;
  return {
    points,
    cellKind: slice ? 'quad' : 'vertex',
    connectivity: slice ? quads(...slice.counts) : Uint32Array.from(isVoid.keys()),
    pointData: pressureArrays(answer),
  };
}

function* pressureArrays(answer: PressureAnswer): Generator<VtuArray> {
  const { isVoid, referencePressure } = answer;
  const inFluid = (values: Float64Array): Float64Array =>
    values.map((part, at) => (isVoid[at >> 1] ? NaN : part));
  yield* parts('scattered', 'pa', inFluid(answer.scattered));
  const total = inFluid(answer.total);
  yield* parts('total', 'pa', total);
  yield levels(total, referencePressure);
  yield { name: 'in_fluid', values: isVoid.map((flag) => 1 - flag) };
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

function surfaceGrid({ mesh, regionNames, referencePressure, ...field }: SurfaceAnswer): VtuGrid {
  const { points } = triangleGrid(Math.sqrt(mesh.trianglesPerOwner));
  const pressure = interpolateNodes(mesh.orders, field.pressure, points);
  const regions = new Int32Array(mesh.triangles.length / 3).map(
    (_, triangle) => mesh.regions[Math.floor(triangle / mesh.trianglesPerOwner)],
  );
  return {
    points: Float64Array.from(mesh.positions, (part, at) => part + mesh.origin[at % 3]),
    cellKind: 'triangle',
    connectivity: mesh.triangles,
    pointData: [
      ...parts('total', 'pa', pressure),
      levels(pressure, referencePressure),
      ...parts('velocity', 'm_s', interpolateNodes(mesh.orders, field.velocity, points)),
      { name: 'normal', values: mesh.normals, components: 3 },
    ],
    cellData: [{ name: 'region', values: regions }],
    labels: { [REGION_NAMES_ARRAY]: regionNames },
  };
}

function parts(quantity: string, unit: string, values: Float64Array): VtuArray[] {
  return ['re', 'im'].map((part, offset) => ({
    name: `${quantity}_${part}_${unit}`,
    values: new Float64Array(values.length / 2).map((_, at) => values[2 * at + offset]),
  }));
}

/** NaN where there is no level, since −∞ would spoil a viewer's colour range. */
function levels(pressures: Float64Array, reference: number): VtuArray {
  const values = new Float64Array(pressures.length / 2).map((_, at) => {
    const level = pressureLevel(pressures[2 * at], pressures[2 * at + 1], reference);
    return Number.isFinite(level) ? level : NaN;
  });
  return { name: 'level_db', values };
}
