// Which results are ticked. Those that are shown together are of one family, such as patterns.
import {
  LIVE,
  PATTERN,
  sourceMark,
  tickedIds,
  type ResultState,
  type Shown,
} from '../../main/contract/results.js';
import type { AppState } from '../../main/contract/state.js';
import { useExcitation } from '../solve/excitation.js';
import { appState } from '../store/app-state.js';
import { pageStore } from '../store/page.js';

export const useShown = pageStore('plot', { output: 0, choices: {} });

export function familyOf({ isResponse, outputs: [{ kind, title }] }: ResultState): string {
  if (isResponse) return 'response';
  return (kind === 'farField' && title !== 'Matrix') || kind === 'levels' ? PATTERN : kind;
}

export function hasLivePattern({ factorization }: AppState): boolean {
  return !!factorization && !factorization.settings.interior;
}

/** In the order in which they were ticked, with the live pattern among them. */
export function shownIds(state: AppState, shown: Shown = useShown.getState()): string[] {
  const { results } = state;
  const [ids, form] = [tickedIds(shown, results), useExcitation.getState()];
  const resultOf = (id: string): ResultState | undefined => results.find((own) => own.id === id);
  const ticked = ids.filter((id) => (id === LIVE ? hasLivePattern(state) : resultOf(id)));
  const last = resultOf(ticked.at(-1) ?? LIVE);
  const liveKind = form.kind === 'planeWaves' ? 'farField' : 'levels';
  // Whoever changes the source wants to see its pattern.
  const isLiveWanted =
    ticked.includes(LIVE) &&
    (shown.source ?? sourceMark(form)) !== sourceMark(form) &&
    !last?.isResponse &&
    last?.outputs[0].kind !== liveKind;
  const family = last && !isLiveWanted ? familyOf(last) : PATTERN;
  const alike = ticked.filter((id) => {
    const result = resultOf(id);
    return (result ? familyOf(result) : PATTERN) === family;
  });
  return isLiveWanted ? [...alike.filter((id) => id !== LIVE), LIVE] : alike;
}

export function shownResults(state: AppState, shown?: Shown): ResultState[] {
  return shownIds(state, shown).flatMap((id) => state.results.filter((own) => own.id === id));
}

/** The one that exports and commands mean: the last ticked, and a computed one before a measured one. */
export function leadingResult(state: AppState, shown?: Shown): ResultState | undefined {
  const results = shownResults(state, shown);
  return results.findLast(({ outputs }) => outputs[0].kind !== 'measured') ?? results.at(0);
}

/** The live pattern stays ticked behind results of another family, and comes back with its own. */
export function tick(id: string, isShown: boolean): void {
  const shown = shownIds(appState());
  const isBehind = (useShown.getState().ids?.includes(LIVE) ?? true) && !shown.includes(LIVE);
  const others = [...(isBehind ? [LIVE] : []), ...shown].filter((own) => own !== id);
  useShown.setState({
    ids: isShown ? [...others, id] : others,
    source: sourceMark(useExcitation.getState()),
  });
}

/** In front of results of another family. */
export function showLivePattern(): void {
  const lead = leadingResult(appState());
  if (lead && familyOf(lead) !== PATTERN) tick(LIVE, true);
}
