// Geometry reports open rims as facts. This decides which of them the surroundings close.
import { InputError } from '../../common/input-error.js';
import { OPEN_EDGE, triangleOfEdge, twinEdges } from '../../geometry/adjacency.js';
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
import { gapTo, rimEdges } from '../../geometry/planes/rims.js';
import { orientShells } from '../../geometry/repair/orient.js';
import { distance, pointAt } from '../../geometry/vector.js';
import type { Settings } from '../settings.js';
import { wallsOf, wallText, type Wall } from './arrangement.js';

/** A rim within this share of the body's size of a plane was meant to lie in it. */
const NEAR_SHARE = 0.1;

export type Surroundings = Pick<Settings, 'planes' | 'baffle' | 'interior'>;

export const FLUIDS_APART =
  'A fluid that touches a wall or another fluid is not modelled. Draw each as a closed surface of its own, with a small gap between them or one inside the other. For fibres on a wall, give that wall a lining instead.';

/** Refuses a body that these surroundings leave open, or that has any other problem. */
export function requireEnclosed(body: Body, settings: Surroundings): void {
  const { name, mesh, report } = body;
  const walls = wallsOf(settings);
  if (settings.baffle && (walls.length > 1 || settings.interior))
    throw new InputError('A baffle goes with neither another plane nor an interior.');
  const shared = walls.find(({ axis }) => report.mirrors?.includes(AXES[axis]));
  if (shared)
    throw new InputError(
      `The plane ${planeText(shared)} is parallel to a mirror of the body, whose image would lie beyond it or lack its own plane.`,
    );
  if (report.closed || (walls.length === 0 && !settings.interior)) {
    requireSolvable(body);
    return;
  }

  const tolerance = planeTolerance(mesh);
  // What lies beyond a plane is cut away, open or not.
  const loose = rimEdges(mesh).filter((edge) =>
    walls.every((wall) => gapTo(wall, edge) > tolerance),
  );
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
  if (loose.length > 0 && settings.interior && !report.problems.some(({ mirrors }) => mirrors))
    throw new InputError(
      `The interior of ${name} leaks through an opening at ${placeText(loose[0][0])}. Close it, and make a port of it if sound should leave there.`,
    );
  const isClosedByWall = ({ kind }: { kind: string }): boolean =>
    loose.length === 0 && (kind === 'hole' || (kind === 'no-volume' && !!settings.baffle));
  requireSolvable({
    ...body,
    report: { ...report, problems: report.problems.filter((each) => !isClosedByWall(each)) },
  });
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
  if (body.report.closed) return body;
  const { mesh } = body;
  const twins = twinEdges(mesh.triangles);
  const { shellOf } = orientShells(mesh, twins);
  const open = new Set(
    [...twins.keys()]
      .filter((edge) => twins[edge] === OPEN_EDGE)
      .map((edge) => shellOf[triangleOfEdge(edge)]),
  );
  const [rim, tolerance] = [rimEdges(mesh), planeTolerance(mesh)];
  const part = (isOpen: boolean): Mesh => {
    const own = keepTriangles(mesh, (face) => open.has(shellOf[face]) === isOpen);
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
  requireSolvable(whole);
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
