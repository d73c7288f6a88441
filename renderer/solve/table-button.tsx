import { Upload } from 'lucide-react';
import { type ReactNode } from 'react';
import type { RequestOf } from '../../main/contract/requests.js';
import { pickFile, TABLE_ENDINGS } from '../bridge/pick-file.js';
import { attempt, type Place } from '../store/failures.js';

interface TableButtonProps {
  label: string;
  place: Place;
  /** The endings that the dialog offers. */
  accept?: string;
  onTable: (table: RequestOf<'readPoints'>) => Promise<void>;
}

/** Asks for a file, and gives its bytes. */
export function TableButton({
  label,
  place,
  accept = TABLE_ENDINGS,
  onTable,
}: TableButtonProps): ReactNode {
  async function load(): Promise<void> {
    const file = await pickFile(accept);
    if (file) await onTable({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
  }
  return (
    <button type="button" className="button" onClick={() => attempt(place, load)}>
      <Upload />
      {label}
    </button>
  );
}
