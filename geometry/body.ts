import { InputError, refuser } from '../common/input-error.js';
import { boundsOf, pointAt } from './vector.js';
import { firstEdges, triangleOfEdge, twinEdges } from './adjacency.js';
import { DisjointSets } from './disjoint-sets.js';
import { keepTriangles } from './edit-mesh.js';
import { polynomialCount } from './geometry-nodes.js';
import { sum, sumByGroup } from './measure.js';
import type { Body, BodyReport, Finding, Mesh } from './mesh.js';
import {
  dropCollapsedFaces,
  dropDoubledFaces,
  removeCollinearFaces,
} from './repair/clean-faces.js';
import { findContacts, mayTouch, type Contact } from './repair/contacts.js';
import { edgeProblems } from './repair/edge-problems.js';
import { straightenFolds } from './repair/folds.js';
import { bounded, counted, findingIfAny } from './repair/findings.js';
import {
  DROPPED_INSIDE,
  ENCLOSED,
  enclosingShells,
  nestingOf,
  withRegionsByDepth,
} from './repair/nesting.js';
import { orientShells, type Shell } from './repair/orient.js';
import { mendTJunctions } from './repair/t-junctions.js';
import { weldWithTwins } from './repair/weld.js';
import { placeText } from './planes/half-space.js';

/** m. Products of several lengths must not overflow. */
const LARGEST_COORDINATE = 1e30;
const PROBLEMS_NAMED = 3;

/** Repairs and measures a mesh in metres. The mesh passed in is not changed. It is known to be its own image along the axes `mirrors`. */
export function bodyFromMesh(name: string, source: Mesh, mirrors: number[] = []): Body {
  checkArrays(name, source);
  const cleaned = clean(source);
  const { repairs } = cleaned;
  let { mesh } = cleaned;
  if (mesh.regions.length === 0) throw new InputError(`${name}: no triangle has any area.`);

  let orientation = orientShells(mesh, cleaned.twins);
  const { flipped, shellOf } = orientation;
  const contacts = mayTouch(mesh, orientation, mirrors) ? findContacts(mesh, orientation) : [];
  let parents = enclosingShells(mesh, orientation, contacts);
  const meeting = new Set(contacts.flatMap(({ shells }) => shells));
  const faulty = new Set(
    [...parents.keys()].filter((shell) => !orientation.shells[shell].solid || meeting.has(shell)),
  );
  const crossings = contactProblems(
    orientation.shells,
    contacts.filter(({ shells }) => !shells.some((shell) => parents.has(shell))),
  );
  repairs.push(
    ...findingIfAny(
      'flipped-triangles',
      flipped,
      `Turned ${counted(flipped, 'triangle')} to face outward`,
    ),
    ...findingIfAny(
      DROPPED_INSIDE,
      faulty.size,
      `Dropped ${counted(faulty.size, 'open or crossing surface')} wholly inside another`,
      contacts.find(({ shells }) => faulty.has(shells[0]))?.location ??
        orientation.shells[[...faulty].at(0) ?? 0].location,
    ),
  );
  if (faulty.size > 0) {
    mesh = keepTriangles(mesh, (face) => !faulty.has(shellOf[face]));
    orientation = orientShells(mesh, twinEdges(mesh.triangles));
    parents = enclosingShells(mesh, orientation, findContacts(mesh, orientation));
  }
  if (parents.size > 0) mesh = withRegionsByDepth(mesh, orientation.shellOf, parents);
  repairs.push(
    ...findingIfAny(
      ENCLOSED,
      parents.size,
      `Found ${counted(parents.size, 'surface')} wholly inside another, which counts only where sound can reach it`,
    ),
  );

  const { shells, areas } = orientation;
  const closed = shells.every((shell) => shell.closed);
  const outermost = shells.filter((_, shell) => !parents.has(shell));
  const outerAreas = areas.filter((_, face) => !parents.has(orientation.shellOf[face]));
  const report: BodyReport = {
    triangles: outerAreas.length,
    bodies:
      (closed ? shells.length : countBodies(mesh, orientation.shellOf, shells.length)) -
      parents.size,
    closed,
    area: sum(outerAreas),
    volume:
      closed && shells.every((shell) => shell.orientable)
        ? sum(outermost.map((shell) => shell.volume))
        : null,
    bounds: boundsOf(mesh.curved?.points ?? mesh.vertices),
    regions: describeRegions(mesh, areas),
    ...(parents.size > 0 && { nesting: nestingOf(mesh, orientation, parents) }),
    repairs,
    problems: bounded([
      ...(closed ? [] : edgeProblems(mesh, (face) => shells[orientation.shellOf[face]].sheet)),
      ...shellProblems(shells),
      ...crossings,
      ...cleaned.problems,
    ]),
  };
  return { name, mesh, report };
}

/** Throws an `InputError` that names the first problems of the body and where they are. */
export function requireSolvable({ name, report: { problems } }: Body): void {
  if (problems.length === 0) return;
  const named = problems
    .slice(0, PROBLEMS_NAMED)
    .map(({ message, location }) =>
      location ? `${message} at ${placeText(location)}.` : `${message}.`,
    );
  const rest = problems.length - named.length;
  if (rest > 0) named.push(`Inspect the body to see ${counted(rest, 'more problem')}.`);
  throw new InputError(`${name} cannot be solved. ${named.join(' ')}`);
}

/** Shells that share an edge with several triangles are one body. */
function countBodies({ triangles }: Mesh, shellOf: Uint32Array, shells: number): number {
  const sets = new DisjointSets(shells);
  firstEdges(triangles).forEach((first, edge) =>
    sets.join(shellOf[triangleOfEdge(first)], shellOf[triangleOfEdge(edge)]),
  );
  return new Set(shellOf.map((shell) => sets.find(shell))).size;
}

function checkArrays(
  name: string,
  { vertices, triangles, regions, regionNames, curved }: Mesh,
): void {
  const refuse = refuser(name);
  if (triangles.length === 0) refuse('the mesh has no triangles');
  if (
    vertices.length % 3 !== 0 ||
    triangles.length !== 3 * regions.length ||
    (curved && curved.points.length !== triangles.length * polynomialCount(curved.degree))
  ) {
    refuse('the arrays of the mesh differ in length');
  }
  if (triangles.some((vertex) => 3 * vertex >= vertices.length))
    refuse('a triangle uses a vertex that does not exist');
  if (regions.some((region) => region >= regionNames.length))
    refuse('a triangle is in a region that does not exist');
  for (const values of [vertices, curved?.points]) {
    const bad = values?.find((value) => !(Math.abs(value) < LARGEST_COORDINATE));
    if (bad !== undefined) refuse(`${bad} is not a usable coordinate`);
  }
}

function clean(source: Mesh): {
  mesh: Mesh;
  repairs: Finding[];
  problems: Finding[];
  twins: Int32Array;
} {
  const { mesh: welded, twins: weldedTwins } = weldWithTwins(source);
  const joined = usedVertexCount(source) - usedVertexCount(welded);
  const uncollapsed = dropCollapsedFaces(welded);
  const single = dropDoubledFaces(uncollapsed);
  const { mesh: wide, removed, left } = removeCollinearFaces(single);
  const wideTwins = wide === welded ? weldedTwins : twinEdges(wide.triangles);
  const { mesh: sealed, mended } = mendTJunctions(wide, wideTwins);
  const { mesh, places: folds } = straightenFolds(keepTriangles(sealed));
  const twins = mended > 0 ? twinEdges(mesh.triangles) : wideTwins;
  const degenerate = welded.regions.length - uncollapsed.regions.length + removed;
  const doubled = uncollapsed.regions.length - single.regions.length;
  const repairs = [
    ...findingIfAny(
      'welded-vertices',
      joined,
      `Welded ${counted(joined, 'repeated vertex', 'repeated vertices')}`,
    ),
    ...findingIfAny(
      'degenerate-triangles',
      degenerate,
      `Removed ${counted(degenerate, 'triangle')} of no area`,
    ),
    ...findingIfAny(
      'doubled-triangles',
      doubled,
      `Dropped ${counted(doubled, 'doubled triangle')}`,
    ),
    ...findingIfAny('t-junctions', mended, `Mended ${counted(mended, 'T-junction')}`),
    ...findingIfAny(
      'folded-triangles',
      folds.length,
      `Straightened ${counted(folds.length, 'folded second-order triangle')}`,
      folds.at(0),
    ),
  ];
  const problems = findingIfAny(
    'degenerate-triangles',
    left.length,
    `${counted(left.length, 'triangle')} of no area could not be removed`,
    pointAt(wide.vertices, wide.triangles[left.at(0) ?? 0]),
  );
  return { mesh, repairs, problems, twins };
}

function usedVertexCount({ vertices, triangles }: Mesh): number {
  const used = new Uint8Array(vertices.length / 3);
  for (const vertex of triangles) used[vertex] = 1;
  return sum(used);
}

function shellProblems(shells: Shell[]): Finding[] {
  return shells.flatMap(({ closed, orientable, sheet, location }) => {
    if (!orientable)
      return findingIfAny('non-orientable', 1, 'A surface has only one side', location);
    const message = `${closed ? 'A closed' : 'An open'} surface is a sheet with no thickness`;
    return sheet ? findingIfAny('no-volume', 1, message, location) : [];
  });
}

/** Sheets and one-sided surfaces meet themselves by their nature, and are named already. */
function contactProblems(shells: Shell[], contacts: Contact[]): Finding[] {
  return contacts.flatMap(({ shells: [a, b], count, location }) => {
    if (a === b) {
      return shells[a].sheet || !shells[a].orientable
        ? []
        : findingIfAny(
            'self-intersection',
            count,
            'The surface crosses or touches itself',
            location,
          );
    }
    return shells[a].solid && shells[b].solid
      ? findingIfAny('overlap', 1, 'Two bodies cross or touch', location)
      : [];
  });
}

export function describeRegions(
  { regions, regionNames }: Mesh,
  areas: Float64Array,
): BodyReport['regions'] {
  const regionAreas = sumByGroup(areas, regions, regionNames.length);
  const counts = sumByGroup(new Float64Array(areas.length).fill(1), regions, regionNames.length);
  return regionNames.map((name, region) => ({
    name,
    triangles: counts[region],
    area: regionAreas[region],
  }));
}
