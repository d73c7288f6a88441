import type { ShapeOptions } from '../../main/contract/body.js';
import type { Settings, Unit } from '../../main/contract/state.js';
import { appState, freshState } from './app-state.js';
import { request } from './connection.js';
import { attempt, clearStaleFailures, type Place } from './failures.js';
import { currentGesture } from './gesture.js';
import { sendPage } from './page.js';

let lastChange: Promise<unknown> = Promise.resolve();

/** Changes go in turn, so that each builds on the one before. */
function inTurn(place: Place, send: () => Promise<unknown>): void {
  clearStaleFailures();
  const sent = lastChange.then(sendPage).then(send).then(freshState);
  lastChange = Promise.allSettled([sent]);
  attempt(place, () => sent);
}

export function changeSettings(
  change: Partial<Settings> | ((settings: Settings) => Partial<Settings>),
): void {
  const gesture = currentGesture();
  inTurn('settings', () => {
    const { settings } = appState();
    const changed = typeof change === 'function' ? change(settings) : change;
    return request('setPage', { settings: { ...settings, ...changed }, gesture });
  });
}

export function changeUnit(unit: Unit): void {
  inTurn('body', () => request('setUnit', { unit }));
}

export function changeShape(change: ShapeOptions): void {
  inTurn('shape', () => request('setShapeOptions', { ...appState().body?.options, ...change }));
}

/** Resolves once the main side has all that was typed, even in the field that has the focus. */
export async function settleSettings(): Promise<void> {
  const field = document.activeElement;
  if (field instanceof HTMLInputElement) {
    field.blur();
    field.focus();
  }
  await lastChange;
  await sendPage();
}
