import { sum } from '../measure.js';
import type { Mesh } from '../mesh.js';
import { FITTED_DEGREE, patchDeviation } from './fit.js';
import { Fits } from './fits.js';
import { collapse, edgeLength, flatten, flip, relax, split } from './operations.js';
import { neighboursOf, sidesOf, WorkingMesh, type Edge, type Face } from './working-mesh.js';
import { fitByLeastSquares } from './least-squares.js';
import { roughnessOf } from './roughness.js';
import { measureStrays } from './strays.js';
import { joined } from '../../common/complex.js';
import { foldedPart, unfoldedWhole } from '../planes/mirror.js';

const ROUNDS = 5;
const MOST_REPAIRS = 10;
/** Patches are cut for their roughness only while each round leaves less than this share of it. */
const LEAST_SMOOTHING = 0.8;
/** A patch may stray by this share of the gap to the next wall. */
const GAP_SHARE = 0.05;
/** A share of the allowance: a patch may always stray by this much. */
const LEAST_SHARE = 0.05;
/** A repair takes in the patches that stray by this share of what they may. */
const MENDED_EXCESS = 0.9;
/** A curved patch has several unknowns, so coarsening that leaves more of the faces saves nothing. */
const MOST_SHARE_LEFT = 0.4;

/** Edges are collapsed again while a round leaves less than this share of the faces. */
const WORTHWHILE_SHARE_LEFT = 0.88;
/** See `findZones`. The facets along the rim of a cone bend by less than the second, and a long wave does not feel them. */
const [ROUGH_BEND, ROUGH_BEND_IF_LONG] = [3, 15].map((degrees) => (degrees * Math.PI) / 180);
/** In allowances. */
const LONG_WAVE = 250;

export interface Remeshed {
  mesh: Mesh;
  /** The farthest that it was found from the given surface, in metres. */
  deviation: number;
  /** What that does to an echo's amplitude, in metres, where a wave was given. */
  roughness?: number;
}

/** A wave, and the change of its echo's amplitude that the fit may cause, in metres. */
export interface Listener {
  wavenumber: number;
  mostRoughness: number;
}

/**
 * Well-shaped triangles with edges up to about `longest`, on a closed mesh of flat facets. Creases,
 * region borders and corners stay. Facets that differ from a smooth surface by less than `allowance`
 * become curved patches. Gives undefined where those cannot be kept within it; never so for 0.
 */
export function remesh(source: Mesh, longest: number, allowance: number): Remeshed | undefined {
  const mesh = new WorkingMesh(source, allowance / 3.3);
  for (let round = 0; round < ROUNDS; round++) {
    collapseAll(mesh, longest);
    improve(mesh);
    // Slivers get the first round to widen, before they are cut.
    while (round > 0 && splitLongEdges(mesh, longest)) improve(mesh);
  }
  return allowance === 0
    ? { mesh: flatMesh(mesh, source), deviation: 0 }
    : withPatches(mesh, source, allowance);
}

/**
 * The same for a mesh whose facets are far smaller than `longest`, such as a scan. The regions `seams` keep their exact
 * borders, where another mesh meets them. Of a mesh that is mirrored along the axes `mirrors`, one part is fitted.
 */
export function coarsen(
  source: Mesh,
  longest: number,
  allowance: number,
  listener: Listener,
  { seams = [], mirrors = [] }: { seams?: number[]; mirrors?: number[] } = {},
): Remeshed | undefined {
  const [part, copies] = [foldedPart(source, mirrors), 2 ** mirrors.length];
  const isLong = (2 * Math.PI) / listener.wavenumber > LONG_WAVE * allowance;
  const roughBend = isLong ? ROUGH_BEND_IF_LONG : ROUGH_BEND;
  const mesh = new WorkingMesh(part, allowance / 3.3, { longest, roughBend, seams, copies });
  const mostPatches = MOST_SHARE_LEFT * part.regions.length;
  if (mesh.faces.size > mostPatches) return undefined;
  improve(mesh);
  for (let before = Infinity; mesh.faces.size < WORTHWHILE_SHARE_LEFT * before;) {
    before = mesh.faces.size;
    collapseAll(mesh, longest);
    improve(mesh);
  }
  // The parts are alike, so in the plane of a mirror their echoes add up in phase.
  const ofPart = { ...listener, mostRoughness: listener.mostRoughness / copies };
  const fit = withPatches(mesh, part, allowance, { listener: ofPart, mostPatches, mirrors });
  return (
    fit && {
      ...fit,
      mesh: unfoldedWhole(fit.mesh, mirrors),
      roughness: fit.roughness && copies * fit.roughness,
    }
  );
}

function collapseAll(mesh: WorkingMesh, longest: number): void {
  for (const [a, b] of shortestFirst(mesh.edges())) {
    if (!collapse(mesh, [a, b], longest)) collapse(mesh, [b, a], longest);
  }
}

/** Fits a patch to each face, and cuts up those that stray. */
function withPatches(
  mesh: WorkingMesh,
  source: Mesh,
  allowance: number,
  {
    listener,
    mostPatches = Infinity,
    mirrors = [],
  }: { listener?: Listener; mostPatches?: number; mirrors?: number[] } = {},
): Remeshed | undefined {
  const fits = new Fits();
  for (let repair = 0, lastRoughness = Infinity; repair < MOST_REPAIRS; repair++) {
    const faces = [...mesh.faces];
    if (faces.length > mostPatches) break;
    const astray = faces.filter((face) => fits.of(face).deviation > 2 * allowance);
    if (astray.length > 0) {
      mend(mesh, astray, allowance);
      continue;
    }
    const patches = faces.map((face) => fits.of(face).patch.slice());
    const left = fitByLeastSquares(
      faces,
      patches,
      faces.map((face) => fits.of(face).gaps),
    );
    const felt = listener && roughnessOf(left, listener.wavenumber);
    // What smaller patches did not lessen is the grain of the facets themselves.
    if (
      felt &&
      felt.amplitude > listener.mostRoughness &&
      felt.amplitude < LEAST_SMOOTHING * lastRoughness &&
      repair < MOST_REPAIRS / 2
    ) {
      lastRoughness = felt.amplitude;
      const spared = 0.5 * (listener.mostRoughness / felt.amplitude) ** 2;
      mend(mesh, roughest(faces, felt.squares, spared), allowance);
      continue;
    }
    const points = joined(patches);
    const flat = flatMesh(mesh, source);
    const fitted = { ...flat, curved: { degree: FITTED_DEGREE, points } };
    const { distances, gapAt } = measureStrays(fitted, source, mirrors);
    const deviations = distances.map((far, at) =>
      Math.max(far, patchDeviation(faces[at], patches[at])),
    );
    const excesses = deviations.map((deviation, at) => {
      // No wall farther than this could count against the patch.
      const reach = Math.min(allowance, deviation / (0.99 * MENDED_EXCESS)) / GAP_SHARE;
      const least = LEAST_SHARE * allowance;
      return (
        deviation /
        (GAP_SHARE * reach > least ? Math.max(GAP_SHARE * gapAt(at, reach), least) : least)
      );
    });
    if (excesses.every((excess) => excess <= 1)) {
      const deviation = deviations.reduce((most, each) => Math.max(most, each));
      const isExact = deviation < 1e-6 * allowance && faces.every(({ zone }) => zone.isFlat);
      return isExact
        ? { mesh: flat, deviation: 0 }
        : { mesh: fitted, deviation, roughness: felt?.amplitude };
    }
    mend(
      mesh,
      faces.filter((_, at) => excesses[at] > MENDED_EXCESS),
      allowance,
    );
  }
  return undefined;
}

/** All but the smoothest, which together have the share `spared` of the squares. */
function roughest(faces: Face[], squares: Float64Array, spared: number): Face[] {
  let room = spared * sum(squares);
  const bar = squares.toSorted().find((square) => (room -= square) < 0) ?? Infinity;
  return faces.filter((_, at) => squares[at] >= bar);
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
  const measured = edges.map((edge) => ({ edge, length: edgeLength(edge) }));
  return measured.sort((a, b) => a.length - b.length).map(({ edge }) => edge);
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
