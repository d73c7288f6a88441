import { join } from 'node:path';
import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { Command } from '../main/contract/requests.js';
import type { AppState } from '../main/contract/state.js';

type PlainCommand = Exclude<Command, { name: 'openFile' }>['name'];

const separator: Item = { type: 'separator' };

function template(state: AppState, send: (command: Command) => void): Item[] {
  const isMac = process.platform === 'darwin';
  const item = (label: string, name: PlainCommand, keys: string, enabled = true): Item => ({
    id: name,
    label,
    accelerator: `CmdOrCtrl+${keys}`,
    enabled,
    click: () => send({ name }),
  });
  const recent = state.recent.map(({ token, name, folder }): Item => ({
    // A single & would mark a mnemonic.
    label: join(folder, name).replaceAll('&', '&&'),
    click: () => send({ name: 'openFile', token }),
  }));
  const hasBody = !!state.body;

  const file: Item[] = [
    item('&New', 'new', 'N'),
    item('&Open…', 'open', 'O'),
    { label: 'Open &Recent', enabled: recent.length > 0, submenu: recent },
    item('&Import Mesh…', 'import', 'I'),
    separator,
    item('&Save', 'save', 'S', hasBody),
    item('Save &As…', 'saveAs', 'Shift+S', hasBody),
    item('Save as S&tudy File…', 'saveStudy', 'Shift+T', hasBody),
    item('Write a Re&port…', 'report', 'Shift+P', hasBody),
    item('&Export CSV…', 'exportCsv', 'E', state.results.length > 0),
    separator,
    { role: isMac ? 'close' : 'quit' },
  ];
  const solver: Item[] = [
    item('&Factor', 'factor', 'Enter', hasBody && !state.run),
    item('&Cancel', 'cancel', '.', !!(state.run ?? state.task ?? state.queue.at(0))),
    separator,
    item('Copy as Co&mmand', 'copyCommand', 'Shift+C', hasBody),
  ];
  const view: Item[] = [
    item('Switch &Theme', 'toggleTheme', 'Shift+L'),
    separator,
    { role: 'resetZoom' },
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    separator,
    { role: 'reload' },
    { role: 'togglefullscreen' },
  ];
  return [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    { label: '&File', submenu: file },
    { role: 'editMenu' },
    { label: '&Solver', submenu: solver },
    { label: '&View', submenu: view },
    isMac ? { role: 'windowMenu' } : { role: 'help', submenu: [{ role: 'about' }] },
  ];
}

/** Returns what shows a state in the menu. Setting a menu closes it, so that waits for a change. */
export function applicationMenu(send: (command: Command) => void): (state: AppState) => void {
  let shown = '';
  return (state) => {
    const items = template(state, send);
    const look = JSON.stringify(items);
    if (look !== shown) Menu.setApplicationMenu(Menu.buildFromTemplate(items));
    shown = look;
  };
}
