// The display mesh with some of its regions hidden or moved. Each owner keeps its place in it.
import { Box3, Vector3 } from 'three';
import type { DisplayMesh } from '../../main/contract/requests.js';
import type { Vector } from '../../main/contract/state.js';
import { movedPoint, type Motion } from './motion.js';

/** By the body's regions. */
export type Chosen = boolean[];

/** Gives the start of each vertex in the mesh's positions. */
function eachVertex(
  { regions, verticesPerOwner }: DisplayMesh,
  chosen: Chosen,
  visit: (at: number) => void,
): void {
  regions.forEach((region, owner) => {
    if (chosen[region])
      for (let at = 0; at < verticesPerOwner; at++) visit(3 * (owner * verticesPerOwner + at));
  });
}

/** Their triangles and edges shrink to a point, so that a click still finds the owner of any other. */
export function withHidden(mesh: DisplayMesh, hidden: Chosen): DisplayMesh {
  if (!hidden.includes(true)) return mesh;
  const shrunk = (indices: Uint32Array): Uint32Array =>
    indices.map((vertex) =>
      hidden[mesh.regions[Math.floor(vertex / mesh.verticesPerOwner)]] ? 0 : vertex,
    );
  return { ...mesh, triangles: shrunk(mesh.triangles), edges: shrunk(mesh.edges) };
}

export function withMoved(mesh: DisplayMesh, chosen: Chosen, motion: Motion): DisplayMesh {
  const [positions, normals] = [mesh.positions.slice(), mesh.normals.slice()];
  const centre = motion.centre.map((value, axis) => value - mesh.origin[axis]) as Vector;
  const move = (values: Float32Array, own: Motion): void =>
    eachVertex(mesh, chosen, (at) =>
      values.set(movedPoint([values[at], values[at + 1], values[at + 2]], own), at),
    );
  move(positions, { ...motion, centre });
  if (motion.turn) move(normals, { centre: [0, 0, 0], turn: motion.turn });
  return { ...mesh, positions, normals };
}

/** The middle of their bounds in metres, as a round number. Undefined where they have no faces. */
export function centreOf(mesh: DisplayMesh, chosen: Chosen): Vector | undefined {
  const [box, point] = [new Box3(), new Vector3()];
  eachVertex(mesh, chosen, (at) => box.expandByPoint(point.fromArray(mesh.positions, at)));
  if (box.isEmpty()) return undefined;
  const quantum = 10 ** Math.floor(Math.log10(box.getSize(point).length() / 100));
  return box
    .getCenter(point)
    .toArray()
    .map((value, axis) => quantum * Math.round((value + mesh.origin[axis]) / quantum)) as Vector;
}
