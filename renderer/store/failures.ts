import { create } from 'zustand';
import { RequestError } from './connection.js';

/** Where on the page a failure is shown. */
export type Place =
  | 'file'
  | 'body'
  | 'shape'
  | 'parts'
  | 'export'
  | 'settings'
  | 'painting'
  | 'factor'
  | 'probe'
  | 'sweep'
  | 'excitation'
  | 'filter'
  | 'array'
  | 'velocities'
  | 'modes'
  | 'totals'
  | 'points'
  | 'surface'
  | 'keptSlice'
  | 'slice'
  | 'frequencies'
  | 'view'
  | 'results';

export const useFailures = create<Partial<Record<Place, string>>>(() => ({}));

export function clearFailure(place: Place): void {
  useFailures.setState({ [place]: undefined });
}

/** These are tried again by themselves after each change. */
const LIVE: Place[] = ['probe', 'excitation', 'slice'];

/** A failure was of the study as it was then. */
export function clearStaleFailures(): void {
  useFailures.setState((all) => Object.fromEntries(LIVE.map((place) => [place, all[place]])), true);
}

export function showFailure(place: Place, error: unknown): void {
  if (error instanceof RequestError && error.failure.kind === 'cancelled') return;
  useFailures.setState({ [place]: error instanceof Error ? error.message : String(error) });
}

/** Starts an action. Its failure stays at `place` until the next attempt there, or the next edit. */
export function attempt(place: Place, action: () => Promise<unknown>): void {
  clearFailure(place);
  action().catch((error: unknown) => showFailure(place, error));
}
