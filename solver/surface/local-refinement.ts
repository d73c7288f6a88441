import { InputError } from '../../common/input-error.js';
import { regionIndex } from '../../geometry/edit-mesh.js';
import type { Mesh } from '../../geometry/mesh.js';
import { nearestOnTriangle } from '../../geometry/nearest-point.js';
import type { LocalRefinement } from '../settings.js';
import { distance, type Vector } from '../../geometry/vector.js';
import type { Clearance } from './clearance.js';
import { quarters, type Draft } from './draft.js';
import { nodesAtOrder } from './patches.js';
import { cornersOf, triangleSize } from './subdivide.js';

const MOST_GAP_LEVELS = 2;
/** The middle of a patch, and near each corner. */
const GAP_PROBES: Vector[] = [
  [1 / 3, 1 / 3, 1 / 3],
  [0.9, 0.05, 0.05],
  [0.05, 0.9, 0.05],
  [0.05, 0.05, 0.9],
];

/** Cuts in four the patches of a region, or those that reach into a ball or its image in a mirror. */
export function refineLocally(
  drafts: Draft[],
  mesh: Mesh,
  request: LocalRefinement,
  mirrors: number[],
): Draft[] {
  if ('region' in request) regionIndex(mesh.regionNames, request.region);
  const isChosen = ({ triangle, piece }: Draft): boolean => {
    if ('region' in request) return mesh.regionNames[mesh.regions[triangle]] === request.region;
    // The patches are those on the positive side of each mirror.
    const centre = request.centre.map((value, axis) =>
      mirrors.includes(axis) ? Math.abs(value) : value,
    ) as Vector;
    return distance(centre, nearestOnTriangle(centre, ...cornersOf(piece))) <= request.radius;
  };
  if (!drafts.some(isChosen))
    throw new InputError(
      'A ball to refine in does not reach the surface. Its centre and radius are in metres.',
    );
  return quarterWhere(drafts, request.times, isChosen);
}

/** The field changes quickly where a gap narrower than the nodes' spacing opens out. */
export function refineAtGaps(drafts: Draft[], clearance: Clearance): Draft[] {
  return quarterWhere(drafts, MOST_GAP_LEVELS, (draft) => {
    const size = triangleSize(cornersOf(draft.piece));
    const gapAt = (shares: Vector): number => clearance.at(draft, shares, 'fluid', size);
    if (gapAt(GAP_PROBES[0]) === size) return false;
    const gaps = GAP_PROBES.map(gapAt);
    const narrowest = Math.min(...gaps);
    return (
      narrowest < (0.5 * size) / Math.sqrt(nodesAtOrder(draft.order)) &&
      Math.max(...gaps) > 3 * narrowest
    );
  });
}

export function quarterWhere(
  drafts: Draft[],
  levels: number,
  isChosen: (draft: Draft) => boolean,
): Draft[] {
  if (levels === 0) return drafts;
  return drafts.flatMap((draft) =>
    isChosen(draft) ? quarterWhere(quarters(draft), levels - 1, isChosen) : draft,
  );
}
