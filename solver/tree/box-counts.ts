import { facetNormal, facetPoint, facetsOf } from '../mesh/facets.js';
import { sum } from '../mesh/measure.js';
import type { Body } from '../mesh/mesh.js';
import { seededRandom } from '../random.js';
import { length, subtract } from '../vector.js';

const SAMPLES = 20_000;
/** Levels with more boxes than this are extrapolated, since the samples would miss some. */
const MOST_COUNTED = 1500;
const SMALLEST_BOX = 15;

export interface LevelEstimate {
  boxes: number;
  side: number;
  /** The mean square of the boxes' contents over the square of their mean. */
  unevenness: number;
}

/** About how many boxes the body occupies on each level that is eliminated, from the finest. */
export function estimateBoxCounts({ mesh, report }: Body, unknowns: number): LevelEstimate[] {
  const { corners } = facetsOf(mesh, report.triangles > 2000 ? 1 : 3);
  const { min, max } = report.bounds;
  const side = Math.max(...subtract(max, min)) * (1 + 1e-9);
  const random = seededRandom(1);
  const samples: number[][] = [];
  for (let facet = 0, due = 0; facet < corners.length / 9; facet++) {
    for (
      due += (SAMPLES * length(facetNormal(corners, facet))) / 2 / report.area;
      due >= 1;
      due--
    ) {
      const [radial, lateral] = [Math.sqrt(random()), random()];
      samples.push(
        subtract(facetPoint(corners, facet, radial * lateral, radial * (1 - lateral)), min),
      );
    }
  }
  const counts: LevelEstimate[] = [];
  for (let level = 2, count = 0, unevenness = 1; level < 40; level++) {
    const keyOf = (point: number[]): string =>
      point.map((offset) => Math.max(Math.floor((offset / side) * 2 ** level), 0)).join();
    if (count > MOST_COUNTED / 4) {
      count *= 4.1;
    } else {
      const held = new Map<string, number>();
      for (const key of samples.map(keyOf)) held.set(key, (held.get(key) ?? 0) + 1);
      count = held.size;
      unevenness = (count * sum([...held.values()].map((each) => each ** 2))) / samples.length ** 2;
    }
    if (unknowns / count < SMALLEST_BOX) break;
    counts.unshift({ boxes: count, side: side / 2 ** level, unevenness });
  }
  return counts;
}
