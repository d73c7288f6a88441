export type Point = [x: number, y: number];

/** The ends, and the lowest and highest point in each of `buckets` equal spans of the rising x. */
export function decimate(points: Point[], buckets: number): Point[] {
  if (points.length <= 2 * buckets) return points;
  const last = points.length - 1;
  const width = (points[last][0] - points[0][0]) / buckets;
  const kept = new Set([0]);
  for (let index = 0; index <= last;) {
    const end = points[index][0] + width;
    let low = index;
    let high = index;
    for (; index <= last && points[index][0] <= end; index++) {
      if (points[index][1] < points[low][1]) low = index;
      if (points[index][1] > points[high][1]) high = index;
    }
    kept.add(Math.min(low, high)).add(Math.max(low, high));
  }
  return Array.from(kept.add(last), (index) => points[index]);
}
