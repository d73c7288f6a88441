import { create } from 'zustand';
import type { FaceClick } from '../../main/contract/painting.js';
import { appState, freshState, useAppState } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { attempt, clearFailure } from '../store/failures.js';
import { useLayout } from '../store/layout.js';

/** A region as it is being clicked together. */
export interface Painting {
  bodyId: number;
  name: string;
  isFilling: boolean;
  /** Degrees. */
  crease: number;
  clicks: FaceClick[];
  /** 1 per chosen triangle. */
  chosen?: Uint8Array;
}

const useStore = create<{ painting?: Painting }>(() => ({}));

/** Only while its form is in sight, and its body is the present one. */
export function usePainting(): Painting | undefined {
  const painting = useStore((store) => store.painting);
  const bodyId = useAppState(({ body }) => body?.id);
  const isShown = useLayout(({ step }) => step === 'physics');
  return isShown && painting?.bodyId === bodyId ? painting : undefined;
}

export function startPainting(): void {
  const { body } = appState();
  if (!body) return;
  const names = body.report.regions.map(({ name }) => name);
  let number = 1;
  while (names.includes(`region-${number}`)) number++;
  const name = `region-${number}`;
  useStore.setState({
    painting: { bodyId: body.id, name, isFilling: true, crease: 30, clicks: [] },
  });
  useLayout.setState({ view: 'body' });
}

export function editPainting(change: Partial<Painting>): void {
  useStore.setState(({ painting }) => ({ painting: painting && { ...painting, ...change } }));
}

export function stopPainting(): void {
  clearFailure('painting');
  useStore.setState({ painting: undefined });
}

function changeClicks(change: (painting: Painting) => FaceClick[]): void {
  const { painting } = useStore.getState();
  if (!painting) return;
  const clicks = change(painting);
  editPainting({ clicks });
  attempt('painting', async () => {
    const chosen = await request('selectFaces', { bodyId: painting.bodyId, clicks });
    if (useStore.getState().painting?.clicks === clicks) editPainting({ chosen });
  });
}

export function clickFace(triangle: number): void {
  changeClicks(({ clicks, isFilling, crease }) => [
    ...clicks,
    isFilling ? { triangle, crease } : { triangle },
  ]);
}

export function undoClick(): void {
  changeClicks(({ clicks }) => clicks.slice(0, -1));
}

/** The last fill follows, so that the angle can be found by trying. */
export function setCrease(crease: number): void {
  editPainting({ crease });
  changeClicks(({ clicks }) =>
    clicks.map((click) =>
      click === clicks.at(-1) && click.crease !== undefined ? { ...click, crease } : click,
    ),
  );
}

export function finishPainting({ bodyId, clicks, name }: Painting): void {
  attempt('painting', async () => {
    await request('paintRegion', { bodyId, clicks, name });
    await freshState();
    stopPainting();
  });
}
