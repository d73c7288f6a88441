import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

/** As much of the electron module as the shell uses, with both ends of IPC joined. */
export function standIn() {
  const handlers = new Map();
  const windows = [];
  const ipcRenderer = Object.assign(new EventEmitter(), {
    invoke: (channel, ...values) =>
      handlers.get(channel)(
        { senderFrame: windows[0].webContents.mainFrame },
        ...structuredClone(values),
      ),
  });
  let becomeReady;
  const ready = new Promise((resolve) => (becomeReady = resolve));
  const app = Object.assign(new EventEmitter(), {
    isPackaged: true,
    whenReady: () => ready,
    requestSingleInstanceLock: vi.fn(() => true),
    enableSandbox: vi.fn(),
    setPath: vi.fn(),
    getPath: () => '/documents',
    exit: vi.fn(),
    quit: vi.fn(() => app.emit('will-quit', { preventDefault() {} })),
  });

  class BrowserWindow extends EventEmitter {
    webContents = Object.assign(new EventEmitter(), {
      mainFrame: { url: '' },
      send: (channel, value) => ipcRenderer.emit(channel, {}, structuredClone(value)),
      setWindowOpenHandler: vi.fn(),
      executeJavaScript: vi.fn(),
    });
    isGone = false;
    setTitle = vi.fn();
    setDocumentEdited = vi.fn();
    focus = vi.fn();
    isMinimized = () => false;
    isDestroyed = () => this.isGone;
    loadURL = (url) => (this.webContents.mainFrame.url = url);

    constructor(readonly options) {
      super();
      windows.push(this);
      app.emit('web-contents-created', {}, this.webContents);
    }

    close() {
      if (!isPrevented(this, 'close')) this.destroy();
    }

    destroy() {
      this.isGone = true;
      this.emit('closed');
      app.emit('window-all-closed');
    }
  }

  const electron = {
    app,
    BrowserWindow,
    ipcRenderer,
    ipcMain: { handle: (channel, handler) => handlers.set(channel, handler) },
    contextBridge: { exposeInMainWorld: vi.fn() },
    webUtils: { getPathForFile: vi.fn(() => '') },
    protocol: { registerSchemesAsPrivileged: vi.fn(), handle: vi.fn() },
    Menu: { buildFromTemplate: (items) => items, setApplicationMenu: vi.fn() },
    session: {
      defaultSession: { setPermissionCheckHandler: vi.fn(), setPermissionRequestHandler: vi.fn() },
    },
    dialog: {
      showOpenDialog: vi.fn(),
      showSaveDialog: vi.fn(),
      showMessageBox: vi.fn(),
      showErrorBox: vi.fn(),
    },
  };
  return { electron, handlers, windows, becomeReady };
}

export function isPrevented(emitter: EventEmitter, name: string, details = {}, ...rest): boolean {
  const preventDefault = vi.fn();
  emitter.emit(name, { ...details, preventDefault }, ...rest);
  return preventDefault.mock.calls.length > 0;
}
