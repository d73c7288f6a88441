// A whole body from its half, its quarter or its eighth.
import { InputError } from '../../common/input-error.js';
import { bodyFromMesh } from '../body.js';
import { formatLength } from '../format-length.js';
import { mergeMeshes } from '../merge-meshes.js';
import type { Body, Mesh } from '../mesh.js';
import { removalFindings, reshapedBody } from '../reshaped-body.js';
import { boundsOf, distance, pointAt } from '../vector.js';
import {
  AXES,
  placeText,
  planeText,
  planeTolerance,
  reflectedMesh,
  type AxisName,
  type HalfSpace,
} from './half-space.js';
import { gapTo, rimEdges } from './rims.js';
import { splitMesh } from './split-mesh.js';
import { cornerPoints } from '../adjacency.js';
import { keepTriangles, partOf } from '../edit-mesh.js';
import { weld } from '../repair/weld.js';

/** A rim within this share of the body's size of a plane was meant to lie in it. */
const NEAR_SHARE = 0.05;

/** With its image. Faces in the plane close a cut, and go, unless `keepsFlush`. */
export function unfolded(mesh: Mesh, half: HalfSpace, keepsFlush = false): Mesh {
  const { front, flush } = splitMesh(mesh, half);
  return mergeMeshes([front, reflectedMesh(front, half), ...(keepsFlush ? [flush] : [])]);
}

const positiveSide = (axis: number): HalfSpace => ({ axis, offset: 0, sign: 1 });

/** What lies on the positive side of these axes' coordinate planes. */
export function foldedPart(mesh: Mesh, mirrors: number[]): Mesh {
  return mirrors.reduce((left, axis) => splitMesh(left, positiveSide(axis)).front, mesh);
}

export function unfoldedWhole(part: Mesh, mirrors: number[]): Mesh {
  if (mirrors.length === 0) return part;
  return weld(mirrors.reduce((left, axis) => unfolded(left, positiveSide(axis)), part));
}

/** Without the faces that lie in these coordinate planes. */
export function withoutCaps(mesh: Mesh, names: AxisName[]): Mesh {
  if (names.length === 0) return mesh;
  const tolerance = planeTolerance(mesh);
  const isCap = (face: number, axis: AxisName): boolean =>
    cornerPoints(mesh, face).every((corner) => Math.abs(corner[AXES.indexOf(axis)]) <= tolerance);
  const rest = partOf(mesh, (face) => !names.some((axis) => isCap(face, axis)));
  return rest.regions.length > 0 ? rest : mesh;
}

export function mirrorBody(part: Body, names: AxisName[], hasSheets: boolean): Body {
  const tolerance = planeTolerance(part.mesh);
  const { min, max } = boundsOf(part.mesh.vertices);
  const halves = names.map((name): HalfSpace => {
    const axis = AXES.indexOf(name);
    const sign = max[axis] >= -min[axis] ? 1 : -1;
    const beyond = sign > 0 ? -min[axis] : max[axis];
    if (beyond > tolerance) {
      const vertex = part.mesh.vertices.findIndex(
        (value, at) => at % 3 === axis && value === -sign * beyond,
      );
      throw new InputError(
        `${part.name} cannot be mirrored in ${name} = 0: it reaches ${formatLength(beyond)} across that plane, at ${placeText(pointAt(part.mesh.vertices, Math.floor(vertex / 3)))}.`,
      );
    }
    return { axis, offset: 0, sign };
  });
  // A fin may lie in the plane itself, but a closed part has only its cut face there.
  const whole = bodyFromMesh(
    part.name,
    halves.reduce(
      (mesh, half) => unfolded(mesh, half, hasSheets && !part.report.closed),
      part.mesh,
    ),
    halves.map(({ axis }) => axis),
  );
  const rim = hasSheets ? [] : rimEdges(whole.mesh);
  for (const half of halves) {
    const gaps = rim.map((edge) => gapTo(half, edge));
    const least = gaps.reduce((a, b) => Math.min(a, b), Infinity);
    if (!likelyCut(part, half, tolerance) && least < NEAR_SHARE * distance(min, max))
      throw new InputError(
        `The rim of ${part.name} misses the mirror plane ${planeText(half)} by ${formatLength(least)}, at ${placeText(rim[gaps.indexOf(least)][0])}.`,
      );
  }
  whole.report.repairs = whole.report.repairs.filter(({ kind }) => kind !== 'welded-vertices');
  const message = `Mirrored in ${halves.map(planeText).join(' and ')}, which makes the whole of ${2 ** names.length} parts`;
  return reshapedBody(
    part,
    whole,
    { kind: 'mirrored', count: names.length, message },
    ...removalFindings(
      keepTriangles(part.mesh).regionNames,
      whole.mesh.regionNames,
      'A face in a mirror plane is taken for the cap of a cut, so mirroring',
    ),
  );
}

function likelyCut({ mesh }: Body, half: HalfSpace, tolerance: number): boolean {
  return rimEdges(mesh).some((edge) => gapTo(half, edge) <= tolerance);
}
