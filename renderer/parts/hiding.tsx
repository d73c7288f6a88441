import { Eye, EyeOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/icon-button.js';
import { useLook } from '../view/toolbar.js';

export function HideButton({ noun, regions }: { noun: string; regions: string[] }): ReactNode {
  const hidden = useLook((look) => look.hidden) ?? [];
  const isHidden = regions.length > 0 && regions.every((region) => hidden.includes(region));
  const others = hidden.filter((region) => !regions.includes(region));
  return (
    <IconButton
      icon={isHidden ? EyeOff : Eye}
      label={`${isHidden ? 'Show' : 'Hide'} ${noun}`}
      isDisabled={regions.length === 0}
      onClick={() => useLook.setState({ hidden: isHidden ? others : [...others, ...regions] })}
    />
  );
}
