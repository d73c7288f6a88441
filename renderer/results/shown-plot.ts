// The datasets of the ticked results, and their plot.
import { useEffect, useMemo } from 'react';
import { create } from 'zustand';
import { shallow } from 'zustand/shallow';
import type { Convention } from '../../main/contract/convention.js';
import type { Dataset } from '../../main/contract/dataset.js';
import type { Direction } from '../../main/contract/directions.js';
import { LIVE, PATTERN, type ResultState, type Shown } from '../../main/contract/results.js';
import type { AppState } from '../../main/contract/state.js';
import { tellingFacts } from '../../main/contract/study-facts.js';
import { dimensionsOf } from '../datasets/dimensions.js';
import { lobesOf, plotOf, type Plot, type Series } from '../datasets/plot.js';
import { seriesColour, type Theme } from '../plots/series-colours.js';
import { coalesced } from '../solve/coalesced.js';
import { useExcitation } from '../solve/excitation.js';
import { useLiveProbe } from '../solve/live-probe.js';
import { appState, onStateChange, useAppState } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { currentConvention, useConvention } from '../store/convention.js';
import { showFailure } from '../store/failures.js';
import { useTheme } from '../theme/theme.js';
import type { LobeData } from '../view/lobe-shape.js';
import { familyOf, leadingResult, shownIds, shownResults, useShown } from './shown-results.js';

export const LIVE_NAME = 'Live pattern';

/** One output of a ticked result. */
export interface Entry extends Omit<Series, 'dataset' | 'colour'> {
  id: string;
  index: number;
  /** Changes with its values. */
  version: string;
  /** Its place in the list, which gives its colour. */
  place: number;
  isOfBody?: boolean;
}

/** The output that answers the same question, or else the likeliest of the same kind. */
function indexIn({ outputs }: ResultState, lead: ResultState, index: number): number {
  const { asked, kind, title } = lead.outputs[index];
  const tests = [
    (at: number) => at === index && outputs[at].asked === asked,
    (at: number) => outputs[at].asked === asked,
    (at: number) => outputs[at].title === title,
    (at: number) => at === index && outputs[at].kind === kind,
    (at: number) => outputs[at].kind === kind,
  ];
  return tests.flatMap((test) => [...outputs.keys()].filter(test)).at(0) ?? 0;
}

/** `key` is that under which the choices of its plot are kept. */
export function selectionOf(
  state: AppState,
  shown: Shown,
): { entries: Entry[]; index: number; key: string } {
  const [results, lead] = [shownResults(state, shown), leadingResult(state, shown)];
  const index = Math.min(shown.output, (lead?.outputs.length ?? 1) - 1);
  const computed = results.filter(({ facts }) => 'Body' in facts);
  const differences = tellingFacts(computed.map(({ facts }) => facts));
  const entries = shownIds(state, shown).map((id): Entry => {
    const own = results.find((result) => result.id === id);
    if (!own || !lead)
      return { id, index: 0, version: '', name: LIVE_NAME, difference: '', place: 0, isLive: true };
    return {
      id,
      index: indexIn(own, lead, index),
      version: [own.solved, own.wanted, own.isComplete, own.tuning].join(),
      name: own.isComplete ? own.name : `${own.name} (unfinished)`,
      difference: differences[computed.indexOf(own)] ?? '',
      place: state.results.indexOf(own) + 1,
      isUnfinished: !own.isComplete,
      isOfBody: own.isOfBody && !own.isResponse,
    };
  });
  const key = lead?.isResponse ? lead.outputs[index].title : lead && familyOf(lead);
  return { entries, index, key: key ?? PATTERN };
}

function plotFrom(
  entries: Entry[],
  datasets: (Dataset | undefined)[],
  choices: Shown['choices'][string] = {},
  convention: Convention,
  theme: Theme,
): Plot | undefined {
  const series = entries.flatMap((entry, at) =>
    datasets[at]
      ? { ...entry, dataset: datasets[at], colour: seriesColour(entry.place, theme) }
      : [],
  );
  return series.length > 0 ? plotOf(series, choices, convention, theme) : undefined;
}

/** For an export, which cannot wait for the plot on screen, and has no preview. */
export async function fetchPlot(shown: Shown, theme: Theme = 'light'): Promise<Plot | undefined> {
  const { entries, key } = selectionOf(appState(), shown);
  const datasets = await Promise.all(
    entries.map(async ({ id, index }) =>
      id === LIVE ? useLiveProbe.getState().probe?.pattern : request('getDataset', { id, index }),
    ),
  );
  return plotFrom(entries, datasets, shown.choices[key], currentConvention(), theme);
}

/** The last dataset of an output stays until the next has come. */
const useDatasets = create<Partial<Record<string, { version: string; dataset?: Dataset }>>>(
  () => ({}),
);

const slotOf = ({ id, index }: Entry): string => `${id} ${index}`;

const fetchShown = coalesced(async () => {
  const entries = selectionOf(appState(), useShown.getState()).entries.filter(
    ({ id }) => id !== LIVE,
  );
  const kept = useDatasets.getState();
  const wanted = Object.fromEntries(entries.map((entry) => [slotOf(entry), kept[slotOf(entry)]]));
  if (!shallow(kept, wanted)) useDatasets.setState(wanted, true);
  for (const entry of entries.filter((own) => kept[slotOf(own)]?.version !== own.version)) {
    const { id, index, version } = entry;
    const dataset = await request('getDataset', { id, index, mayPreview: true }).catch(
      (error: unknown) => {
        if (appState().results.some((own) => own.id === id)) showFailure('results', error);
        return undefined;
      },
    );
    useDatasets.setState({ [slotOf(entry)]: { version, dataset } });
  }
});

// Before the page is drawn for the new state, so that the two sides work at once.
onStateChange(({ results }) => {
  if (results.some(({ following }) => following === 'live')) fetchShown();
});

function useSelection(): ReturnType<typeof selectionOf> {
  const shown = useShown();
  useExcitation();
  // By value, since every state brings new objects and the plot would redraw for each.
  const whole = useAppState((state) => JSON.stringify(selectionOf(state, shown)));
  useEffect(fetchShown, [whole]);
  // A new version is drawn when its dataset comes, and not before.
  const text = JSON.stringify(JSON.parse(whole), (key, own: unknown) =>
    key === 'version' ? '' : own,
  );
  return useMemo(() => JSON.parse(text) as ReturnType<typeof selectionOf>, [text]);
}

export function usePlot(): { plot?: Plot; index: number; key: string } {
  const { entries, index, key } = useSelection();
  const [datasets, choices] = [useDatasets(), useShown((shown) => shown.choices[key])];
  const isLive = entries.some(({ id }) => id === LIVE);
  const live = useLiveProbe(({ probe }) => (isLive ? probe?.pattern : undefined));
  const [theme, convention] = [useTheme(), useConvention()];
  const plot = useMemo(() => {
    const all = entries.map((own) => (own.id === LIVE ? live : datasets[slotOf(own)]?.dataset));
    return plotFrom(entries, all, choices, convention, theme);
  }, [entries, datasets, live, choices, convention, theme]);
  return { plot, index, key };
}

/** Apart from the rest of the selection, so that the 3D view rests while a response follows its drivers. */
function useLobeSlots(): string[] {
  const shown = useShown();
  useExcitation((form) => form.kind !== 'drivers' && form);
  const text = useAppState((state) =>
    JSON.stringify(selectionOf(state, shown).entries.filter(({ isOfBody }) => isOfBody)),
  );
  useEffect(fetchShown, [text]);
  return (JSON.parse(text) as Entry[]).map(slotOf);
}

/** The last ticked pattern of the present body that spans both angles. */
export function useLobes(): (LobeData & { source?: Direction }) | undefined {
  const slots = useLobeSlots();
  const angles = (dataset: Dataset, prefix = ''): number[][] =>
    ['azimuth', 'elevation'].map(
      (angle) => dimensionsOf(dataset).find(({ name }) => name === prefix + angle)?.values ?? [],
    );
  const dataset = useDatasets((datasets) =>
    slots
      .flatMap((slot) => datasets[slot]?.dataset ?? [])
      .findLast((own) => angles(own).every(({ length }) => length > 1)),
  );
  return useMemo(() => {
    if (!dataset) return undefined;
    const series = { name: '', difference: '', colour: '', dataset };
    const [[azimuth], [elevation]] = angles(dataset, 'source ');
    return {
      ...lobesOf(plotOf([series], { form: 'balloon' }, 'physics', 'light')),
      source: Number.isFinite(azimuth) ? { azimuth, elevation } : undefined,
    };
  }, [dataset]);
}
