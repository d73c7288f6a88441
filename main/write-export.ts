import { AtomicFile } from '../solver/storage/atomic-file.js';
import { explainingFailure } from '../solver/storage/file-errors.js';
import { writeAt } from '../solver/storage/sections.js';

/** A failure leaves any earlier file as it was. */
export function writeExport(path: string, bytes: Uint8Array): void {
  const file = AtomicFile.create(path);
  try {
    explainingFailure('write', path, () => writeAt(file.descriptor, 0, bytes));
    file.commit();
  } finally {
    file.discard();
  }
}
