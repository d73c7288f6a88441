import './shell.css';
import type { ReactNode } from 'react';
import { FailureNotice } from '../controls/failure-notice.js';
import { Notice } from '../controls/notice.js';
import { DialogHost } from '../dialogs/dialog.js';
import { DropTarget } from '../files/drop-target.js';
import { RecoveryNotices } from '../files/recovery-notices.js';
import { Stage } from '../stage/stage.js';
import { StartScreen } from '../start/start-screen.js';
import { useAppStore } from '../store/app-state.js';
import { useConnection } from '../store/connection.js';
import { Workflow } from '../workflow/workflow.js';
import { ErrorBoundary } from './error-boundary.js';
import { SidePanel } from './side-panel.js';
import { StatusBar } from './status-bar.js';
import { TopBar } from './top-bar.js';
import { useLayout } from '../store/layout.js';
import { usePageLoaded } from '../store/page.js';

function Workspace(): ReactNode {
  const isPlotWide = useLayout((layout) => layout.isPlotWide);
  return (
    <div className={isPlotWide ? 'workspace wide-plot' : 'workspace'}>
      <ErrorBoundary>
        <Workflow />
      </ErrorBoundary>
      <ErrorBoundary>
        <Stage />
      </ErrorBoundary>
      <ErrorBoundary>
        <SidePanel />
      </ErrorBoundary>
    </div>
  );
}

export function App(): ReactNode {
  const isReady = usePageLoaded();
  const hasBody = useAppStore(({ state }) => state?.body !== undefined);
  const { isConnected } = useConnection();
  return (
    <div className="column app">
      {isReady && <TopBar />}
      <main className="column">
        <div className="banners">
          {!isConnected && (
            <Notice tone="danger">
              <strong>The connection to EchoLU is lost.</strong> Check that the server and any SSH
              tunnel are running. If the server was restarted, open the new address that it printed.
            </Notice>
          )}
          {isReady && <RecoveryNotices />}
          <FailureNotice place="file" />
        </div>
        {isReady && (hasBody ? <Workspace /> : <StartScreen />)}
      </main>
      {isReady && <StatusBar />}
      <DropTarget />
      <DialogHost />
    </div>
  );
}
