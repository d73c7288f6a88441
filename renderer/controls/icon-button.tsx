import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

interface IconButtonProps {
  icon: LucideIcon;
  label: string;
  isDisabled?: boolean;
  /** For one that opens something. */
  isExpanded?: boolean;
  onClick: () => void;
}

export function IconButton({
  icon: Icon,
  label,
  isDisabled,
  isExpanded,
  onClick,
}: IconButtonProps): ReactNode {
  return (
    <button
      type="button"
      className="button quiet icon-button"
      aria-label={label}
      aria-expanded={isExpanded}
      title={label}
      disabled={isDisabled}
      onClick={onClick}
    >
      <Icon />
    </button>
  );
}
