import { create } from 'zustand';
import type { DirectionGrid } from '../../main/contract/directions.js';
import type { FarFieldData } from '../../main/contract/results.js';
import { appState, onStateChange } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { attempt } from '../store/failures.js';

interface ShownResults {
  /** In the order in which they were ticked. */
  ids: number[];
  /** For those of `ids` that have arrived. */
  data: Record<number, FarFieldData>;
  isLiveShown: boolean;
}

export const useShownResults = create<ShownResults>(() => ({
  ids: [],
  data: {},
  isLiveShown: true,
}));

/** Spans both angles, so that it can be drawn as lobes. */
export function isSurface({ azimuths, elevations }: DirectionGrid): boolean {
  return azimuths.length > 1 && elevations.length > 1;
}

export function showResult(id: number): void {
  useShownResults.setState(({ ids }) => ({ ids: [...ids, id] }));
  attempt('results', async () => {
    const fetched = await request('getResult', { id });
    useShownResults.setState(({ ids, data }) =>
      ids.includes(id) ? { data: { ...data, [id]: fetched } } : {},
    );
  });
}

export function hideResult(id: number): void {
  useShownResults.setState(({ ids, data }) => ({
    ids: ids.filter((other) => other !== id),
    data: Object.fromEntries(Object.entries(data).filter(([other]) => Number(other) !== id)),
  }));
}

/** The one that a menu command means: the last ticked, or else the newest. */
export function currentResult(): number | undefined {
  return useShownResults.getState().ids.at(-1) ?? appState().results.at(-1)?.id;
}

export function useLobes(): FarFieldData | undefined {
  return useShownResults(({ ids, data }) =>
    ids.map((id) => data[id]).findLast((result) => result && isSurface(result.receivers)),
  );
}

/** Shows each new result, and forgets those that are gone. */
export function followResults(): void {
  onStateChange(({ results }, previous) => {
    for (const id of useShownResults.getState().ids) {
      if (!results.some((result) => result.id === id)) hideResult(id);
    }
    const newest = results.at(-1);
    if (newest && !previous?.results.some(({ id }) => id === newest.id)) showResult(newest.id);
  });
}
