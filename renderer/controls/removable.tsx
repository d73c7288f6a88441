import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from './icon-button.js';

interface RemovableFileProps {
  /** What the button removes. */
  noun: string;
  onRemove: () => void;
  children: ReactNode;
}

export function RemovableFile({ noun, onRemove, children }: RemovableFileProps): ReactNode {
  return (
    <div className="line">
      <span className="clipped grow">{children}</span>
      <IconButton icon={X} label={`Remove ${noun}`} onClick={onRemove} />
    </div>
  );
}

interface RemovableListProps {
  label: string;
  texts: string[];
  onRemove: (index: number) => void;
}

export function RemovableList({ label, texts, onRemove }: RemovableListProps): ReactNode {
  if (texts.length === 0) return null;
  return (
    <ul className="plain-list stack" aria-label={label}>
      {texts.map((text, index) => (
        <li key={index} className="finding local-refinement">
          <span>{text}</span>
          <IconButton icon={X} label={`Remove ${text}`} onClick={() => onRemove(index)} />
        </li>
      ))}
    </ul>
  );
}
