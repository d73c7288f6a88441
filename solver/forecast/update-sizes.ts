/** Counts the entries of the Schur updates between cells, as the addon's workspace holds them. */
export class UpdateSizes {
  /** The most entries held at once. */
  most = 0;
  private held = 0;
  /** For each cell, the entries of its block against each other cell. */
  private blocks: Map<number, number>[];

  /** Keeps `sizes`, the active unknowns of each cell, up to date. */
  constructor(private readonly sizes: Float64Array) {
    this.blocks = Array.from(sizes, () => new Map<number, number>());
  }

  /** Merged blocks stay in pieces, so they take no more room. */
  regroup(parentOf: number[]): void {
    const children = this.blocks;
    this.blocks = children.map(() => new Map<number, number>());
    children.forEach((row, cell) => {
      const parent = parentOf[cell];
      const merged = this.blocks[parent];
      for (const [other, entries] of row)
        merged.set(parentOf[other], (merged.get(parentOf[other]) ?? 0) + entries);
      if (parent === cell) return;
      this.sizes[parent] += this.sizes[cell];
      this.sizes[cell] = 0;
    });
  }

  eliminate(cell: number, skeleton: number, near: number[]): void {
    const makeOwnWhole = (): void => {
      for (const other of this.blocks[cell].keys()) {
        this.makeWhole(cell, other);
        this.makeWhole(other, cell);
      }
    };
    makeOwnWhole();
    this.sizes[cell] = skeleton;
    makeOwnWhole();
    const touched = [cell, ...near];
    for (const row of touched) for (const column of touched) this.makeWhole(row, column);
  }

  private makeWhole(row: number, column: number): void {
    const entries = this.sizes[row] * this.sizes[column];
    this.held += entries - (this.blocks[row].get(column) ?? 0);
    this.blocks[row].set(column, entries);
    this.most = Math.max(this.most, this.held);
  }
}
