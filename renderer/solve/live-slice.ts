import { create } from 'zustand';
import type { Question } from '../../main/contract/question.js';
import type { SliceField } from '../../main/contract/requests.js';
import type { Bounds, Vector } from '../../main/contract/state.js';
import { appState, onStateChange } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { onConventionChange } from '../store/convention.js';
import { attempt, clearFailure, showFailure } from '../store/failures.js';
import { useLayout } from '../store/layout.js';
import { checkWhenIdle } from './check-when-idle.js';
import { coalesced } from './coalesced.js';
import { questionFor, useExcitation } from './excitation.js';
import { unitVector } from '../../main/contract/directions.js';
import type { PagePart } from '../../main/contract/page.js';
import { tiltedSlice } from '../../main/contract/slice.js';
import { pageStore } from '../store/page.js';

const COARSE_COUNT = 41;

type SlicePlacement = PagePart<'slice'>;

export const useSlicePlacement = pageStore<'slice', { isDragging: boolean }>('slice', {
  plane: 'z',
  normal: { azimuth: 45, elevation: 45 },
  count: 151,
  isDragging: false,
});
export const useSliceLook = pageStore('sliceLook', { quantity: 'total', display: 'level' });
export const useSliceField = create<{ field?: SliceField | undefined }>(() => ({}));

const NO_BODY: Bounds = { min: [0, 0, 0], max: [0, 0, 0] };

export function normalOf({ plane, normal }: SlicePlacement): Vector {
  return plane === 'free'
    ? unitVector(normal)
    : [Number(plane === 'x'), Number(plane === 'y'), Number(plane === 'z')];
}

/** Along the normal, from the origin. */
export function offsetOf(placement: SlicePlacement, { min, max }: Bounds = NO_BODY): number {
  return (
    placement.offset ??
    normalOf(placement).reduce((sum, part, axis) => sum + (part * (min[axis] + max[axis])) / 2, 0)
  );
}

export function sliceQuestion(count = useSlicePlacement.getState().count): Question {
  const placement = useSlicePlacement.getState();
  const bounds = appState().body?.report.bounds ?? NO_BODY;
  const { plane, normal, width } = placement;
  const offset = offsetOf(placement, bounds);
  return questionFor({
    kind: 'slice',
    slice:
      plane === 'free'
        ? tiltedSlice(normal, { offset, width, count }, bounds)
        : { plane, offset, width, count },
  });
}

let latestTicket = 0;

async function fetchSlice(count: number): Promise<boolean> {
  const ticket = ++latestTicket;
  try {
    const question = sliceQuestion(count);
    const field = await request('getSlice', question);
    if (ticket !== latestTicket) return false;
    useSliceField.setState({ field });
    attempt('slice', async () => {
      const { count: wanted, isDragging } = useSlicePlacement.getState();
      if (count < wanted || isDragging) return;
      const checked = await checkWhenIdle(
        () => ticket === latestTicket,
        () => request('checkSlice', question),
      );
      if (checked) useSliceField.setState({ field: checked });
    });
    return true;
  } catch (error) {
    if (ticket !== latestTicket) return false;
    useSliceField.setState({ field: undefined });
    showFailure('slice', error);
    return false;
  }
}

const refresh = coalesced(async () => {
  if (useLayout.getState().view !== 'slice' || !appState().factorization) return;
  const { count, isDragging } = useSlicePlacement.getState();
  const hasCome = await fetchSlice(Math.min(count, COARSE_COUNT));
  // Not awaited: the next coarse request cancels it.
  if (hasCome && !isDragging && count > COARSE_COUNT) void fetchSlice(count);
});

function startAfresh(): void {
  latestTicket++;
  useSliceField.setState({ field: undefined });
  clearFailure('slice');
  refresh();
}

export function followSlice(): void {
  useSlicePlacement.subscribe(refresh);
  useExcitation.subscribe(refresh);
  onConventionChange(refresh);
  useLayout.subscribe(({ view }, previous) => {
    if (view !== previous.view) startAfresh();
  });
  onStateChange(({ factorization }, previous) => {
    if (factorization?.id !== previous?.factorization?.id) startAfresh();
  });
}
