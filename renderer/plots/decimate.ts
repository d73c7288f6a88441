export type Point = [x: number, y: number];

/** The ends, and the lowest and highest point in each of `buckets` equal spans of the rising x. */
export function decimate(xs: ArrayLike<number>, ys: ArrayLike<number>, buckets: number): Point[] {
  if (xs.length <= 2 * buckets) return Array.from(xs, (x, index) => [x, ys[index]]);
  const last = xs.length - 1;
  const width = (xs[last] - xs[0]) / buckets;
  const kept = new Set([0]);
  for (let index = 0; index <= last;) {
    const end = xs[index] + width;
    let low = index;
    let high = index;
    for (; index <= last && xs[index] <= end; index++) {
      if (ys[index] < ys[low]) low = index;
      if (ys[index] > ys[high]) high = index;
    }
    kept.add(Math.min(low, high)).add(Math.max(low, high));
  }
  return Array.from(kept.add(last), (index) => [xs[index], ys[index]]);
}
