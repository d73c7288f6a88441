import type { Vector } from '../../main/contract/state.js';
import { pointText } from '../../main/contract/values.js';
import { useExcitation } from '../solve/excitation.js';

/** Those whose position can be read, even if they are refused: the view then shows why. */
export function usePointSources(): Vector[] | undefined {
  const form = useExcitation((own) => (own.kind === 'pointSources' ? own : undefined));
  if (!form) return undefined;
  const { pointSources, array } = form;
  return [
    ...pointSources.map(({ position }) => pointText.safeParse(position).data),
    ...(array?.sources.map(({ position }) => position) ?? []),
  ].filter((position) => position !== undefined);
}
