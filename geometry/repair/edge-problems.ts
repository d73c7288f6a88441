import { add, pointAt, scale, type Vector } from '../vector.js';
import {
  firstEdges,
  nextEdge,
  NON_MANIFOLD_EDGE,
  OPEN_EDGE,
  triangleOfEdge,
  twinEdges,
} from '../adjacency.js';
import { DisjointSets } from '../disjoint-sets.js';
import type { Finding, Mesh } from '../mesh.js';
import { counted } from './findings.js';
import { AXES, planeTolerance } from '../planes/half-space.js';
import { likelyMirrors } from '../planes/rims.js';

/** One finding per hole and per connected run of non-manifold edges, the largest first. The rim of a sheet is no hole. */
export function edgeProblems(mesh: Mesh, isSheet: (face: number) => boolean): Finding[] {
  const twins = twinEdges(mesh.triangles);
  const first = firstEdges(mesh.triangles);
  const marked = (mark: number): Uint32Array =>
    first.filter((leader, edge) => leader === edge && twins[edge] === mark);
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

function midpointsByChain({ vertices, triangles }: Mesh, edges: Uint32Array): Vector[][] {
  const sets = new DisjointSets(vertices.length / 3);
  for (const edge of edges) sets.join(triangles[edge], triangles[nextEdge(edge)]);
  const chains = new Map<number, Vector[]>();
  for (const edge of edges) {
    const root = sets.find(triangles[edge]);
    const chain = chains.get(root) ?? [];
    chain.push(
      scale(
        add(pointAt(vertices, triangles[edge]), pointAt(vertices, triangles[nextEdge(edge)])),
        0.5,
      ),
    );
    chains.set(root, chain);
  }
  return [...chains.values()].sort((a, b) => b.length - a.length);
}
