import { create } from 'zustand';
import { formatNumber } from '../../main/contract/format.js';
import type { Bounds, LocalRefinement, Vector } from '../../main/contract/state.js';
import { inMetres, lengthText, pointText } from '../../main/contract/values.js';
import { appState, useAppState } from '../store/app-state.js';
import { useLayout } from '../store/layout.js';

/** A local refinement as it is being typed or picked. */
export interface Draft {
  bodyId: number;
  /** Absent for a ball. */
  region?: string;
  centre: string;
  radius: string;
  times: number;
}

const useStore = create<{ draft?: Draft }>(() => ({}));

/** Only while its form is in sight, and its body is the present one. */
export function useDraft(): Draft | undefined {
  const draft = useStore((store) => store.draft);
  const bodyId = useAppState(({ body }) => body?.id);
  const isShown = useLayout(({ step }) => step === 'body');
  return isShown && draft?.bodyId === bodyId ? draft : undefined;
}

function lengthOf({ min, max }: Bounds): number {
  return Math.max(...max.map((high, axis) => high - min[axis]));
}

export function openDraft(): void {
  const { body } = appState();
  if (!body) return;
  const radius = formatNumber(lengthOf(body.report.bounds) / 10, 2);
  useStore.setState({ draft: { bodyId: body.id, centre: '', radius, times: 1 } });
}

export function editDraft(change: Partial<Draft>): void {
  useStore.setState(({ draft }) => ({ draft: draft && { ...draft, ...change } }));
}

export function closeDraft(): void {
  useStore.setState({ draft: undefined });
}

/** Rounds to a thousandth of the body or finer, wherever the body lies. */
export function roundedOnBody(point: Vector): string {
  const { body } = appState();
  const size = body ? lengthOf(body.report.bounds) : 1;
  const decimals = Math.max(Math.ceil(3 - Math.log10(size)), 0);
  return point.map((value) => Number(value.toFixed(decimals))).join(', ');
}

/** Undefined while a field is empty or refused. */
export function refinementOf(draft: Draft): LocalRefinement | undefined {
  const { region, times } = draft;
  if (region !== undefined) return { region, times };
  const centre = pointText.safeParse(draft.centre).data;
  const radius = lengthText.safeParse(draft.radius).data;
  return centre && radius && { centre, radius: inMetres(radius, 'm'), times };
}
