import type { ReactNode } from 'react';

interface RenamingFieldProps {
  name: string;
  /** Gets the old name after Escape. */
  onDone: (name: string) => void;
  /** Takes the focus, which ends the renaming. */
  onLeave: () => void;
}

export function RenamingField({ name, onDone, onLeave }: RenamingFieldProps): ReactNode {
  return (
    <input
      className="field grow"
      aria-label="Result name"
      defaultValue={name}
      maxLength={200}
      autoFocus
      onFocus={(event) => event.target.select()}
      onBlur={(event) => onDone(event.target.value)}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' && event.key !== 'Escape') return;
        if (event.key === 'Escape') event.currentTarget.value = name;
        event.preventDefault();
        onLeave();
      }}
    />
  );
}
