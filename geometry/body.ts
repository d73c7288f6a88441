import { InputError, refuser } from '../common/input-error.js';
import { boundsOf, pointAt } from './vector.js';
import { twinEdges } from './adjacency.js';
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
import { foldProblems, holeProblems } from './repair/edge-problems.js';
import { straightenFolds } from './repair/folds.js';
import { bounded, counted, findingIfAny } from './repair/findings.js';
import { DROPPED_INSIDE, ENCLOSED, nestingOf, withRegionsByDepth } from './spaces/nesting.js';
import { findSpaces, OPEN_SPACE, type Spaces } from './spaces/spaces.js';
import { orientShells, type Orientation, type Shell } from './repair/orient.js';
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
  let found = findSpaces(mesh, orientation, contacts);
  const { groupOf, hostOf } = found;
  const meeting = new Set(contacts.flatMap(({ shells }) => shells));
  const faulty = new Set(
    orientation.shells.flatMap(({ orientable, closed, solid }, shell) =>
      hostOf[shell] !== OPEN_SPACE && (meeting.has(shell) || !orientable || (closed && !solid))
        ? groupOf[shell]
        : [],
    ),
  );
  const crossings = contactProblems(
    orientation.shells,
    contacts.filter(({ shells }) => shells.every((shell) => hostOf[shell] === OPEN_SPACE)),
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
      `Dropped ${counted(faulty.size, 'faulty or crossing surface')} wholly inside another`,
      contacts.find(({ shells }) => faulty.has(groupOf[shells[0]]))?.location ??
        orientation.shells[[...faulty].at(0) ?? 0].location,
    ),
  );
  if (faulty.size > 0) {
    mesh = keepTriangles(mesh, (face) => !faulty.has(groupOf[shellOf[face]]));
    orientation = orientShells(mesh, twinEdges(mesh.triangles));
    found = findSpaces(mesh, orientation, findContacts(mesh, orientation));
  }
  const inner = new Set(found.groupOf.filter((_, shell) => found.hostOf[shell] !== OPEN_SPACE));
  if (inner.size > 0) mesh = withRegionsByDepth(mesh, orientation.shellOf, found);
  repairs.push(
    ...findingIfAny(
      ENCLOSED,
      inner.size,
      `Found ${counted(inner.size, 'surface')} wholly inside another, which counts only where sound can reach it`,
    ),
  );
  const report = reportOn(mesh, orientation, found);
  const problems = bounded([...report.problems, ...crossings, ...cleaned.problems]);
  return { name, mesh, report: { ...report, repairs, problems } };
}

/** Its problems are those of the outermost groups of faces. Any others count only where sound reaches them. */
function reportOn(
  mesh: Mesh,
  { shells, shellOf, areas }: Orientation,
  found: Spaces,
): Omit<BodyReport, 'repairs'> {
  const { spaces, sides, groupOf, hostOf, fans } = found;
  const isOutermost = (shell: number): boolean => hostOf[shell] === OPEN_SPACE;
  const outermost = shells.filter((_, shell) => isOutermost(shell));
  const closed = !outermost.some(({ hasRim }) => hasRim);
  const isSkin = sides.map((own) => own.includes(OPEN_SPACE));
  const outerAreas = areas.filter((_, face) => isSkin[shellOf[face]]);
  const cells = spaces.slice(1).filter(({ group }) => isOutermost(group));
  const isHole = (face: number): boolean =>
    isOutermost(shellOf[face]) && !shells[shellOf[face]].sheet;
  return {
    triangles: outerAreas.length,
    bodies: new Set(groupOf.filter((_, shell) => isOutermost(shell))).size,
    closed,
    area: sum(outerAreas),
    volume:
      closed && outermost.every((shell) => shell.orientable)
        ? sum(cells.map(({ grossVolume }) => grossVolume))
        : null,
    bounds: boundsOf(mesh.curved?.points ?? mesh.vertices),
    regions: describeRegions(mesh, areas),
    ...(outermost.length < shells.length && { nesting: nestingOf(mesh, shellOf, found) }),
    ...(fans.length > 0 && { junctions: fans.length }),
    problems: [
      ...(closed ? [] : holeProblems(mesh, isHole)),
      ...foldProblems(fans),
      ...shellProblems(outermost),
    ],
  };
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

/** The repairs that need to know nothing of inside and outside. */
export function clean(source: Mesh): {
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
      : findingIfAny('crossing', 1, 'Two surfaces cross or touch', location);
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
