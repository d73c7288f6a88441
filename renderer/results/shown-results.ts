import { create } from 'zustand';
import type { DirectionGrid } from '../../main/contract/directions.js';
import type { FarFieldData } from '../../main/contract/results.js';
import { useAppState, appState, onStateChange } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { attempt } from '../store/failures.js';
import { bodyFacts } from '../../main/contract/study-facts.js';
import { pageStore } from '../store/page.js';

export const useShownResults = pageStore('shownResults', { ids: [], isLiveShown: true }, true);

/** The data of the ticked results that have arrived. */
export const useResultData = create<Partial<Record<number, FarFieldData>>>(() => ({}));

/** Spans both angles, so that it can be drawn as lobes. */
export function isSurface({ azimuths, elevations }: DirectionGrid): boolean {
  return azimuths.length > 1 && elevations.length > 1;
}

export function showResult(id: number): void {
  useShownResults.setState(({ ids }) => ({ ids: [...ids.filter((other) => other !== id), id] }));
}

export function hideResult(id: number): void {
  useShownResults.setState(({ ids }) => ({ ids: ids.filter((other) => other !== id) }));
}

/** The one that a menu command means: the last ticked, or else the newest. */
export function currentResult(): number | undefined {
  return (
    useShownResults.getState().ids.findLast((id) => useResultData.getState()[id]) ??
    appState().results.at(-1)?.id
  );
}

/** Only a result of the present body may be drawn around it. */
export function useLobes(): FarFieldData | undefined {
  const [{ ids }, data] = [useShownResults(), useResultData()];
  const id = useAppState(({ body, results }) =>
    ids.findLast((own) => {
      const { facts, description = '' } = results.find((result) => result.id === own) ?? {};
      const isOfBody =
        body &&
        (facts
          ? facts.Body === body.name && facts.Surface === bodyFacts(body).Surface
          : description.startsWith(`${body.name},`));
      return isOfBody && data[own] && isSurface(data[own].receivers);
    }),
  );
  return id === undefined ? undefined : data[id];
}

const asked = new Set<number>();

function fetchShown(): void {
  const wanted = useShownResults
    .getState()
    .ids.filter((id) => appState().results.some((result) => result.id === id));
  for (const id of [...asked].filter((own) => !wanted.includes(own))) {
    asked.delete(id);
    useResultData.setState({ [id]: undefined });
  }
  for (const id of wanted.filter((own) => !asked.has(own))) {
    asked.add(id);
    attempt('results', async () => {
      const data = await request('getResult', { id });
      if (asked.has(id)) useResultData.setState({ [id]: data });
    });
  }
}

/** Shows each new result. A project that kept no choice shows its newest. */
export function followResults(): void {
  useShownResults.subscribe(fetchShown);
  onStateChange(({ results }, previous) => {
    const newest = results.at(-1);
    if (newest && !previous?.results.some(({ id }) => id === newest.id)) showResult(newest.id);
    fetchShown();
  });
}
