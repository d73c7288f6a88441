// The elimination, run on sizes alone over an octree of samples.
import { LEAST_REDUNDANT_SHARE } from '../factor/eliminate-box.js';
import { COARSEST_LEVEL, LEAF_SIZE } from '../factor/plan.js';
import { needsProxy, proxyCount } from '../factor/proxy.js';
import { isRootCheaper } from '../factor/root.js';
import { loosened, type Thresholds } from '../factor/thresholds.js';
import { sum } from '../../geometry/measure.js';
import { boxLists } from '../tree/lists.js';
import { buildOctree, type Box } from '../tree/octree.js';
import { scheduleLevel } from '../tree/schedule.js';
import { skeletonSize, type BoxSetting, type BoxSizes } from './box-model.js';
import { measureBoxes, type SurfaceSamples } from './surface-samples.js';
import { UpdateSizes } from './update-sizes.js';
import type { Constants } from './constants.js';

/** Fewer samples would not tell the size of a box. */
const LEAST_LEAF_SAMPLES = 40;
/** On a smooth surface: the boxes that touch one, and those within two of it. */
const [NEAR_BOXES, LINKED_BOXES] = [11, 32];

export interface Rehearsal {
  boxes: BoxSizes[];
  /** Unknowns that are left for the root. */
  root: number;
  /** The most entries that the Schur updates hold at once. */
  updates: number;
  /** The entries of the largest front, and the square of the largest box, which its sketch of the far rows goes with. */
  front: number;
  farRows: number;
}

export function rehearse(
  samples: SurfaceSamples,
  wavenumber: number,
  thresholds: Thresholds,
  threads: number,
  fit: Constants,
): Rehearsal {
  const { points, areas, unknownsEach } = samples;
  const tree = buildOctree(points, Math.max(LEAF_SIZE / unknownsEach, LEAST_LEAF_SAMPLES));
  const lists = boxLists(tree);
  const unknowns = unknownsEach * areas.length;
  const sizes = Float64Array.from(tree.boxes, (box) => unknownsEach * box.points.length);
  const { areas: boxAreas, bends } = measureBoxes(samples, tree);
  const total = (values: Float64Array, boxes: Box[]): number =>
    sum(boxes.map(({ id }) => values[id]));
  const digitsAt = (activeShare: number): number =>
    Math.max(-Math.log10(loosened(thresholds, activeShare).decomposition), 1);
  const skeletonOf = (setting: BoxSetting, digits: number): number => {
    const left = skeletonSize(setting, digits, fit);
    return setting.own - left < LEAST_REDUNDANT_SHARE * setting.own ? setting.own : left;
  };
  const eliminated: BoxSizes[] = [];

  // A leaf of samples may stand for several levels of boxes, each a quarter of the last.
  let hiddenUpdates = 0;
  for (const { id } of tree.boxes) {
    const whole = sizes[id];
    for (let depth = Math.ceil(Math.log2(whole / LEAF_SIZE) / 2); depth > 0; depth--) {
      const count = 4 ** depth;
      const own = sizes[id] / count;
      const digits = digitsAt(sizes[id] / whole);
      const waves = wavenumber * Math.sqrt(boxAreas[id] / count);
      const skeleton = skeletonOf({ own, waves, bend: bends[id] / 2 ** depth }, digits);
      const around = (own + skeleton) / 2;
      eliminated.push({ own, skeleton, near: NEAR_BOXES * around, digits, count });
      sizes[id] = count * skeleton;
      if (depth === 1 && skeleton < own) hiddenUpdates += count * LINKED_BOXES * skeleton ** 2;
    }
  }

  const updates = new UpdateSizes(sizes);
  let [front, farRows] = [0, 0];
  for (let level = tree.levels.length - 1; level >= 0; level--) {
    if (
      level >= COARSEST_LEVEL &&
      level < tree.levels.length - 1 &&
      isRootCheaper(
        sum(sizes),
        tree.levels.slice(COARSEST_LEVEL, level + 1).map(({ length }) => length),
      )
    )
      break;
    updates.regroup(tree.boxes.map(({ id, parent }) => (parent?.level === level ? parent.id : id)));
    if (level < COARSEST_LEVEL) continue;
    const active = sum(sizes);
    const digits = digitsAt(active / unknowns);
    const boxes = tree.levels[level];
    const side = tree.side / 2 ** level;
    const waves = wavenumber * side;
    const proxies = proxyCount(side, wavenumber, 10 ** -digits);
    for (const { id } of scheduleLevel(boxes, lists, 2 * threads - 1).boxes) {
      const { near, shell } = lists[id];
      const own = sizes[id];
      const hasProxy = needsProxy(proxies, waves, own, active);
      const fillAround = hasProxy ? undefined : total(boxAreas, shell) / side ** 2;
      const skeleton = skeletonOf({ own, waves, bend: bends[id], fillAround }, digits);
      const nearSize = total(sizes, near);
      eliminated.push({ own, skeleton, near: nearSize, digits, count: 1 });
      front = Math.max(front, own * (nearSize + 2 * own));
      farRows = Math.max(farRows, own ** 2);
      if (skeleton < own)
        updates.eliminate(
          id,
          skeleton,
          near.map((box) => box.id),
        );
    }
  }
  return {
    boxes: eliminated,
    root: sum(sizes),
    updates: Math.max(updates.most, hiddenUpdates),
    front,
    farRows,
  };
}
