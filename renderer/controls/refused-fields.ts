import { useEffect } from 'react';

const labels = new Set<string>();

export function useRefusal(label: string, isRefused: boolean): void {
  useEffect(() => {
    if (!isRefused) return undefined;
    labels.add(label);
    return () => {
      labels.delete(label);
    };
  }, [label, isRefused]);
}

/** A field that shows refused text still stands for its old value, which work must not use unseen. */
export function requireAcceptedFields(): void {
  const label = [...labels].at(0);
  if (label) throw new Error(`Correct “${label}” first, or press Escape in it to restore it.`);
}
