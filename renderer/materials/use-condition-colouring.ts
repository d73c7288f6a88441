import { useMemo } from 'react';
import type { DisplayMesh } from '../../main/contract/requests.js';
import { useAppState } from '../store/app-state.js';
import { useLayout } from '../store/layout.js';
import type { Colouring } from '../view/paint.js';
import { conditionLegend } from './conditions.js';
import { usePainting } from './painting.js';

const CHOSEN = { colour: '#e0409a', label: 'Chosen faces' };

/** For the body's own mesh, while the Physics step is open. */
export function useConditionColouring(
  mesh: DisplayMesh | undefined,
  names: string[],
): Colouring | undefined {
  const isShown = useLayout(({ step }) => step === 'physics');
  const settings = useAppState((state) => state.settings);
  const chosen = usePainting()?.chosen;
  return useMemo(() => {
    if (!mesh || !isShown) return undefined;
    const { entries, entryOfRegion } = conditionLegend(settings, names);
    return {
      kind: 'conditions',
      entries: chosen ? [...entries, CHOSEN] : entries,
      entryOfOwner: mesh.regions.map((region, owner) =>
        chosen?.[owner] ? entries.length : entryOfRegion[region],
      ),
    };
  }, [mesh, names, isShown, settings, chosen]);
}
