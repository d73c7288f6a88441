import type { Vector } from '../../main/contract/state.js';
import { pointText } from '../../main/contract/values.js';
import { useExcitation } from '../solve/excitation.js';

/** Those whose position can be read, even if they are refused: the view then shows why. */
export function usePointSources(): Vector[] | undefined {
  const { kind, pointSources, array } = useExcitation();
  if (kind !== 'pointSources') return undefined;
  return [
    ...pointSources.map(({ position }) => pointText.safeParse(position).data),
    ...(array?.sources.map(({ position }) => position) ?? []),
  ].filter((position) => position !== undefined);
}
