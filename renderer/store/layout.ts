import type { AppState, Vector } from '../../main/contract/state.js';
import { showLivePattern } from '../results/shown-results.js';
import { onStateChange } from './app-state.js';
import { clearStaleFailures } from './failures.js';
import type { PagePart } from '../../main/contract/page.js';
import { pageStore } from './page.js';

export type Layout = PagePart<'panels'> & {
  /** The place last flown to, in metres. */
  marker?: Vector;
};
export type StepName = NonNullable<Layout['step']>;
export type ViewMode = Layout['view'];

export const useLayout = pageStore<'panels', Pick<Layout, 'marker'>>(
  'panels',
  { step: 'body', view: 'body', side: 'results', isPlotWide: false },
  true,
);

let isAtResponse = false;

/** For the next factorization, which a click on a response asks for. */
export function keepResponseInSight(): void {
  isAtResponse = true;
}

function layoutAfter(state: AppState, previous?: AppState): Partial<Layout> | undefined {
  const { run, factorization, body } = state;
  if (run && run.id !== previous?.run?.id)
    return isAtResponse ? { view: 'body' } : { step: 'factor', view: 'body', side: 'dashboards' };
  if (
    !run &&
    factorization &&
    !factorization.isOutOfDate &&
    factorization.id !== previous?.factorization?.id
  ) {
    return isAtResponse ? { view: 'field' } : { step: 'solve', view: 'field', side: 'results' };
  }
  if (body?.id !== previous?.body?.id && body?.name === previous?.body?.name)
    return { view: 'body' };
  if (body?.id !== previous?.body?.id) return { step: 'body', view: 'body', side: 'results' };
  return undefined;
}

/** Brings forward the panels that matter as the work moves on. */
export function followWork(): void {
  onStateChange((state, previous) => {
    const layout = layoutAfter(state, previous);
    const hasRun = !!previous?.run && !state.run;
    if (hasRun) isAtResponse = false;
    if (hasRun && layout?.step === 'solve') showLivePattern();
    if (!layout) return;
    useLayout.setState({ ...layout, marker: undefined });
    clearStaleFailures();
  });
}
