import { interpolate, interpolationWeights } from '../curved-triangle.js';
import { EDGE_MIDDLES, geometryNodes } from '../geometry-nodes.js';
import { triangleGrid } from '../triangle-grid.js';
import {
  add,
  between,
  cross,
  distance,
  dot,
  length,
  scale,
  subtract,
  type Vector,
} from '../vector.js';
import { alongArc, normalOf, sidesOf, type Edge, type Face } from './working-mesh.js';

export const FITTED_DEGREE = 3;

/** A share of a patch's flat area: an area element under this is on its way to a fold. */
const LEAST_AREA_ELEMENT = 0.25;

const NODES = geometryNodes(FITTED_DEGREE);
const CHECKS = triangleGrid(5).points.map(([u, v]) => interpolationWeights(FITTED_DEGREE, u, v));
const MIDDLES = EDGE_MIDDLES.map(([u, v]) => interpolationWeights(FITTED_DEGREE, u, v));

/** The points of the cubic patch through the given surface. Neighbours agree on those of an edge. */
export function fitPatch(face: Face): Float64Array {
  const [a, b, c] = face.corners;
  const onEdge = ([from, to]: Edge, fraction: number): Vector => {
    if (from.id > to.id) return onEdge([to, from], 1 - fraction);
    const arc = from.arcs.get(to);
    return arc
      ? alongArc(arc, fraction)
      : face.zone.project(between(from.point, to.point, fraction)).point;
  };
  const sides = sidesOf(face).map((side) => [onEdge(side, 0.25), onEdge(side, 0.75)]);
  const centre = (): Vector => {
    // Exact for any quadratic patch.
    const onSides = sides.reduce<Vector>((sum, pair) => add(add(sum, pair[0]), pair[1]), [0, 0, 0]);
    const corners = add(a.point, add(b.point, c.point));
    return face.zone.project(subtract(scale(onSides, 8 / 27), scale(corners, 7 / 27))).point;
  };
  const place = ([u, v]: [number, number]): Vector => {
    const [onBottom, onLeft, onSlope] = [v, u, 1 - u - v].map((weight) => Math.abs(weight) < 1e-9);
    if (onBottom) return onLeft ? a.point : onSlope ? b.point : sides[0][Math.round(u)];
    if (onLeft) return onSlope ? c.point : sides[2][Math.round(1 - v)];
    return onSlope ? sides[1][Math.round(v)] : centre();
  };
  const patch = new Float64Array(3 * NODES.length);
  NODES.forEach((node, at) => patch.set(place(node), 3 * at));
  return patch;
}

/** How far the patch strays from the given surface at sample points; infinite if it folds. */
export function patchDeviation(face: Face, patch: Float64Array): number {
  const flatArea = length(normalOf(face));
  let deviation = 0;
  for (const weights of CHECKS) {
    const { point, tangentU, tangentV } = interpolate(patch, 0, weights);
    const nearest = face.zone.project(point);
    if (!(dot(cross(tangentU, tangentV), nearest.normal) > LEAST_AREA_ELEMENT * flatArea))
      return Infinity;
    deviation = Math.max(deviation, distance(point, nearest.point));
  }
  sidesOf(face).forEach(([from, to], side) => {
    const arc = from.arcs.get(to);
    if (!arc) return;
    const { point } = interpolate(patch, 0, MIDDLES[side]);
    deviation = Math.max(deviation, distance(point, alongArc(arc, 0.5)));
  });
  return deviation;
}
