import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from './icon-button.js';

interface RemovableProps {
  /** What the button removes. */
  noun: string;
  /** Absent where it must stay. */
  onRemove?: () => void;
  children: ReactNode;
}

export function Removable({ noun, onRemove, children }: RemovableProps): ReactNode {
  return (
    <div className="line">
      <div className="stack grow">{children}</div>
      {onRemove && <IconButton icon={X} label={`Remove ${noun}`} onClick={onRemove} />}
    </div>
  );
}

export function RemovableFile({ children, ...rest }: RemovableProps): ReactNode {
  return (
    <Removable {...rest}>
      <span className="clipped">{children}</span>
    </Removable>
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
