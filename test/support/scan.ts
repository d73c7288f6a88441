import type { Mesh } from '../../geometry/mesh.js';
import { icosphere } from './mesh-generators.js';

/** A lumpy body 1 m long, of 20 × divisions² triangles. Those of degree 1 are flat, as a scan's are. */
export function lumpyBody(divisions: number, degree = 1): Mesh {
  const ball = icosphere(1, divisions, degree);
  const shaped = (points: Float64Array) =>
    points.map((value, at) => {
      const [x, y, z] = points.subarray(at - (at % 3), at - (at % 3) + 3);
      return (
        value *
        [0.5, 0.3, 0.25][at % 3] *
        (1 + 0.08 * Math.sin(4 * x + 1) * Math.cos(3 * y) + 0.04 * Math.sin(7 * z))
      );
    });
  return {
    ...ball,
    vertices: shaped(ball.vertices),
    curved: ball.curved && { ...ball.curved, points: shaped(ball.curved.points) },
  };
}
