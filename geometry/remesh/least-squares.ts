// Patches that interpolate a faceted surface inherit its roughness as smooth errors, which sound
// feels. Moved to the least-squares fit, they leave only errors that average out within each patch.
import { interpolate, interpolationWeights } from '../curved-triangle.js';
import { geometryNodes } from '../geometry-nodes.js';
import { centroidOf, gridTriangles } from '../triangle-grid.js';
import { add, cross, dot, length, normalize, subtract, type Vector } from '../vector.js';
import { FITTED_DEGREE } from './fit.js';
import type { Gap } from './roughness.js';
import { normalOf, type Face } from './working-mesh.js';

const NODES = geometryNodes(FITTED_DEGREE);
/** The middle of each small triangle of the grid. */
const SAMPLES = gridTriangles(7).map((places) =>
  interpolationWeights(FITTED_DEGREE, ...centroidOf(places)),
);
const SWEEPS = 20;

/** A node that patches share. It moves by `shift` along `direction`. */
interface Node {
  direction: Vector;
  shift: number;
  load: number;
  /** Its row of the normal equations. */
  row: Map<Node, number>;
}

/** Moves the nodes of the patches, in place. Those on creases, on borders and on planes stay. Gives the gaps that are left. */
export function fitByLeastSquares(faces: Face[], patches: Float64Array[], gaps: Gap[][]): Gap[][] {
  const shared = new Map<string, Node>();
  const nodesOfFaces = faces.map((face, index) => {
    const normal = normalize(normalOf(face));
    return NODES.map((place) => {
      const key = keyOf(face, index, place);
      if (key === undefined) return undefined;
      const node = shared.get(key) ?? { direction: [0, 0, 0], shift: 0, load: 0, row: new Map() };
      shared.set(key, Object.assign(node, { direction: add(node.direction, normal) }));
      return node;
    });
  });
  for (const node of shared.values()) node.direction = normalize(node.direction);
  gaps.forEach((own, index) => addEquations(own, nodesOfFaces[index]));

  // The matrix is a mass matrix, for which Gauss–Seidel converges quickly.
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const node of shared.values()) {
      let residual = node.load;
      node.row.forEach((entry, other) => (residual -= entry * other.shift));
      node.shift += residual / (node.row.get(node) ?? Infinity);
    }
  }
  nodesOfFaces.forEach((nodes, index) =>
    nodes.forEach((node, at) => {
      for (let axis = 0; node && axis < 3; axis++)
        patches[index][3 * at + axis] += node.shift * node.direction[axis];
    }),
  );
  return gaps.map((own, index) =>
    own.map(({ point, normal, area, height }, sample) => {
      const moved = nodesOfFaces[index].reduce(
        (sum, node, at) =>
          node ? sum + node.shift * SAMPLES[sample].value[at] * dot(node.direction, normal) : sum,
        0,
      );
      return { point, normal, area, height: height - moved };
    }),
  );
}

/** The same in every face that has the node, and undefined for one that stays. */
function keyOf(
  { corners, zone }: Face,
  index: number,
  [u, v]: [number, number],
): string | undefined {
  const shares = [1 - u - v, u, v];
  const owners = [0, 1, 2]
    .filter((corner) => shares[corner] > 1e-9)
    .sort((a, b) => shares[b] - shares[a])
    .map((corner) => corners[corner]);
  if (
    zone.isFlat ||
    (owners.length === 1 && owners[0].arcs.size > 0) ||
    (owners.length === 2 && owners[0].arcs.has(owners[1]))
  )
    return undefined;
  return owners.length === 3 ? `face ${index}` : owners.map(({ id }) => id).join();
}

export function gapsOf({ zone }: Face, patch: Float64Array): Gap[] {
  if (zone.isFlat) return [];
  return SAMPLES.map((weights) => {
    const { point, tangentU, tangentV } = interpolate(patch, 0, weights);
    const across = cross(tangentU, tangentV);
    const normal = normalize(across);
    const height = dot(subtract(zone.project(point).point, point), normal);
    return { point, normal, area: length(across) / (2 * SAMPLES.length), height };
  });
}

function addEquations(gaps: Gap[], nodes: (Node | undefined)[]): void {
  const count = nodes.length;
  const [matrix, effects] = [new Float64Array(count * count), new Float64Array(count)];
  gaps.forEach(({ normal, area, height }, sample) => {
    for (let row = 0; row < count; row++) {
      const node = nodes[row];
      if (!node) continue;
      effects[row] = SAMPLES[sample].value[row] * dot(node.direction, normal);
      node.load += area * effects[row] * height;
      for (let column = 0; column <= row; column++)
        matrix[row * count + column] += area * effects[row] * effects[column];
    }
  });
  nodes.forEach((node, row) =>
    nodes.forEach(
      (other, column) =>
        other &&
        node?.row.set(
          other,
          (node.row.get(other) ?? 0) +
            matrix[Math.max(row, column) * count + Math.min(row, column)],
        ),
    ),
  );
}
