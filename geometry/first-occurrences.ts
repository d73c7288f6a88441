import { scramble } from '../common/random.js';

/** For each tuple of `width` words in `keys`, the index of the first tuple that equals it. */
export function firstOccurrences(keys: Uint32Array, width: number): Uint32Array {
  const first = new Uint32Array(keys.length / width);
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * first.length + 2))).fill(-1);
  const mask = slots.length - 1;
  for (let tuple = 0; tuple < first.length; tuple++) {
    let hash = 1;
    for (let word = 0; word < width; word++) hash = scramble(hash ^ keys[width * tuple + word]) | 0;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      if (slots[slot] < 0) slots[slot] = tuple;
      const other = slots[slot];
      let word = 0;
      while (word < width && keys[width * other + word] === keys[width * tuple + word]) word++;
      if (word < width) continue;
      first[tuple] = other;
      break;
    }
  }
  return first;
}

/** The same for tuples whose order does not matter, such as the corners of a face. */
export function firstUnorderedOccurrences(keys: ArrayLike<number>, width: number): Uint32Array {
  const sorted = new Uint32Array(keys.length);
  for (let index = 0; index < keys.length; index++) {
    const start = index - (index % width);
    let at = index;
    for (; at > start && sorted[at - 1] > keys[index]; at--) sorted[at] = sorted[at - 1];
    sorted[at] = keys[index];
  }
  return firstOccurrences(sorted, width);
}
