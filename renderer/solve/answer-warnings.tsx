import type { ReactNode } from 'react';
import { Notice } from '../controls/notice.js';
import { useAppState } from '../store/app-state.js';

/** Leaves out those of the factorization, which stand above the view. */
export function AnswerWarnings({ warnings = [] }: { warnings: string[] | undefined }): ReactNode {
  const known = useAppState(({ factorization }) => factorization?.summary.warnings);
  const [first, ...rest] = [...new Set(warnings)].filter((warning) => !known?.includes(warning));
  if (!first) return null;
  return (
    <Notice tone="warning">
      {first}
      {rest.length > 0 && (
        <details>
          <summary>And {rest.length} more</summary>
          {rest.join(' ')}
        </details>
      )}
    </Notice>
  );
}
