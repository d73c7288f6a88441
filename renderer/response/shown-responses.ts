// Which responses and measured curves are ticked, and their datasets.
import { create } from 'zustand';
import type { Dataset } from '../../main/contract/dataset.js';
import type { AppState, ResponseState } from '../../main/contract/state.js';
import { tellingFacts } from '../../main/contract/study-facts.js';
import type { Series } from '../datasets/plot.js';
import { seriesColour, type Theme } from '../plots/series-colours.js';
import { coalesced } from '../solve/coalesced.js';
import { appState, onStateChange } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { showFailure } from '../store/failures.js';
import { pageStore } from '../store/page.js';

export const useShownResponses = pageStore('shownResponses', { keys: [], output: 0, choices: {} });

/** By key and output. The last one stays until the next has come. */
export const useDatasets = create<Partial<Record<string, { id: number; dataset?: Dataset }>>>(
  () => ({}),
);

/** The one that the others are laid over: the first that is ticked, or else the newest. */
export function leadingResponse(
  { responses }: AppState,
  { keys } = useShownResponses.getState(),
): ResponseState | undefined {
  return (
    keys.flatMap((key) => responses.filter((own) => own.key === key)).at(0) ?? responses.at(-1)
  );
}

export interface Shown {
  key: string;
  id: number;
  index: number;
  name: string;
  difference: string;
  /** Its place in the list, which gives its colour. */
  place: number;
}

/** Each other response gives its output of the same title, or else of the same kind. */
export function shownFor(state: AppState, shown = useShownResponses.getState()): Shown[] {
  const leader = leadingResponse(state, shown);
  const first = Math.min(shown.output, (leader?.outputs.length ?? 1) - 1);
  const { title, kind } = leader?.outputs[first] ?? {};
  const responses = [
    ...(leader ? [leader] : []),
    ...state.responses.filter((own) => own !== leader && shown.keys.includes(own.key)),
  ];
  const differences = tellingFacts(responses.map(({ facts }) => facts));
  const indexIn = ({ outputs }: ResponseState): number =>
    [
      outputs.findIndex((own) => own.title === title),
      outputs.findIndex((own) => own.kind === kind),
    ].find((index) => index >= 0) ?? 0;
  return [
    ...responses.map((own, at) => ({
      key: own.key,
      id: own.id,
      name: own.name,
      index: at === 0 ? first : indexIn(own),
      difference: differences[at],
      place: state.responses.indexOf(own),
    })),
    ...state.measured.flatMap(({ key, name }, at) =>
      shown.keys.includes(key)
        ? { key, id: 0, name, index: 0, difference: '', place: state.responses.length + at }
        : [],
    ),
  ];
}

export function seriesOf(
  { name, difference, place }: Shown,
  dataset: Dataset,
  theme: Theme,
): Series {
  return { name, difference, dataset, colour: seriesColour(place, theme) };
}

export function slotOf({ key, index }: Shown): string {
  return `${key} ${index}`;
}

export function tick(key: string, isShown: boolean): void {
  const leader = leadingResponse(appState())?.key;
  useShownResponses.setState(({ keys }) => ({
    keys: [...new Set([...(leader ? [leader] : []), ...keys, key])].filter(
      (own) => isShown || own !== key,
    ),
  }));
}

const refresh = coalesced(async () => {
  const shown = shownFor(appState());
  for (const own of shown.filter((each) => useDatasets.getState()[slotOf(each)]?.id !== each.id)) {
    const dataset = await request('getResponse', { key: own.key, index: own.index }).catch(
      (error: unknown) => {
        if (shownFor(appState()).some(({ key }) => key === own.key))
          showFailure('responses', error);
        return undefined;
      },
    );
    useDatasets.setState({ [slotOf(own)]: { id: own.id, dataset } });
  }
  const kept = Object.entries(useDatasets.getState());
  const wanted = kept.filter(([slot]) => shown.some((own) => slotOf(own) === slot));
  if (wanted.length < kept.length) useDatasets.setState(Object.fromEntries(wanted), true);
});

/** A new response is shown at once, over what was ticked. */
export function followResponses(): void {
  useShownResponses.subscribe(refresh);
  onStateChange((state, previous) => {
    const known = previous && [...previous.responses, ...previous.measured].map(({ key }) => key);
    const added = [...state.responses, ...state.measured].filter(
      ({ key }) => known && !known.includes(key),
    );
    if (state.pageId === previous?.pageId && added.length > 0) {
      const leader = leadingResponse(previous)?.key;
      useShownResponses.setState(({ keys }) => ({
        keys: [...new Set([...(leader ? [leader] : []), ...keys, ...added.map(({ key }) => key)])],
      }));
    }
    refresh();
  });
}
