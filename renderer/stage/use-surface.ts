import { useMemo, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { useConditionColouring } from '../materials/use-condition-colouring.js';
import { useChosenPart } from '../parts/chosen-part.js';
import { useLiveProbe } from '../solve/live-probe.js';
import { useAppState } from '../store/app-state.js';
import { shownIn, useConvention } from '../store/convention.js';
import type { ViewMode } from '../store/layout.js';
import { useLook } from '../view/toolbar.js';
import type { ViewportProps } from '../view/viewport.js';
import { useFetchedMesh } from './use-fetched-mesh.js';

type Surface = Pick<ViewportProps, 'mesh' | 'colouring' | 'faultyEdges'>;

function useBodySurface(): Surface {
  const fetched = useFetchedMesh(
    'getBodyMesh',
    useAppState(({ body }) => body?.id),
  );
  const [last, keep] = useState(fetched);
  if (fetched && fetched !== last) keep(fetched);
  // The handles of a part would lose the focus if the mesh went between two moves.
  const mesh = useChosenPart() === undefined ? fetched : (fetched ?? last);
  const names = useAppState(
    useShallow(({ body }) => body?.report.regions.map(({ name }) => name) ?? []),
  );
  const conditions = useConditionColouring(mesh, names);
  return useMemo(
    () => ({
      mesh,
      faultyEdges: mesh?.faultyEdges,
      colouring: conditions ?? (names.length > 1 ? { kind: 'regions', names } : { kind: 'plain' }),
    }),
    [mesh, names, conditions],
  );
}

/** The last refined mesh stays until the next one comes, so that the view does not flash. */
function useRefinedSurface(mode: ViewMode): Surface | undefined {
  const isWanted = mode === 'resolution' || mode === 'order';
  const id = useAppState(({ jobForecast }) =>
    isWanted && jobForecast.status === 'ready' ? jobForecast.id : undefined,
  );
  const bodyId = useAppState(({ body }) => body?.id);
  const mesh = useFetchedMesh('getRefinedMesh', id, bodyId);
  return useMemo(() => {
    if (!mesh || !isWanted) return undefined;
    const { orders, pointsPerWavelength } = mesh;
    return {
      mesh,
      colouring:
        mode === 'order' ? { kind: 'order', orders } : { kind: 'resolution', pointsPerWavelength },
    };
  }, [mesh, mode, isWanted]);
}

function useFieldSurface(mode: ViewMode): Surface | undefined {
  const id = useAppState(({ factorization }) => (mode === 'field' ? factorization?.id : undefined));
  const mesh = useFetchedMesh('getFactoredMesh', id);
  const probe = useLiveProbe((live) => live.probe);
  const convention = useConvention();
  const showsMotion = useLook((look) => look.showsMotion);
  return useMemo(() => {
    if (!mesh || !probe) return undefined;
    const motion = showsMotion ? probe.motion : undefined;
    return {
      mesh,
      colouring: {
        kind: 'field',
        quantity: motion ? 'velocity' : probe.quantity,
        hasMotion: !!probe.motion,
        values: shownIn(convention, motion ?? probe.surface),
        isConjugate: convention !== 'physics',
        reference: probe.reference,
      },
    };
  }, [mesh, probe, convention, showsMotion]);
}

/** The body stands in until the mesh of a mode has come. */
export function useSurface(mode: ViewMode): Surface {
  const [body, refined, field] = [useBodySurface(), useRefinedSurface(mode), useFieldSurface(mode)];
  return field ?? refined ?? body;
}
