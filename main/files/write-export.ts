import { AtomicFile } from '../../solver/storage/atomic-file.js';
import { writeAt } from '../../solver/storage/sections.js';

/** A failure leaves any earlier file as it was. */
export function writeExport(path: string, bytes: Uint8Array): void {
  const file = AtomicFile.create(path);
  try {
    writeAt(file.descriptor, 0, bytes, path);
    file.commit();
  } finally {
    file.discard();
  }
}
