import type { Bridge } from '../../main/contract/bridge.js';
import { browserBridge, type BrowserPage } from './browser-bridge.js';

declare global {
  interface Window {
    echolu?: Bridge;
  }
}

/** In Electron's window, which has native menus and dialogs. */
export const isDesktop = window.echolu !== undefined;

export function connect(page: BrowserPage): Bridge {
  if (!window.echolu) return browserBridge(page);
  queueMicrotask(() => page.onConnection(true));
  return window.echolu;
}
