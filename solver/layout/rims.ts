// Geometry reports open rims as facts. This decides which of them the surroundings close.
import { InputError } from '../../common/input-error.js';
import { edgesMarked, OPEN_EDGE, triangleOfEdge, twinEdges } from '../../geometry/adjacency.js';
import { bodyFromMesh, requireSolvable } from '../../geometry/body.js';
import { keepTriangles } from '../../geometry/edit-mesh.js';
import { formatLength } from '../../geometry/format-length.js';
import { mergeMeshes } from '../../geometry/merge-meshes.js';
import type { Body, Mesh } from '../../geometry/mesh.js';
import {
  AXES,
  heightIn,
  placeText,
  planeText,
  planeTolerance,
} from '../../geometry/planes/half-space.js';
import { unfolded } from '../../geometry/planes/mirror.js';
import { gapTo, rimEdge, rimEdges, type RimEdge } from '../../geometry/planes/rims.js';
import { orientShells } from '../../geometry/repair/orient.js';
import { between, distance, pointAt, type Vector } from '../../geometry/vector.js';
import type { Settings } from '../settings.js';
import { wallsOf, wallText, type Wall } from './arrangement.js';
import { findSpaces, OPEN_SPACE } from '../../geometry/spaces/spaces.js';
import { isSheetBoundary } from '../equation/conditions.js';
import { materialsOf, type LayoutSettings, type Materials } from './materials.js';

/** A rim within this share of the body's size of a plane was meant to lie in it. */
const NEAR_SHARE = 0.1;

export type Surroundings = Pick<Settings, 'planes' | 'baffle' | 'interior'>;

/**
 * Whether an open edge of this region is meant, and is no hole: that of a sheet which sound passes, or
 * of a thin wall in an assembly. `isFlat` says that the surface could never have been a solid.
 */
export function mayHaveRim(
  { report }: Body,
  { boundaries, isMeant }: Materials,
  region: number,
  isFlat: boolean,
): boolean {
  const hasSheets = boundaries.some(isSheetBoundary);
  return (
    isSheetBoundary(boundaries[region]) ||
    !!report.hasThinWalls ||
    (hasSheets && (isFlat || (isMeant(region) && boundaries[region] === 'rigid')))
  );
}

export function leakError({ name }: Body, region: string, place: Vector): InputError {
  return new InputError(
    `Two spaces of ${name} leak into each other round an open edge of region ${JSON.stringify(region)}, at ${placeText(place)}. Close the gap or, if that region is a thin wall with sound on both sides, thicken the body.`,
  );
}

/** The open edges of the outermost surfaces that are not meant. */
function holesOf(body: Body, materials: Materials): { edge: RimEdge; region: number }[] {
  const mesh = structuredClone(body.mesh);
  const orientation = orientShells(mesh, twinEdges(mesh.triangles));
  const { hostOf } = findSpaces(mesh, orientation);
  return edgesMarked(twinEdges(mesh.triangles), OPEN_EDGE).flatMap((edge) => {
    const face = triangleOfEdge(edge);
    const [shell, region] = [orientation.shellOf[face], mesh.regions[face]];
    const isMeant = mayHaveRim(body, materials, region, orientation.shells[shell].sheet);
    return isMeant || hostOf[shell] !== OPEN_SPACE ? [] : { edge: rimEdge(mesh, edge), region };
  });
}

/** Without the problems that an open rim gives. */
function withRimsExcused(body: Body, kinds = ['hole', 'no-volume']): Body {
  const problems = body.report.problems.filter(({ kind }) => !kinds.includes(kind));
  return { ...body, report: { ...body.report, problems } };
}

/** Refuses a body that these surroundings leave open, or that has any other problem. */
export function requireEnclosed(body: Body, settings: LayoutSettings): void {
  const { name, mesh, report } = body;
  const walls = wallsOf(settings);
  if (settings.baffle && (walls.length > 1 || settings.interior))
    throw new InputError('A baffle goes with neither another plane nor an interior.');
  const shared = walls.find(({ axis }) => report.mirrors?.includes(AXES[axis]));
  if (shared)
    throw new InputError(
      `The plane ${planeText(shared)} is parallel to a mirror of the body, whose image would lie beyond it or lack its own plane.`,
    );
  const materials = materialsOf(body, settings);
  const isAssembly = materials.boundaries.some(isSheetBoundary) || !!report.hasThinWalls;
  if (report.closed || (walls.length === 0 && !settings.interior && !isAssembly)) {
    requireSolvable(body);
    return;
  }

  const tolerance = planeTolerance(mesh);
  // What lies beyond a plane is cut away, open or not.
  const holes = holesOf(body, materials).filter(({ edge }) =>
    walls.every((wall) => gapTo(wall, edge) > tolerance),
  );
  const loose = holes.map(({ edge }) => edge);
  const nearest = walls
    .flatMap((wall) => loose.map((edge) => ({ wall, edge, gap: gapTo(wall, edge) })))
    .sort((a, b) => a.gap - b.gap)
    .at(0);
  const isSheet = report.problems.some(({ kind }) => kind === 'no-volume') && !settings.baffle;
  if (
    nearest &&
    !isSheet &&
    !report.problems.some(({ mirrors }) =>
      mirrors?.some((axis) => walls.every((wall) => AXES[wall.axis] !== axis)),
    ) &&
    (settings.baffle || nearest.gap < NEAR_SHARE * distance(report.bounds.min, report.bounds.max))
  )
    throw new InputError(
      `The rim of ${name} misses the plane ${planeText(nearest.wall)} by ${formatLength(nearest.gap)}, at ${placeText(nearest.edge[0])}.`,
    );
  const isUncut = loose.length > 0 && !report.problems.some(({ mirrors }) => mirrors);
  if (isUncut && isAssembly && report.junctions)
    throw leakError(
      body,
      mesh.regionNames[holes[0].region],
      between(loose[0][0], loose[0][1], 0.5),
    );
  if (isUncut && settings.interior)
    throw new InputError(
      `The interior of ${name} leaks through an opening at ${placeText(loose[0][0])}. Close it, and make a port of it if sound should leave there.`,
    );
  const kinds = isAssembly || settings.baffle ? undefined : ['hole'];
  requireSolvable(loose.length > 0 ? body : withRimsExcused(body, kinds));
}

/** The regions that have no part in the fluid, since they lie in or beyond one of the walls. */
export function regionsBeyond({ mesh }: Body, walls: Wall[]): string[] {
  if (walls.length === 0) return [];
  const tolerance = planeTolerance(mesh);
  const wet = new Set(
    mesh.regions.filter((_, face) =>
      walls.every((wall) =>
        pointAt(mesh.triangles, face).some(
          (vertex) => heightIn(wall, pointAt(mesh.vertices, vertex)) > tolerance,
        ),
      ),
    ),
  );
  return mesh.regionNames.filter((_, region) => !wet.has(region));
}

/** An open surface with its images in the planes that its rim lies in. That makes it closed, with an outside. */
export function closedByImages(body: Body, walls: Wall[]): Body {
  if (body.report.closed || walls.length === 0) return body;
  const { mesh } = body;
  const orientation = orientShells(mesh, twinEdges(mesh.triangles));
  const { shellOf, shells } = orientation;
  const { groupOf } = findSpaces(mesh, orientation);
  const open = new Set(groupOf.filter((_, shell) => shells[shell].hasRim));
  const [rim, tolerance] = [rimEdges(mesh), planeTolerance(mesh)];
  const part = (isOpen: boolean): Mesh => {
    const own = keepTriangles(mesh, (face) => open.has(groupOf[shellOf[face]]) === isOpen);
    return {
      ...own,
      regions: own.regions.map((region) => mesh.regionNames.indexOf(own.regionNames[region])),
      regionNames: mesh.regionNames,
    };
  };
  const closing = walls.filter((wall) => rim.some((edge) => gapTo(wall, edge) <= tolerance));
  const sheets = part(true);
  for (const wall of closing) {
    const beyond = Array.from(sheets.triangles, (vertex) => pointAt(sheets.vertices, vertex)).find(
      (point) => heightIn(wall, point) < -tolerance,
    );
    if (beyond)
      throw beyondWall(
        body,
        wall,
        beyond,
        ' If it is a recess in a wall, make that plane a baffle.',
      );
  }
  const whole = bodyFromMesh(
    body.name,
    mergeMeshes([closing.reduce((each, wall) => unfolded(each, wall), sheets), part(false)]),
  );
  requireSolvable(withRimsExcused(whole));
  return whole;
}

export function beyondWall(
  { name }: Body,
  wall: Wall,
  point: ArrayLike<number>,
  advice = '',
): InputError {
  return new InputError(
    `A surface of ${name}, at ${placeText(point)}, lies on the wrong side of ${wallText(wall)}.${advice}`,
  );
}
