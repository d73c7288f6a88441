// The cut through the spaces, fetched while it is on show.
import { create } from 'zustand';
import type { PagePart } from '../../main/contract/page.js';
import { AXES } from '../../main/contract/placement.js';
import type { SpaceCut } from '../../main/contract/space-text.js';
import type { Bounds } from '../../main/contract/state.js';
import { coalesced } from '../solve/coalesced.js';
import { appState } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { showFailure } from '../store/failures.js';
import { useLayout } from '../store/layout.js';
import { pageStore } from '../store/page.js';
import { useSpaceList } from './space-list.js';

type CutPlace = PagePart<'spaceCut'>;

export const useCutPlace = pageStore('spaceCut', {});
export const useCut = create<{ cut?: SpaceCut & { axis: number } }>(() => ({}));

export function cutPlane({ axis, offset }: CutPlace, { min, max }: Bounds): Required<CutPlace> {
  // Sides that differ only by rounding are as long.
  const sides = max.map((high, at) => Number((high - min[at]).toPrecision(3)));
  const across = axis ? AXES.indexOf(axis) : sides.indexOf(Math.min(...sides));
  return { axis: AXES[across], offset: offset ?? (min[across] + max[across]) / 2 };
}

const refresh = coalesced(async () => {
  const [{ body }, list] = [appState(), useSpaceList.getState()];
  if (!body || useLayout.getState().view !== 'spaces' || list.spaces.length === 0) return;
  const plane = cutPlane(useCutPlace.getState(), body.report.bounds);
  try {
    const cut = await request('getSpaceCut', plane);
    if (list === useSpaceList.getState())
      useCut.setState({ cut: { ...cut, axis: AXES.indexOf(plane.axis) } });
  } catch (error) {
    if (list === useSpaceList.getState()) showFailure('view', error);
  }
});

export function followCut(): void {
  useCutPlace.subscribe(refresh);
  useLayout.subscribe(({ view }, previous) => {
    if (view !== previous.view) refresh();
  });
  // Its cells are places in the list.
  useSpaceList.subscribe(() => {
    useCut.setState({ cut: undefined });
    refresh();
  });
}
