import { create } from 'zustand';
import type { Direction } from '../../main/contract/directions.js';
import type { Probe } from '../../main/contract/requests.js';
import { appState, onStateChange } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { clearFailure, showFailure } from '../store/failures.js';

interface LiveProbe {
  source: Direction;
  /** Always of the present factorization, though it may lag behind the source. */
  probe?: Probe | undefined;
}

export const useLiveProbe = create<LiveProbe>(() => ({ source: { azimuth: 0, elevation: 0 } }));

let isInFlight = false;
let isStale = false;

async function probeOnce(): Promise<void> {
  const id = appState().factorization?.id;
  if (id === undefined) return;
  const isCurrent = (): boolean => appState().factorization?.id === id;
  try {
    const probe = await request('probe', { source: useLiveProbe.getState().source });
    if (probe && isCurrent()) useLiveProbe.setState({ probe });
    clearFailure('probe');
  } catch (error) {
    if (!isCurrent()) return;
    useLiveProbe.setState({ probe: undefined });
    showFailure('probe', error);
  }
}

/** One request at a time, and then one more for wherever the source has got to. */
async function refresh(): Promise<void> {
  isStale = true;
  if (isInFlight) return;
  isInFlight = true;
  while (isStale) {
    isStale = false;
    await probeOnce();
  }
  isInFlight = false;
}

export function moveSource(change: Partial<Direction>): void {
  useLiveProbe.setState(({ source }) => ({ source: { ...source, ...change } }));
  void refresh();
}

export function followSource(): void {
  onStateChange(({ factorization }, previous) => {
    if (factorization?.id === previous?.factorization?.id) return;
    useLiveProbe.setState({ probe: undefined });
    clearFailure('probe');
    void refresh();
  });
}
