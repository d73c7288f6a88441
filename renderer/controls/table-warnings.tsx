import type { ReactNode } from 'react';
import { Notice } from './notice.js';

interface TableWarningsProps {
  warnings: string[];
  onDismiss: () => void;
}

/** How a table was read, where it may have been meant otherwise. */
export function TableWarnings({ warnings, onDismiss }: TableWarningsProps): ReactNode {
  return (
    warnings.length > 0 && (
      <Notice tone="warning" onDismiss={onDismiss}>
        {warnings.join(' ')}
      </Notice>
    )
  );
}
