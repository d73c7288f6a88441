import { fileURLToPath } from 'node:url';
import { BrowserWindow } from 'electron';
import type { Session } from '../main/frontends/app/session.js';
import type { Command } from '../main/contract/requests.js';
import type { AppState } from '../main/contract/state.js';
import { Dialogs } from './dialogs.js';
import { Gateway } from './gateway.js';
import { applicationMenu } from './menu.js';
import { PAGE_URL } from './security.js';

export interface AppWindow {
  /** Comes to the front, and has the page open the file, if there is one. */
  present(path?: string): void;
}

export function openWindow(session: Session): AppWindow {
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 1024,
    minHeight: 640,
    show: false,
    webPreferences: {
      preload: fileURLToPath(new URL('preload.cjs', import.meta.url)),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      // It would fetch dictionaries from the network.
      spellcheck: false,
    },
  });
  const dialogs = new Dialogs(window, session);
  const gateway = new Gateway(window, session, dialogs);

  async function sendFromMenu(command: Command): Promise<void> {
    // A page may write to the clipboard only after a gesture, and a menu's click is not its own.
    if (command.name === 'copyCommand') await window.webContents.executeJavaScript('0', true);
    gateway.command(command);
  }
  const showMenu = applicationMenu((command) => void sendFromMenu(command));

  function show(state: AppState): void {
    const { name, isDirty } = state.project;
    const isMac = process.platform === 'darwin';
    window.setTitle(`${name}${isDirty && !isMac ? ' •' : ''} – EchoLU`);
    if (isMac) window.setDocumentEdited(isDirty);
    showMenu(state);
  }
  show(session.state);
  window.on('closed', session.subscribe(show));
  window.on('page-title-updated', (event) => event.preventDefault());

  askBeforeClosing(window, session, dialogs);
  window.once('ready-to-show', () => window.show());
  void window.loadURL(PAGE_URL);

  return {
    present(path) {
      if (window.isDestroyed()) return;
      if (window.isMinimized()) window.restore();
      window.focus();
      if (path) gateway.command({ name: 'openFile', token: session.grant({ path, use: 'read' }) });
    },
  };
}

function askBeforeClosing(window: BrowserWindow, session: Session, dialogs: Dialogs): void {
  let isAsking = false;
  window.on('close', (event) => {
    const { project, run, task } = session.state;
    if (!project.isDirty && !run && !task) return;
    event.preventDefault();
    if (isAsking) return;
    isAsking = true;
    void dialogs
      .mayClose()
      .then((mayClose) => mayClose && window.destroy())
      .finally(() => (isAsking = false));
  });
  // The work lives in this process, so the page has no reason to hold back a reload.
  window.webContents.on('will-prevent-unload', (event) => event.preventDefault());
}
