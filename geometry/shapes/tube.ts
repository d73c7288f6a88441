// A smooth closed body of circular sections that stand square to a curved centre line.
import type { Mesh } from '../mesh.js';
import {
  add,
  cross,
  distance,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vector,
} from '../vector.js';
import { monotoneCubic, outlineMesh, profileOf } from './outline.js';
import { movedMesh } from '../edit-mesh.js';

export interface Disc {
  centre: Vector;
  radius: number;
}

/** A straight body, bent along the centres. They differ in turn, and never run along y. */
export function tubeMesh(discs: Disc[], region: number, regionNames: string[]): Mesh {
  const centres = discs.map(({ centre }) => centre);
  const along = [0];
  for (let at = 1; at < discs.length; at++)
    along.push(along[at - 1] + distance(centres[at - 1], centres[at]));
  const profile = profileOf(
    discs.map(({ radius }, at) => ({
      x: along[at],
      width: 2 * radius,
      upper: radius,
      lower: -radius,
    })),
  );
  const curveThrough = (places: number[], values: Vector[]): ((s: number) => Vector) => {
    const curves = [0, 1, 2].map((axis) =>
      monotoneCubic(
        places,
        values.map((value) => value[axis]),
      ),
    );
    return (s) => curves.map((curve) => curve(s)) as Vector;
  };
  // The line bends only at the rings of the mesh, so that each patch follows one cubic.
  const length = along[along.length - 1];
  const knots = profile.stations.map(({ x }) => x).filter((s) => s >= 0 && s <= length);
  const knotCentres = knots.map(curveThrough(along, centres));
  const tangents = knots.map((_, at) =>
    normalize(
      subtract(knotCentres[Math.min(at + 1, knots.length - 1)], knotCentres[Math.max(at - 1, 0)]),
    ),
  );
  const [centreAt, tangentAt] = [knotCentres, tangents].map((values) =>
    curveThrough(knots, values),
  );
  const bent = (points: Float64Array): Float64Array => {
    const placed = new Float64Array(points.length);
    for (let at = 0; at < points.length / 3; at++) {
      const [s, y, z] = pointAt(points, at);
      const inside = Math.min(Math.max(s, 0), length);
      const tangent = normalize(tangentAt(inside));
      const up = normalize(cross(tangent, [0, 1, 0]));
      const offsets = [scale(tangent, s - inside), scale(cross(up, tangent), y), scale(up, z)];
      placed.set(offsets.reduce(add, centreAt(inside)), 3 * at);
    }
    return placed;
  };
  return movedMesh(outlineMesh(profile, region, regionNames), bent);
}
