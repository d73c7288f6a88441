import { useEffect, useState, type ReactNode } from 'react';
import { isDialogOpen } from '../dialogs/dialog.js';
import { attempt } from '../store/failures.js';
import { openDropped } from './project-files.js';

/** Takes a file dropped anywhere on the page. */
export function DropTarget(): ReactNode {
  const [isOver, setIsOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    addEventListener(
      'dragover',
      (event) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        setIsOver(!isDialogOpen());
      },
      { signal },
    );
    addEventListener(
      'dragleave',
      (event) => {
        if (!event.relatedTarget) setIsOver(false);
      },
      { signal },
    );
    addEventListener(
      'drop',
      (event) => {
        setIsOver(false);
        const files = [...(event.dataTransfer?.files ?? [])];
        if (files.length === 0) return;
        event.preventDefault();
        if (!isDialogOpen()) attempt('file', () => openDropped(files));
      },
      { signal },
    );
    return () => listening.abort();
  }, []);
  return isOver && <div className="drop-overlay">Drop a mesh or a project to open it</div>;
}
