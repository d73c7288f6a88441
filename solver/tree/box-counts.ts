import { geometryOf } from '../mesh/curved-triangle.js';
import { facetNormal, facetPoint, facetsOf } from '../mesh/facets.js';
import type { Body } from '../mesh/mesh.js';
import { seededRandom } from '../random.js';
import { length, subtract } from '../vector.js';

const SAMPLES = 20_000;
/** Levels with more boxes than this are extrapolated, since the samples would miss some. */
const MOST_COUNTED = 1500;
const SMALLEST_BOX = 15;

/** About how many boxes the body occupies on each level that is eliminated, from the finest. */
export function estimateBoxCounts({ mesh, report }: Body, unknowns: number): number[] {
  const { corners } = facetsOf(mesh, geometryOf(mesh).points.length > 1e5 ? 1 : 3);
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
  const counts: number[] = [];
  for (let level = 2, count = 0; level < 40; level++) {
    const keyOf = (point: number[]): string =>
      point.map((offset) => Math.max(Math.floor((offset / side) * 2 ** level), 0)).join();
    count = count > MOST_COUNTED / 4 ? 4.1 * count : new Set(samples.map(keyOf)).size;
    if (unknowns / count < SMALLEST_BOX) break;
    counts.unshift(count);
  }
  return counts;
}
