// The spaces of the present body, kept up with its settings.
import { create } from 'zustand';
import type { ListedSpace } from '../../main/contract/space-text.js';
import type { AppState, Fill } from '../../main/contract/state.js';
import { coalesced } from '../solve/coalesced.js';
import { appState, onStateChange } from '../store/app-state.js';
import { request } from '../store/connection.js';

export interface SpaceList {
  /** The first is the outside. None where the body is a plain solid, or is refused. */
  spaces: ListedSpace[];
  /** Those that the spaces were found with. */
  fills: Fill[];
}

const NONE: SpaceList = { spaces: [], fills: [] };

export const useSpaceList = create(() => NONE);

/** All that the spaces depend on. */
function keyOf({ body, settings }: AppState): string {
  const { boundary, regionBoundaries, fills, planes, baffle, interior, medium } = settings;
  return JSON.stringify([
    body?.id,
    boundary,
    regionBoundaries,
    fills,
    planes,
    baffle,
    interior,
    medium,
  ]);
}

const refresh = coalesced(async () => {
  const state = appState();
  // The forecast is refused for the same reason, and shows it.
  const spaces = state.body ? await request('getSpaces', undefined).catch(() => []) : [];
  if (keyOf(state) === keyOf(appState()))
    useSpaceList.setState({ spaces, fills: state.settings.fills ?? [] });
});

export function followSpaces(): void {
  onStateChange((state, previous) => {
    if (state.body?.id !== previous?.body?.id) useSpaceList.setState(NONE);
    if (!previous || keyOf(state) !== keyOf(previous)) refresh();
  });
}

export function fillsOf({ fills: own = [] }: ListedSpace, { fills }: SpaceList): Fill[] {
  return own.flatMap((at) => fills.at(at) ?? []);
}
