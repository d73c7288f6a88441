/** Numbers below this index an array, of 64 MiB at most, which is far quicker than a map. */
const DENSE_IDS = 2 ** 24;
/** The array may be this many times longer than the count of numbers. */
const SPARSENESS = 64;

/** Gives the node or element numbers of a deck the indices 0, 1, 2, … */
export class IdTable {
  readonly ids: number[] = [];
  /** Index + 1, or 0 for none. */
  private dense = new Uint32Array(0);
  private readonly sparse = new Map<number, number>();

  add(id: number): void {
    const count = this.ids.push(id);
    if (id >= this.dense.length && id < Math.min(DENSE_IDS, SPARSENESS * count)) {
      const grown = new Uint32Array(Math.min(DENSE_IDS, 2 * id + 1));
      grown.set(this.dense);
      this.dense = grown;
    }
    if (id >= 0 && id < this.dense.length) this.dense[id] = count;
    else this.sparse.set(id, count - 1);
  }

  indexOf(id: number): number | undefined {
    const entry = id >= 0 && id < this.dense.length ? this.dense[id] : 0;
    return entry > 0 ? entry - 1 : this.sparse.get(id);
  }
}
