/** Uniform numbers in [0, 1), the same on every machine for the same integer seed. */
export function seededRandom(seed: number): () => number {
  let counter = seed | 0;
  return (): number => {
    counter = (counter + 0x9e3779b9) | 0;
    return scramble(counter) / 2 ** 32;
  };
}

/** A bijection of 32-bit words in which each input bit affects every output bit. */
export function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return (word ^ (word >>> 16)) >>> 0;
}
