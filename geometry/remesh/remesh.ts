import type { Mesh } from '../mesh.js';
import { FITTED_DEGREE, fitPatch, patchDeviation } from './fit.js';
import { collapse, edgeLength, flatten, flip, relax, split } from './operations.js';
import { neighboursOf, sidesOf, WorkingMesh, type Edge, type Face } from './working-mesh.js';
import { fitByLeastSquares } from './least-squares.js';
import { measureStrays } from './strays.js';

const ROUNDS = 5;
const MOST_REPAIRS = 8;
/** A patch may stray by this share of the gap to the next wall. */
const GAP_SHARE = 0.05;
/** A share of the allowance: a patch may always stray by this much. */
const LEAST_SHARE = 0.05;
/** A curved patch has several unknowns, so coarsening that leaves more of the faces saves nothing. */
const MOST_SHARE_LEFT = 0.4;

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
  return allowance === 0
    ? { mesh: flatMesh(mesh, source), deviation: 0 }
    : withPatches(mesh, source, allowance);
}

/** The same for a mesh whose facets are far smaller than `longest`, such as a scan. */
export function coarsen(source: Mesh, longest: number, allowance: number): Remeshed | undefined {
  const mesh = new WorkingMesh(source, allowance / 3.3, longest);
  if (mesh.faces.size > MOST_SHARE_LEFT * source.regions.length) return undefined;
  improve(mesh);
  for (const [a, b] of shortestFirst(mesh.edges())) {
    if (!collapse(mesh, [a, b], longest)) collapse(mesh, [b, a], longest);
  }
  improve(mesh);
  return withPatches(mesh, source, allowance);
}

/** Fits a patch to each face, and cuts up those that stray. */
function withPatches(mesh: WorkingMesh, source: Mesh, allowance: number): Remeshed | undefined {
  for (let repair = 0; repair < MOST_REPAIRS; repair++) {
    const faces = [...mesh.faces];
    const patches = faces.map(fitPatch);
    const astray = faces.filter((face, at) => patchDeviation(face, patches[at]) > 2 * allowance);
    if (astray.length > 0) {
      mend(mesh, astray, allowance);
      continue;
    }
    fitByLeastSquares(faces, patches);
    const points = new Float64Array(patches.length * patches[0].length);
    patches.forEach((patch, index) => points.set(patch, index * patch.length));
    const flat = flatMesh(mesh, source);
    const fitted = { ...flat, curved: { degree: FITTED_DEGREE, points } };
    const { distances, gaps } = measureStrays(fitted, source, allowance / GAP_SHARE);
    const deviations = distances.map((far, at) =>
      Math.max(far, patchDeviation(faces[at], patches[at])),
    );
    const excess = (at: number): number =>
      deviations[at] / Math.max(GAP_SHARE * gaps[at], LEAST_SHARE * allowance);
    if (faces.every((_, at) => excess(at) <= 1)) {
      const deviation = deviations.reduce((most, each) => Math.max(most, each));
      const isExact = deviation < 1e-6 * allowance && faces.every(({ zone }) => zone.isFlat);
      return isExact ? { mesh: flat, deviation: 0 } : { mesh: fitted, deviation };
    }
    mend(
      mesh,
      faces.filter((_, at) => excess(at) > 0.9),
      allowance,
    );
  }
  return undefined;
}

function mend(mesh: WorkingMesh, faces: Face[], allowance: number): void {
  for (const face of faces) {
    if (!mesh.faces.has(face)) continue;
    const sides = shortestFirst(sidesOf(face)).reverse();
    // A tangle of tiny facets, as scans have, is no smoother for being cut up.
    if (edgeLength(sides[0]) < 4 * allowance) flatten(face);
    else sides.some((side) => split(mesh, side));
  }
  improve(
    mesh,
    new Set(faces.flatMap(({ corners }) => corners.flatMap((corner) => [...neighboursOf(corner)]))),
  );
}

function shortestFirst(edges: Edge[]): Edge[] {
  return edges.sort((a, b) => edgeLength(a) - edgeLength(b));
}

function splitLongEdges(mesh: WorkingMesh, longest: number): boolean {
  const long = shortestFirst(mesh.edges().filter((edge) => edgeLength(edge) > 1.1 * longest));
  return long.reverse().filter((edge) => split(mesh, edge)).length > 0;
}

function improve(mesh: WorkingMesh, around = new Set(mesh.vertices)): void {
  for (const edge of mesh.edges()) if (edge.some((end) => around.has(end))) flip(mesh, edge);
  for (const vertex of around) relax(vertex);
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
