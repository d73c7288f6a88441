import { FileText, Redo2, Undo2, Moon, Sun } from 'lucide-react';
import type { ReactNode } from 'react';
import { isDesktop } from '../bridge/connect.js';
import { IconButton } from '../controls/icon-button.js';
import { useAppState } from '../store/app-state.js';
import { toggleTheme, useTheme } from '../theme/theme.js';
import { FileMenu } from './file-menu.js';
import { commands } from './commands.js';

export function TopBar(): ReactNode {
  const project = useAppState((state) => state.body && state.project);
  const { undo, redo } = useAppState((state) => state.history);
  const isDark = useTheme() === 'dark';
  return (
    <header className="top-bar">
      <div className="line">
        <h1 className="brand">EchoLU</h1>
        {!isDesktop && <FileMenu />}
        {project && (
          <>
            <IconButton
              icon={Undo2}
              label={`Undo ${undo ?? ''}`.trim()}
              isDisabled={!undo}
              onClick={commands.undo.run}
            />
            <IconButton
              icon={Redo2}
              label={`Redo ${redo ?? ''}`.trim()}
              isDisabled={!redo}
              onClick={commands.redo.run}
            />
            <button className="button quiet" onClick={commands.report.run}>
              <FileText />
              Report
            </button>
          </>
        )}
      </div>
      <p className="line project-name">
        <span className="clipped">{project?.file ?? project?.name}</span>
        {project?.isDirty && <span className="hint">Unsaved</span>}
      </p>
      <IconButton
        icon={isDark ? Sun : Moon}
        label={`Switch to the ${isDark ? 'light' : 'dark'} theme`}
        onClick={toggleTheme}
      />
    </header>
  );
}
