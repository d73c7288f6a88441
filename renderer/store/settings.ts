import type { ShapeOptions } from '../../main/contract/body.js';
import type { PartOptions } from '../../main/contract/placement.js';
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

/** `change` gets the latest placement, since an earlier change may still be on its way. */
export function changePart(part: number, change: (old: PartOptions) => PartOptions): void {
  inTurn('parts', () => {
    const { options, parts = [] } = appState().body ?? {};
    const all = parts.map((_, at) => {
      const old = options?.placements?.at(at) ?? {};
      return at === part ? { ...old, ...change(old) } : old;
    });
    // A lone shape that is not placed stays exact.
    const placements = all.some((own) => Object.values(own).some(Boolean)) ? all : undefined;
    return request('setShapeOptions', { ...options, placements });
  });
}

export function addShape(text: string): void {
  inTurn('parts', () => request('addShape', { text }));
}

export function removePart(part: number): void {
  inTurn('parts', () => request('removePart', { part }));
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
