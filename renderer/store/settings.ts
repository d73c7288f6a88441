import type { Settings } from '../../main/contract/state.js';
import { appState, freshState } from './app-state.js';
import { request } from './connection.js';
import { attempt } from './failures.js';

let lastChange: Promise<unknown> = Promise.resolve();

/** Changes go in turn, so that each builds on the one before. */
export function changeSettings(
  change: Partial<Settings> | ((settings: Settings) => Partial<Settings>),
): void {
  const sent = lastChange.then(async () => {
    const { settings } = appState();
    const changed = typeof change === 'function' ? change(settings) : change;
    await request('setSettings', { settings: { ...settings, ...changed } });
    await freshState();
  });
  lastChange = Promise.allSettled([sent]);
  attempt('settings', () => sent);
}

/** Resolves once the main side has all that was typed, even in the field that has the focus. */
export async function settleSettings(): Promise<void> {
  const field = document.activeElement;
  if (field instanceof HTMLInputElement) {
    field.blur();
    field.focus();
  }
  await lastChange;
}
