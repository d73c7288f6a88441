import { create } from 'zustand';
import { useAppState } from '../store/app-state.js';
import { useLayout } from '../store/layout.js';

const useChosenName = create<{ name?: string }>(() => ({}));

export function choosePart(name: string | undefined): void {
  useChosenName.setState({ name });
  if (name !== undefined) useLayout.setState({ view: 'body' });
}

/** The place among the parts of the one that has its fields and its handles on show. */
export function useChosenPart(): number | undefined {
  const { name } = useChosenName();
  const isOpen = useLayout(({ step }) => step === 'body');
  const part = useAppState(({ body }) => body?.parts.findIndex((own) => own.name === name) ?? -1);
  return isOpen && part >= 0 ? part : undefined;
}
