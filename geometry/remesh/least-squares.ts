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

/** The corners that own each node, the nearest first. */
const OWNERS = NODES.map(([u, v]) => {
  const shares = [1 - u - v, u, v];
  return [0, 1, 2].filter((at) => shares[at] > 1e-9).sort((a, b) => shares[b] - shares[a]);
});
const COUNT = NODES.length;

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
export function fitByLeastSquares(faces: Face[], patches: Float64Array[], gaps: Gap[][]): Gap[][] {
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
    const shifts = nodesOfFaces[index].map((node) => node?.shift ?? 0);
    return own.map(({ point, normal, area, height }, sample) => {
      for (let at = 0; at < COUNT; at++) height -= shifts[at] * effects[index][sample * COUNT + at];
      return { point, normal, area, height };
    });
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

/** Gives what a unit shift of each node does to each gap: samples × nodes. */
function addEquations(gaps: Gap[], nodes: (Node | undefined)[]): Float64Array {
  const effects = new Float64Array(gaps.length * COUNT);
  nodes.forEach((node, row) => {
    if (!node) return;
    for (let sample = 0; sample < gaps.length; sample++) {
      const { normal, area, height } = gaps[sample];
      effects[sample * COUNT + row] = SAMPLES[sample].value[row] * dot(node.direction, normal);
      node.load += area * effects[sample * COUNT + row] * height;
    }
    for (let column = 0; column <= row; column++) {
      const other = nodes[column];
      if (!other) continue;
      let entry = 0;
      for (let sample = 0, at = 0; sample < gaps.length; sample++, at += COUNT)
        entry += gaps[sample].area * effects[at + row] * effects[at + column];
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
