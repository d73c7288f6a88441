import { create } from 'zustand';
import type { AppState } from '../../main/contract/state.js';
import { bridge, request, useConnection } from './connection.js';
import { attempt } from './failures.js';

export const useAppStore = create<{ state?: AppState }>(() => ({}));

function required(state: AppState | undefined): AppState {
  if (!state) throw new Error('EchoLU is still starting.');
  return state;
}

export function appState(): AppState {
  return required(useAppStore.getState().state);
}

/** For components that are mounted once the first state has come. */
export function useAppState<Part>(select: (state: AppState) => Part): Part {
  return useAppStore(({ state }) => select(required(state)));
}

/** `previous` is absent for the first state. */
export function onStateChange(listener: (state: AppState, previous?: AppState) => void): void {
  useAppStore.subscribe(({ state }, { state: previous }) => listener(required(state), previous));
}

let isAutomatic = false;

export function isUsersOwn(): boolean {
  return !isAutomatic;
}

/** What `change` does to the forms is kept, but is no edit to undo. */
export function automatically(change: () => void): void {
  const before = isAutomatic;
  isAutomatic = true;
  try {
    change();
  } finally {
    isAutomatic = before;
  }
}

/** Every state brings new objects, and the 3D view would be drawn again for each. */
function withKnownParts(state: AppState, known?: AppState): AppState {
  const same = (['body', 'settings', 'jobForecast', 'factorization'] as const).filter(
    (key) => known && JSON.stringify(state[key]) === JSON.stringify(known[key]),
  );
  return { ...state, ...Object.fromEntries(same.map((key) => [key, known?.[key]])) };
}

function receive(state: AppState): void {
  const known = useAppStore.getState().state;
  if (!known || state.revision >= known.revision)
    automatically(() => useAppStore.setState({ state: withKnownParts(state, known) }));
}

/** For a decision that cannot wait for the next event. */
export async function freshState(): Promise<AppState> {
  receive(await request('getState', undefined));
  return appState();
}

export function followState(): void {
  bridge.subscribe((event) => {
    if ('state' in event) receive(event.state);
  });
  useConnection.subscribe(({ isConnected }, previous) => {
    if (isConnected && !previous.isConnected) attempt('file', freshState);
  });
  attempt('file', freshState);
}

/** An open rim is no problem where a plane closes it, and only the forecast can tell. */
export function isSolvable({ body, jobForecast }: AppState): boolean {
  return !!body && (body.report.problems.length === 0 || jobForecast.status === 'ready');
}
