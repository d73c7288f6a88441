import { CircleAlert, TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from './icon-button.js';

interface NoticeProps {
  tone: 'danger' | 'warning';
  children: ReactNode;
  onDismiss?: () => void;
}

export function Notice({ tone, children, onDismiss }: NoticeProps): ReactNode {
  return (
    <div className={`notice ${tone}`} role="alert">
      {tone === 'danger' ? <CircleAlert /> : <TriangleAlert />}
      <div>{children}</div>
      {onDismiss && <IconButton icon={X} label="Dismiss" onClick={onDismiss} />}
    </div>
  );
}
