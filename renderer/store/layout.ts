import { create } from 'zustand';
import type { AppState, Vector } from '../../main/contract/state.js';
import { onStateChange } from './app-state.js';
import { clearFailure } from './failures.js';

export type StepName = 'body' | 'physics' | 'factor' | 'solve';
export type ViewMode = 'body' | 'resolution' | 'order' | 'field' | 'slice' | 'lobes';

export interface Layout {
  step: StepName | undefined;
  view: ViewMode;
  side: 'results' | 'frequencies' | 'dashboards';
  /** The place last flown to, in metres. */
  marker?: Vector;
}

export const useLayout = create<Layout>(() => ({ step: 'body', view: 'body', side: 'results' }));

function layoutAfter(state: AppState, previous?: AppState): Partial<Layout> | undefined {
  const { run, factorization, body } = state;
  if (run && run.id !== previous?.run?.id)
    return { step: 'factor', view: 'body', side: 'dashboards' };
  if (
    !run &&
    factorization &&
    !factorization.isOutOfDate &&
    factorization.id !== previous?.factorization?.id
  ) {
    return { step: 'solve', view: 'field', side: 'results' };
  }
  if (body?.id !== previous?.body?.id) return { step: 'body', view: 'body', side: 'results' };
  return undefined;
}

/** Brings forward the panels that matter as the work moves on. */
export function followWork(): void {
  onStateChange((state, previous) => {
    const layout = layoutAfter(state, previous);
    if (!layout) return;
    useLayout.setState({ ...layout, marker: undefined });
    for (const place of ['body', 'shape', 'export', 'factor', 'sweep', 'totals', 'view'] as const)
      clearFailure(place);
  });
}
