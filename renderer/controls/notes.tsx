import type { ReactNode } from 'react';
import { counted } from './counted.js';

/** Folded away, since they need no action. */
export function Notes({ notes }: { notes: string[] }): ReactNode {
  if (notes.length === 0) return null;
  return (
    <details className="hint">
      <summary>{counted(notes.length, 'note')}</summary>
      {notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
    </details>
  );
}
