import { create } from 'zustand';
import type { PlaneSlice, Question } from '../../main/contract/question.js';
import type { SliceField } from '../../main/contract/requests.js';
import type { Bounds } from '../../main/contract/state.js';
import { appState, onStateChange } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { onConventionChange } from '../store/convention.js';
import { attempt, clearFailure, showFailure } from '../store/failures.js';
import { useLayout } from '../store/layout.js';
import { checkWhenIdle } from './check-when-idle.js';
import { coalesced } from './coalesced.js';
import { questionFor, useExcitation } from './excitation.js';

const COARSE_COUNT = 41;

/** Without an offset, the slice passes through the middle of the body. */
interface SlicePlacement extends Partial<PlaneSlice> {
  plane: PlaneSlice['plane'];
  count: number;
  isDragging: boolean;
}

interface SliceLook {
  quantity: 'total' | 'scattered';
  display: 'level' | 'phase' | 'wave';
}

export const useSlicePlacement = create<SlicePlacement>(() => ({
  plane: 'z',
  count: 151,
  isDragging: false,
}));
export const useSliceLook = create<SliceLook>(() => ({ quantity: 'total', display: 'level' }));
export const useSliceField = create<{ field?: SliceField | undefined }>(() => ({}));

export function offsetOf({ plane, offset }: SlicePlacement, bounds: Bounds | undefined): number {
  const axis = 'xyz'.indexOf(plane);
  return offset ?? (bounds ? (bounds.min[axis] + bounds.max[axis]) / 2 : 0);
}

export function sliceQuestion(count = useSlicePlacement.getState().count): Question {
  const placement = useSlicePlacement.getState();
  const offset = offsetOf(placement, appState().body?.report.bounds);
  const { plane, width } = placement;
  return questionFor({ kind: 'slice', slice: { plane, offset, width, count } });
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
  onStateChange(({ factorization, body }, previous) => {
    if (body?.id !== previous?.body?.id)
      useSlicePlacement.setState({ offset: undefined, width: undefined });
    if (factorization?.id !== previous?.factorization?.id) startAfresh();
  });
}
