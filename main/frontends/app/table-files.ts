import { createHash } from 'node:crypto';
import type { BoundaryTable } from '../../contract/boundary-text.js';
import type { Convention } from '../../contract/convention.js';

interface TableFile {
  path: string;
  convention: Convention;
}

/** Where each table of a boundary came from. Settings hold only its rows. */
export class TableFiles {
  private readonly files = new Map<string, TableFile>();

  add(table: BoundaryTable, file: TableFile): void {
    this.files.set(keyOf(table), file);
  }

  find(table: BoundaryTable): TableFile | undefined {
    return this.files.get(keyOf(table));
  }
}

function keyOf({ kind, text }: BoundaryTable): string {
  return createHash('sha256').update(kind).update(text).digest('hex');
}
