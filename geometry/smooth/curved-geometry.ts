import { cornerPoint, triangleOfEdge } from '../adjacency.js';
import { geometryNodes } from '../geometry-nodes.js';
import type { CurvedGeometry } from '../mesh.js';
import { DEGREE, EDGE_PLACES, patchPoint } from './cubic-patch.js';
import type { EdgeCurves } from './edge-curves.js';
import type { Features } from './features.js';

const NODES = geometryNodes(DEGREE);

/** The cubic patch of each triangle, at its geometry nodes. */
export function curvedGeometry({ mesh, areas }: Features, curves: EdgeCurves): CurvedGeometry {
  const points = new Float64Array(3 * NODES.length * areas.length);
  const offset = (edge: number, step: number): number =>
    3 * (NODES.length * triangleOfEdge(edge) + EDGE_PLACES[edge % 3][step]);
  for (let triangle = 0; triangle < areas.length; triangle++) {
    const net = curves.net(triangle);
    points.set(
      NODES.flatMap(([u, v]) => patchPoint(net, u, v)),
      3 * NODES.length * triangle,
    );
    // Copies make neighbours agree to the last bit.
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      points.set(cornerPoint(mesh, edge), offset(edge, 0));
      const leader = curves.leader(edge);
      for (const step of leader === edge ? [] : [1, 2]) {
        const source = offset(leader, DEGREE - step);
        points.copyWithin(offset(edge, step), source, source + 3);
      }
    }
  }
  return { degree: DEGREE, points };
}
