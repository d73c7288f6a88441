import { InputError } from '../input-error.js';
import { boundsOf, pointAt, type Vector } from '../vector.js';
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
import { edgeProblems } from './repair/edge-problems.js';
import { counted, findingIfAny } from './repair/findings.js';
import { findNesting } from './repair/nesting.js';
import { orientShells, type Shell } from './repair/orient.js';
import { weld } from './repair/weld.js';

/** m. Products of several lengths must not overflow. */
const LARGEST_COORDINATE = 1e30;
const PROBLEMS_NAMED = 3;

/** Repairs and measures a mesh in metres. The mesh passed in is not changed. */
export function bodyFromMesh(name: string, source: Mesh): Body {
  checkArrays(name, source);
  const cleaned = clean(source);
  const { repairs } = cleaned;
  let { mesh } = cleaned;
  if (mesh.regions.length === 0) throw new InputError(`${name}: no triangle has any area.`);

  let twins = twinEdges(mesh.triangles);
  let orientation = orientShells(mesh, twins);
  const { flipped, shellOf } = orientation;
  const { enclosed, contacts } = findNesting(mesh, orientation);
  repairs.push(
    ...findingIfAny(
      'flipped-triangles',
      flipped,
      `Turned ${counted(flipped, 'triangle')} to face outward`,
    ),
    ...findingIfAny(
      'enclosed-shells',
      enclosed.size,
      `Dropped ${counted(enclosed.size, 'surface')} wholly inside another`,
    ),
  );
  if (enclosed.size > 0) {
    mesh = keepTriangles(mesh, (face) => !enclosed.has(shellOf[face]));
    twins = twinEdges(mesh.triangles);
    orientation = orientShells(mesh, twins);
  }

  const { shells, areas } = orientation;
  const closed = shells.every((shell) => shell.closed);
  const report: BodyReport = {
    triangles: areas.length,
    bodies: shells.length,
    closed,
    area: sum(areas),
    volume:
      closed && shells.every((shell) => shell.orientable)
        ? sum(shells.map((shell) => shell.volume))
        : null,
    bounds: boundsOf(mesh.curved?.points ?? mesh.vertices),
    regions: describeRegions(mesh, areas),
    repairs,
    problems: [
      ...edgeProblems(mesh, twins),
      ...shellProblems(shells, contacts),
      ...cleaned.problems,
    ],
  };
  return { name, mesh, shells: orientation.shellOf, report };
}

/** Throws an `InputError` that names the first problems of the body and where they are. */
export function requireSolvable({ name, report: { problems } }: Body): void {
  if (problems.length === 0) return;
  const named = problems.slice(0, PROBLEMS_NAMED).map(({ message, location }) => {
    const place = location?.map((value) => Number(value.toPrecision(6))).join(', ');
    return place ? `${message} at (${place}) m.` : `${message}.`;
  });
  const rest = problems.length - named.length;
  if (rest > 0) named.push(`Inspect the body to see ${counted(rest, 'more problem')}.`);
  throw new InputError(`${name} cannot be solved. ${named.join(' ')}`);
}

function checkArrays(
  name: string,
  { vertices, triangles, regions, regionNames, curved }: Mesh,
): void {
  const refuse = (cause: string): never => {
    throw new InputError(`${name}: ${cause}.`);
  };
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

function clean(source: Mesh): { mesh: Mesh; repairs: Finding[]; problems: Finding[] } {
  const welded = weld(source);
  const joined = usedVertexCount(source) - usedVertexCount(welded);
  const uncollapsed = dropCollapsedFaces(welded);
  const single = dropDoubledFaces(uncollapsed);
  const { mesh, removed, left } = removeCollinearFaces(single);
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
  ];
  const problems = findingIfAny(
    'degenerate-triangles',
    left.length,
    `${counted(left.length, 'triangle')} of no area could not be removed`,
    pointAt(mesh.vertices, mesh.triangles[left.at(0) ?? 0]),
  );
  return { mesh, repairs, problems };
}

function usedVertexCount({ vertices, triangles }: Mesh): number {
  const used = new Uint8Array(vertices.length / 3);
  for (const vertex of triangles) used[vertex] = 1;
  return sum(used);
}

function shellProblems(shells: Shell[], contacts: Vector[]): Finding[] {
  return [
    ...shells.flatMap(({ closed, orientable, solid, location }) => {
      if (!orientable)
        return findingIfAny('non-orientable', 1, 'A surface has only one side', location);
      return closed && !solid
        ? findingIfAny('no-volume', 1, 'A closed surface encloses no volume', location)
        : [];
    }),
    ...contacts.flatMap((location) =>
      findingIfAny('overlap', 1, 'Two bodies cross or touch', location),
    ),
  ];
}

function describeRegions(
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
