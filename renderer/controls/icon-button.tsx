import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

interface IconButtonProps {
  icon: LucideIcon;
  label: string;
  isDisabled?: boolean;
  onClick: () => void;
}

export function IconButton({ icon: Icon, label, isDisabled, onClick }: IconButtonProps): ReactNode {
  return (
    <button
      type="button"
      className="button quiet icon-button"
      aria-label={label}
      title={label}
      disabled={isDisabled}
      onClick={onClick}
    >
      <Icon />
    </button>
  );
}
