import type { ReactNode } from 'react';
import type { CheckProps } from './row.js';

export function Toggle({ label, isChecked, onChange }: CheckProps): ReactNode {
  return (
    <button className="button" aria-pressed={isChecked} onClick={() => onChange(!isChecked)}>
      {label}
    </button>
  );
}
