import { InputError } from '../../common/input-error.js';
import { DEFAULT_REGION, keepTriangles } from '../edit-mesh.js';
import type { Mesh } from '../mesh.js';
import { weld } from '../repair/weld.js';
import { parseShape } from './parse-shape.js';
import { sampled } from './shape.js';
import { looseTriangles } from '../curved-triangle.js';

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
  const separate = looseTriangles(sampled(charts, 1), new Uint32Array(charts.length), [
    DEFAULT_REGION,
  ]);
  const mesh = keepTriangles(weld(separate));
  if (!surface.flat && degree > 1) mesh.curved = sampled(charts, degree);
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
