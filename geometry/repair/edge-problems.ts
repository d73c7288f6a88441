import { add, scale, type Vector } from '../vector.js';
import {
  edgeChains,
  edgeEnds,
  edgesMarked,
  OPEN_EDGE,
  triangleOfEdge,
  twinEdges,
} from '../adjacency.js';
import type { Finding, Mesh } from '../mesh.js';
import type { Fan } from '../spaces/fans.js';
import { counted, findingIfAny } from './findings.js';
import { AXES, planeTolerance } from '../planes/half-space.js';
import { likelyMirrors } from '../planes/rims.js';

/** Radians. Faces that leave an edge this close together lie on each other. */
const LEAST_WEDGE = 1e-5;

/** One finding per hole, the largest first. `isHoled` tells a face whose open edges are no sheet's own rim. */
export function holeProblems(mesh: Mesh, isHoled: (face: number) => boolean): Finding[] {
  const [mirrors, tolerance] = [likelyMirrors(mesh), planeTolerance(mesh)];
  const open = edgesMarked(twinEdges(mesh.triangles), OPEN_EDGE);
  return midpointsByChain(
    mesh,
    open.filter((edge) => isHoled(triangleOfEdge(edge))),
  ).map((rim): Finding => {
    const planes = mirrors.filter(
      (name) =>
        rim.filter((middle) => Math.abs(middle[AXES.indexOf(name)]) <= tolerance).length > 1,
    );
    return {
      kind: 'hole',
      message: `The surface has a hole with ${counted(rim.length, 'open edge')}`,
      count: rim.length,
      location: scale(rim.reduce(add), 1 / rim.length),
      ...(planes.length > 0 && { mirrors: planes }),
    };
  });
}

/** Round such a junction the faces have no order, so the spaces cannot be told apart. */
export function foldProblems(fans: Fan[]): Finding[] {
  const folded = fans.filter(({ wedges }) => wedges.some(({ angle }) => angle < LEAST_WEDGE));
  return findingIfAny(
    'non-manifold-edges',
    folded.length,
    `Triangles lie on each other along ${counted(folded.length, 'edge')}`,
    folded.at(0)?.location,
  );
}

function midpointsByChain(mesh: Mesh, edges: number[]): Vector[][] {
  return edgeChains(mesh, edges)
    .map((chain) => chain.map((edge) => scale(add(...edgeEnds(mesh, edge)), 0.5)))
    .sort((a, b) => b.length - a.length);
}
