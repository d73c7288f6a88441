import type { Mesh } from '../mesh.js';
import { FITTED_DEGREE, fitPatch, patchDeviation } from './fit.js';
import { collapse, edgeLength, flip, relax, split } from './operations.js';
import { sidesOf, WorkingMesh, type Edge } from './working-mesh.js';

const ROUNDS = 5;
const MOST_REPAIRS = 5;

export interface Remeshed {
  mesh: Mesh;
  /** The farthest that it was found from the given surface, in metres. */
  deviation: number;
}

/**
 * Well-shaped triangles with edges up to about `longest`, on a closed mesh of flat facets. Creases,
 * region borders and corners stay. Facets that differ from a smooth surface by less than `allowance`
 * become curved patches. Gives undefined where those cannot be kept within it; never so for 0.
 */
export function remesh(source: Mesh, longest: number, allowance: number): Remeshed | undefined {
  const mesh = new WorkingMesh(source, allowance / 3.3);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [a, b] of shortestFirst(mesh.edges())) {
      if (!collapse(mesh, [a, b], longest)) collapse(mesh, [b, a], longest);
    }
    improve(mesh);
    // Slivers get the first round to widen, before they are cut.
    while (round > 0 && splitLongEdges(mesh, longest)) improve(mesh);
  }
  if (allowance === 0) return { mesh: flatMesh(mesh, source), deviation: 0 };

  for (let repair = 0; repair < MOST_REPAIRS; repair++) {
    const faces = [...mesh.faces];
    const patches = faces.map(fitPatch);
    const deviations = faces.map((face, index) => patchDeviation(face, patches[index]));
    const straying = faces.filter((_, index) => deviations[index] > 0.75 * allowance);
    const deviation = deviations.reduce((most, each) => Math.max(most, each));
    if (deviation <= allowance) {
      const flat = flatMesh(mesh, source);
      if (deviation < 1e-6 * allowance && faces.every(({ zone }) => zone.isFlat))
        return { mesh: flat, deviation: 0 };
      const points = new Float64Array(patches.length * patches[0].length);
      patches.forEach((patch, index) => points.set(patch, index * patch.length));
      return { mesh: { ...flat, curved: { degree: FITTED_DEGREE, points } }, deviation };
    }
    for (const face of straying) {
      if (mesh.faces.has(face))
        shortestFirst(sidesOf(face))
          .reverse()
          .some((side) => split(mesh, side));
    }
    improve(mesh);
  }
  return undefined;
}

function shortestFirst(edges: Edge[]): Edge[] {
  return edges.sort((a, b) => edgeLength(a) - edgeLength(b));
}

function splitLongEdges(mesh: WorkingMesh, longest: number): boolean {
  const long = shortestFirst(mesh.edges().filter((edge) => edgeLength(edge) > 1.1 * longest));
  return long.reverse().filter((edge) => split(mesh, edge)).length > 0;
}

function improve(mesh: WorkingMesh): void {
  for (const edge of mesh.edges()) flip(mesh, edge);
  for (const vertex of mesh.vertices) relax(vertex);
}

function flatMesh({ vertices, faces }: WorkingMesh, { regionNames }: Mesh): Mesh {
  const regions = Uint32Array.from(faces, ({ zone }) => zone.region);
  const triangles = Uint32Array.from(
    [...faces].flatMap(({ corners }) => corners.map(({ id }) => id)),
  );
  return {
    vertices: Float64Array.from(vertices.flatMap(({ point }) => point)),
    triangles,
    regions,
    regionNames,
  };
}
