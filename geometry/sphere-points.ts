const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** x, y, z of evenly spread unit vectors: a Fibonacci spiral. */
export function spherePoints(count: number): Float64Array {
  const points = new Float64Array(3 * count);
  for (let index = 0; index < count; index++) {
    const height = 1 - (2 * index + 1) / count;
    const ring = Math.sqrt(1 - height * height);
    points[3 * index] = ring * Math.cos(GOLDEN_ANGLE * index);
    points[3 * index + 1] = ring * Math.sin(GOLDEN_ANGLE * index);
    points[3 * index + 2] = height;
  }
  return points;
}
