import type { Command } from '../../main/contract/requests.js';
import type { AppState } from '../../main/contract/state.js';
import { isDesktop } from '../bridge/connect.js';
import { requireAcceptedFields } from '../controls/refused-fields.js';
import { isDialogOpen } from '../dialogs/dialog.js';
import { copyCommand, exportResult, exportStudy } from '../files/exports.js';
import {
  importMesh,
  newProject,
  openFile,
  openProject,
  save,
  saveAs,
} from '../files/project-files.js';
import { isSolvable, useAppStore } from '../store/app-state.js';
import { bridge, request } from '../store/connection.js';
import { attempt, clearStaleFailures } from '../store/failures.js';
import { isTextField } from '../store/gesture.js';
import { settleSettings } from '../store/settings.js';
import { toggleTheme } from '../theme/theme.js';
import { writeReport } from '../report/write-report.js';

export type CommandName = Exclude<Command['name'], 'openFile'>;

interface Action {
  label: string;
  /** With Ctrl, or ⌘ on a Mac. A browser keeps Ctrl+N for itself. */
  shortcut?: { key: string; withShift?: boolean };
  isEnabled?: (state: AppState) => boolean;
  run: () => void;
}

const hasBody = (state: AppState): boolean => state.body !== undefined;

async function factor(): Promise<void> {
  await settleSettings();
  requireAcceptedFields();
  await request('factor', undefined);
}

async function step(direction: 'undo' | 'redo'): Promise<void> {
  await settleSettings();
  clearStaleFailures();
  await request(direction, undefined);
}

export const commands: Record<CommandName, Action> = {
  new: { label: 'New project', run: () => attempt('file', newProject) },
  open: { label: 'Open project…', shortcut: { key: 'O' }, run: () => attempt('file', openProject) },
  import: { label: 'Import mesh…', shortcut: { key: 'I' }, run: () => attempt('file', importMesh) },
  save: {
    label: 'Save',
    shortcut: { key: 'S' },
    isEnabled: hasBody,
    run: () => attempt('file', save),
  },
  saveAs: {
    label: 'Save as…',
    shortcut: { key: 'S', withShift: true },
    isEnabled: hasBody,
    run: () => attempt('file', saveAs),
  },
  exportCsv: {
    label: 'Export CSV…',
    shortcut: { key: 'E' },
    isEnabled: ({ results }) => results.length > 0,
    run: () => attempt('file', () => exportResult('csv')),
  },
  copyCommand: {
    label: 'Copy as command',
    isEnabled: hasBody,
    run: () => attempt('file', copyCommand),
  },
  saveStudy: {
    label: 'Save as study file…',
    isEnabled: hasBody,
    run: () => attempt('file', exportStudy),
  },
  report: { label: 'Write a report…', isEnabled: hasBody, run: () => attempt('file', writeReport) },
  undo: {
    label: 'Undo',
    shortcut: { key: 'Z' },
    isEnabled: ({ history }) => !!history.undo,
    run: () => attempt('file', () => step('undo')),
  },
  redo: {
    label: 'Redo',
    shortcut: { key: 'Z', withShift: true },
    isEnabled: ({ history }) => !!history.redo,
    run: () => attempt('file', () => step('redo')),
  },
  factor: {
    label: 'Factor',
    shortcut: { key: 'Enter' },
    isEnabled: (state) => isSolvable(state) && !state.run,
    run: () => attempt('factor', factor),
  },
  cancel: {
    label: 'Cancel',
    shortcut: { key: '.' },
    isEnabled: ({ run, task, queue }) => (run ?? task ?? queue.at(0)) !== undefined,
    run: () => attempt('factor', () => request('cancel', undefined)),
  },
  toggleTheme: { label: 'Switch theme', run: toggleTheme },
};

export function isEnabled(name: CommandName, state: AppState): boolean {
  return commands[name].isEnabled?.(state) ?? true;
}

export function shortcutText(name: CommandName): string | undefined {
  const { shortcut } = commands[name];
  if (!shortcut) return undefined;
  const [control, shift] = navigator.userAgent.includes('Mac') ? ['⌘', '⇧'] : ['Ctrl+', 'Shift+'];
  return `${control}${shortcut.withShift ? shift : ''}${shortcut.key}`;
}

function obey(name: CommandName): void {
  const { state } = useAppStore.getState();
  // The last edit may still be on its way to the history.
  if (state && !isDialogOpen() && (name === 'undo' || isEnabled(name, state))) commands[name].run();
}

function obeyShortcut(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  const name = (Object.keys(commands) as CommandName[]).find((candidate) => {
    const { key, withShift = false } = commands[candidate].shortcut ?? {};
    return key?.toLowerCase() === event.key.toLowerCase() && withShift === event.shiftKey;
  });
  // Until its text is entered, a field has an undo of its own.
  const isTyping = isTextField(event.target) && event.target.dataset.entered !== 'true';
  if (!name || (isTyping && (name === 'undo' || name === 'redo'))) return;
  event.preventDefault();
  if (!event.repeat) obey(name);
}

export function listenForCommands(): void {
  bridge.subscribe((event) => {
    if (!('command' in event)) return;
    const { command } = event;
    if (command.name === 'openFile') attempt('file', () => openFile(command.token));
    else obey(command.name);
  });
  // On the desktop, the native menus own the other shortcuts.
  addEventListener('keydown', (event) => {
    if (!isDesktop || event.key.toLowerCase() === 'z') obeyShortcut(event);
  });
}
