import * as Menu from '@radix-ui/react-dropdown-menu';
import { ChevronDown } from 'lucide-react';
import type { ReactNode } from 'react';
import { openFile } from '../files/project-files.js';
import { useAppState } from '../store/app-state.js';
import { attempt } from '../store/failures.js';
import { commands, isEnabled, shortcutText, type CommandName } from './commands.js';

function Item({ name }: { name: CommandName }): ReactNode {
  const enabled = useAppState((state) => isEnabled(name, state));
  return (
    <Menu.Item disabled={!enabled} onSelect={commands[name].run}>
      {commands[name].label}
      <kbd aria-hidden>{shortcutText(name)}</kbd>
    </Menu.Item>
  );
}

export function FileMenu(): ReactNode {
  const recent = useAppState((state) => state.recent);
  return (
    <Menu.Root modal={false}>
      <Menu.Trigger className="button quiet">
        File <ChevronDown />
      </Menu.Trigger>
      <Menu.Content className="menu" align="start" sideOffset={4} loop>
        <Item name="new" />
        <Item name="open" />
        <Item name="import" />
        <Menu.Separator />
        <Item name="save" />
        <Item name="saveAs" />
        <Menu.Separator />
        <Item name="exportCsv" />
        <Item name="saveStudy" />
        <Item name="report" />
        <Item name="copyCommand" />
        {recent.length > 0 && (
          <>
            <Menu.Separator />
            <Menu.Label className="subheading">Recent</Menu.Label>
            {recent.map(({ token, name, folder }) => (
              <Menu.Item
                key={token}
                title={folder}
                onSelect={() => attempt('file', () => openFile(token))}
              >
                <span className="clipped">{name}</span>
              </Menu.Item>
            ))}
          </>
        )}
      </Menu.Content>
    </Menu.Root>
  );
}
