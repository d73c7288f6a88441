import { createHash } from 'node:crypto';
import type { ImpedanceRow } from '../../solver/settings.js';
import type { Convention } from '../contract/convention.js';

interface TableFile {
  path: string;
  convention: Convention;
}

/** Where each impedance table came from. Settings hold only its rows. */
export class TableFiles {
  private readonly files = new Map<string, TableFile>();

  add(table: ImpedanceRow[], file: TableFile): void {
    this.files.set(keyOf(table), file);
  }

  find(table: ImpedanceRow[]): TableFile | undefined {
    return this.files.get(keyOf(table));
  }
}

function keyOf(table: ImpedanceRow[]): string {
  const numbers = table.map(({ frequency, re, im }) => [frequency, re, im]);
  return createHash('sha256').update(numbers.join()).digest('hex');
}
