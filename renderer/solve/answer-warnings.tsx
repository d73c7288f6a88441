import type { ReactNode } from 'react';
import { Notice } from '../controls/notice.js';
import { useAppState } from '../store/app-state.js';

/** Leaves out those of the factorization, which stand above the view. */
export function AnswerWarnings({ warnings = [] }: { warnings: string[] | undefined }): ReactNode {
  const known = useAppState(({ factorization }) => factorization?.summary.warnings);
  const fresh = warnings.filter((warning) => !known?.includes(warning));
  return fresh.length > 0 && <Notice tone="warning">{fresh.join(' ')}</Notice>;
}
