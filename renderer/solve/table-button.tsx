import { Upload } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import type { RequestOf } from '../../main/contract/requests.js';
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
  accept = '.csv,.tsv,.txt',
  onTable,
}: TableButtonProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" className="button" onClick={() => input.current?.click()}>
        <Upload />
        {label}
      </button>
      <input
        ref={input}
        type="file"
        accept={accept}
        hidden
        onChange={({ target }) => {
          const file = target.files?.[0];
          // So that the same file can be chosen again once it is mended.
          target.value = '';
          if (file)
            attempt(place, async () =>
              onTable({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }),
            );
        }}
      />
    </>
  );
}
