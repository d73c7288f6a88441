import { InputError } from '../../common/input-error.js';
import { DEFAULT_REGION, keepTriangles } from '../edit-mesh.js';
import { geometryNodes } from '../geometry-nodes.js';
import type { Mesh } from '../mesh.js';
import { weld } from '../repair/weld.js';
import { parseShape } from './parse-shape.js';
import type { Chart } from './shape.js';

/** At degree 8 the points of this many triangles fill 1 GB. */
const MOST_TRIANGLES = 1_000_000;

/** Edges are about `edgeLength` metres, and shorter where the curvature asks for it. */
export function meshShape(shape: string, edgeLength: number, degree = 8): Mesh {
  const count = shapeTriangleCount(shape, edgeLength);
  if (!(count <= MOST_TRIANGLES)) {
    throw new InputError(
      `${shape} would need ${count.toPrecision(2)} triangles; the limit is ${MOST_TRIANGLES}.`,
    );
  }
  const surface = parseShape(shape).shape;
  const charts = surface.charts(edgeLength);
  const separate: Mesh = {
    vertices: sample(charts, 1),
    triangles: new Uint32Array(3 * charts.length).map((_, corner) => corner),
    regions: new Uint32Array(charts.length),
    regionNames: [DEFAULT_REGION],
  };
  const mesh = keepTriangles(weld(separate), () => true);
  if (!surface.flat && degree > 1) mesh.curved = { degree, points: sample(charts, degree) };
  return mesh;
}

/** About the number of triangles that `meshShape` gives, without building them. */
export function shapeTriangleCount(shape: string, edgeLength: number): number {
  if (!(edgeLength > 0))
    throw new InputError(`The edge length must be positive, not ${edgeLength}.`);
  return parseShape(shape).shape.count(edgeLength);
}

/** Whether the text prescribes its own patches, which are then never refined. */
export function isFixedMesh(shape: string): boolean {
  return parseShape(shape).shape.fixed === true;
}

function sample(charts: Chart[], degree: number): Float64Array {
  const nodes = geometryNodes(degree);
  const points = new Float64Array(3 * nodes.length * charts.length);
  charts.forEach((chart, triangle) => {
    nodes.forEach(([u, v], node) => points.set(chart(u, v), 3 * (triangle * nodes.length + node)));
  });
  return points;
}
