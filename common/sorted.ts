/** How many of a rising list are under the value: the place of the first that is not. */
export function countBelow(rising: ArrayLike<number>, value: number): number {
  let [low, high] = [0, rising.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rising[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The same with those that equal it: the place of the first that is above. */
export function countUpTo(rising: ArrayLike<number>, value: number): number {
  let count = countBelow(rising, value);
  while (rising[count] === value) count++;
  return count;
}

/** Those of a rising list from `low` to `high`, with both ends. */
export function within(rising: number[], low: number, high: number): number[] {
  return rising.slice(countBelow(rising, low), countUpTo(rising, high));
}

/** The same without the ends. */
export function strictlyWithin(rising: number[], low: number, high: number): number[] {
  return within(rising, low, high).filter((value) => value !== low && value !== high);
}
