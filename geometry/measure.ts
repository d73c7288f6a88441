import { cross, dot, length, pointAt, subtract, type Vector } from './vector.js';
import { geometryOf, interpolate, interpolationWeights } from './curved-triangle.js';
import { polynomialCount } from './geometry-nodes.js';
import type { CurvedGeometry, Mesh } from './mesh.js';

export interface TriangleMeasures {
  /** m². */
  areas: Float64Array;
  /** m³: the signed cone from the apex to each triangle. Over a closed shell they sum to its volume. */
  volumes: Float64Array;
}

/** `apexOf` names a vertex. One on the triangle's own shell avoids cancellation. */
export function measureTriangles(
  mesh: Mesh,
  apexOf: (triangle: number) => number = (): number => 0,
): TriangleMeasures {
  return measureGeometry(geometryOf(mesh), (triangle) => pointAt(mesh.vertices, apexOf(triangle)));
}

export function measureGeometry(
  { degree, points }: CurvedGeometry,
  apexOf: (triangle: number) => Vector = (): Vector => [0, 0, 0],
): TriangleMeasures {
  const areas = new Float64Array(points.length / (3 * polynomialCount(degree)));
  const volumes = new Float64Array(areas.length);
  const rule = gaussLegendre(degree === 1 ? 1 : degree + 2);
  const samples = rule.flatMap(([u, weightU]) =>
    rule.map(([fraction, weightV]) => ({
      weights: interpolationWeights(degree, u, fraction * (1 - u)),
      weight: weightU * weightV * (1 - u),
    })),
  );
  for (let triangle = 0; triangle < areas.length; triangle++) {
    const apex = apexOf(triangle);
    for (const { weights, weight } of samples) {
      const { point, tangentU, tangentV } = interpolate(points, triangle, weights);
      const normal = cross(tangentU, tangentV);
      areas[triangle] += weight * length(normal);
      volumes[triangle] += (weight * dot(subtract(point, apex), normal)) / 3;
    }
  }
  return { areas, volumes };
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

/** The sum of `values` over each of `count` groups. */
export function sumByGroup(values: Float64Array, groups: Uint32Array, count: number): Float64Array {
  const totals = new Float64Array(count);
  groups.forEach((group, index) => (totals[group] += values[index]));
  return totals;
}

/** Nodes and weights on [0, 1]. */
export function gaussLegendre(count: number): [node: number, weight: number][] {
  return Array.from({ length: count }, (_, index) => {
    let x = Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 8; step++) {
      let [previous, value] = [1, x];
      for (let n = 2; n <= count; n++)
        [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
      slope = (count * (previous - x * value)) / (1 - x * x);
      x -= value / slope;
    }
    return [(1 + x) / 2, 1 / ((1 - x * x) * slope * slope)];
  });
}

/** m², by the number of the region. */
export function regionAreas(mesh: Mesh): Float64Array {
  return sumByGroup(measureTriangles(mesh).areas, mesh.regions, mesh.regionNames.length);
}
