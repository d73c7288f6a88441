// Patches that interpolate a faceted surface inherit its roughness as smooth errors, which sound
// feels. Moved to the least-squares fit, they leave only errors that average out within each patch.
import { interpolate, interpolationWeights } from '../curved-triangle.js';
import { geometryNodes } from '../geometry-nodes.js';
import { centroidOf, gridTriangles } from '../triangle-grid.js';
import { add, cross, dot, length, normalize, pointAt, subtract, type Vector } from '../vector.js';
import { FITTED_DEGREE } from './fit.js';
import type { Gaps } from './roughness.js';
import { normalOf, type Face } from './working-mesh.js';

const NODES = geometryNodes(FITTED_DEGREE);
/** The middle of each small triangle of the grid. */
const SAMPLES = gridTriangles(7).map((places) =>
  interpolationWeights(FITTED_DEGREE, ...centroidOf(places)),
);
const SWEEPS = 20;

/** The corners that own each node, the nearest first. */
const OWNERS = NODES.map(([u, v]) => {
  const shares = [1 - u - v, u, v];
  return [0, 1, 2].filter((at) => shares[at] > 1e-9).sort((a, b) => shares[b] - shares[a]);
});

/** A node that patches share. It moves by `shift` along `direction`. */
interface Node {
  direction: Vector;
  shift: number;
  load: number;
  /** Its row of the normal equations, in which another node may have several entries. */
  diagonal: number;
  others: Node[];
  entries: number[];
}

/** Moves the nodes of the patches, in place. Those on creases, on borders and on planes stay. Gives the gaps that are left. */
export function fitByLeastSquares(faces: Face[], patches: Float64Array[], gaps: Gaps[]): Gaps[] {
  const shared = new Map<number, Node>();
  const nodesOfFaces = faces.map((face, index) => {
    if (face.zone.isFlat) return [];
    const normal = normalize(normalOf(face));
    return OWNERS.map((owners) => {
      const key = keyOf(face, index, owners);
      if (key === undefined) return undefined;
      const node = shared.get(key) ?? {
        direction: [0, 0, 0],
        shift: 0,
        load: 0,
        diagonal: 0,
        others: [],
        entries: [],
      };
      node.direction = add(node.direction, normal);
      shared.set(key, node);
      return node;
    });
  });
  for (const node of shared.values()) node.direction = normalize(node.direction);
  const effects = gaps.map((own, index) => addEquations(own, nodesOfFaces[index]));

  // The matrix is a mass matrix, for which Gauss–Seidel converges quickly.
  for (let sweep = 0; sweep < SWEEPS; sweep++) shared.forEach(settle);
  nodesOfFaces.forEach((nodes, index) =>
    nodes.forEach((node, at) => {
      for (let axis = 0; node && axis < 3; axis++)
        patches[index][3 * at + axis] += node.shift * node.direction[axis];
    }),
  );
  return gaps.map((own, index) => {
    const heights = own.heights.slice();
    nodesOfFaces[index].forEach((node, at) => {
      for (let sample = 0; node && sample < heights.length; sample++)
        heights[sample] -= node.shift * effects[index][at * heights.length + sample];
    });
    return { ...own, heights };
  });
}

function settle(node: Node): void {
  const { others, entries } = node;
  let residual = node.load;
  for (let at = 0; at < others.length; at++) residual -= entries[at] * others[at].shift;
  node.shift = residual / node.diagonal;
}

/** The same in every face that has the node, and undefined for one that stays. */
function keyOf({ corners }: Face, index: number, owners: number[]): number | undefined {
  if (owners.length === 3) return -1 - index;
  const [first, last] = [corners[owners[0]], corners[owners[owners.length - 1]]];
  const stays = first === last ? first.arcs.size > 0 : first.arcs.has(last);
  return stays ? undefined : first.id * 2 ** 26 + last.id;
}

/** A plane has none. */
export function gapsOf({ zone }: Face, patch: Float64Array): Gaps {
  const count = zone.isFlat ? 0 : SAMPLES.length;
  const all = new Float64Array(8 * count);
  const [points, normals, areas, heights] = [
    [0, 3],
    [3, 6],
    [6, 7],
    [7, 8],
  ].map(([from, to]) => all.subarray(from * count, to * count));
  for (let sample = 0; sample < count; sample++) {
    const { point, tangentU, tangentV } = interpolate(patch, 0, SAMPLES[sample]);
    const across = cross(tangentU, tangentV);
    const normal = normalize(across);
    for (let axis = 0; axis < 3; axis++) {
      points[3 * sample + axis] = point[axis];
      normals[3 * sample + axis] = normal[axis];
    }
    areas[sample] = length(across) / (2 * count);
    heights[sample] = dot(subtract(zone.project(point).point, point), normal);
  }
  return { points, normals, areas, heights };
}

/** Gives what a unit shift of each node does to each gap: nodes × samples. */
function addEquations(
  { normals, areas, heights }: Gaps,
  nodes: (Node | undefined)[],
): Float64Array {
  const count = areas.length;
  const effects = new Float64Array(nodes.length * count);
  nodes.forEach((node, row) => {
    if (!node) return;
    for (let sample = 0, at = row * count; sample < count; sample++, at++) {
      effects[at] = SAMPLES[sample].value[row] * dot(node.direction, pointAt(normals, sample));
      node.load += areas[sample] * effects[at] * heights[sample];
    }
    for (let column = 0; column <= row; column++) {
      const other = nodes[column];
      if (!other) continue;
      let entry = 0;
      for (let sample = 0; sample < count; sample++)
        entry += areas[sample] * effects[row * count + sample] * effects[column * count + sample];
      if (other === node) node.diagonal += entry;
      else {
        node.others.push(other);
        node.entries.push(entry);
        other.others.push(node);
        other.entries.push(entry);
      }
    }
  });
  return effects;
}
