import { InputError } from '../../solver/input-error.js';
import { writeVtu, type VtuArray, type VtuGrid } from '../../solver/mesh/export/write-vtu.js';
import { REGION_NAMES_ARRAY } from '../../solver/mesh/formats/vtk-cells.js';
import { triangleGrid } from '../../solver/mesh/triangle-grid.js';
import { interpolateNodes } from '../../solver/surface/node-interpolation.js';
import { pressureLevel } from '../contract/level.js';
import type { Answer, PressureAnswer, SurfaceAnswer } from './answer.js';

/** Points, a slice or the surface. The arrays have the names of the CSV columns. */
export function answerVtu(answer: Answer): Uint8Array {
  if (answer.kind !== 'pressure' && answer.kind !== 'surface')
    throw new InputError('Only points, a slice or the surface can be written as VTU.');
  const grid = answer.kind === 'pressure' ? pressureGrid(answer) : surfaceGrid(answer);
  const labels = { frequency_hz: [String(answer.frequency)], convention: [answer.convention] };
  return writeVtu({ ...grid, labels: { ...labels, ...grid.labels } });
}

function pressureGrid(answer: PressureAnswer): VtuGrid {
  const { points, slice, isVoid, referencePressure } = answer;
  const [scattered, total] = [answer.scattered, answer.total].map((values) =>
    values.map((part, at) => (isVoid[at >> 1] ? NaN : part)),
  );
  return {
    points,
    cellKind: slice ? 'quad' : 'vertex',
    connectivity: slice ? quads(...slice.counts) : Uint32Array.from(isVoid.keys()),
    pointData: [
      ...parts('scattered', 'pa', scattered),
      ...parts('total', 'pa', total),
      levels(total, referencePressure),
      { name: 'in_fluid', values: isVoid.map((flag) => 1 - flag) },
    ],
  };
}

function quads(columns: number, rows: number): Uint32Array {
  const corners = [0, 1, columns + 1, columns];
  return new Uint32Array(4 * (columns - 1) * (rows - 1)).map((_, at) => {
    const cell = at >> 2;
    return cell + Math.floor(cell / (columns - 1)) + corners[at % 4];
  });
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
