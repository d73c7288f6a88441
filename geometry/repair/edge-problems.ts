import { add, scale, type Vector } from '../vector.js';
import {
  edgeChains,
  edgeEnds,
  edgesMarked,
  firstEdges,
  NON_MANIFOLD_EDGE,
  OPEN_EDGE,
  triangleOfEdge,
  twinEdges,
} from '../adjacency.js';
import type { Finding, Mesh } from '../mesh.js';
import { counted } from './findings.js';
import { AXES, planeTolerance } from '../planes/half-space.js';
import { likelyMirrors } from '../planes/rims.js';

/** One finding per hole and per connected run of non-manifold edges, the largest first. The rim of a sheet is no hole. */
export function edgeProblems(mesh: Mesh, isSheet: (face: number) => boolean): Finding[] {
  const twins = twinEdges(mesh.triangles);
  const first = firstEdges(mesh.triangles);
  const marked = (mark: number): number[] =>
    edgesMarked(twins, mark).filter((edge) => first[edge] === edge);
  const [mirrors, tolerance] = [likelyMirrors(mesh), planeTolerance(mesh)];
  const holes = midpointsByChain(
    mesh,
    marked(OPEN_EDGE).filter((edge) => !isSheet(triangleOfEdge(edge))),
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
  const junctions = midpointsByChain(mesh, marked(NON_MANIFOLD_EDGE)).map((run) => ({
    kind: 'non-manifold-edges',
    message: `More than two triangles meet along ${counted(run.length, 'edge')}`,
    count: run.length,
    location: run[0],
  }));
  return [...holes, ...junctions];
}

function midpointsByChain(mesh: Mesh, edges: number[]): Vector[][] {
  return edgeChains(mesh, edges)
    .map((chain) => chain.map((edge) => scale(add(...edgeEnds(mesh, edge)), 0.5)))
    .sort((a, b) => b.length - a.length);
}
