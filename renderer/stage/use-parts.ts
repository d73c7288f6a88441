import { useMemo, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { DisplayMesh } from '../../main/contract/requests.js';
import type { Vector } from '../../main/contract/state.js';
import { useChosenPart } from '../parts/chosen-part.js';
import { movedPoint, placementAfter, type Motion } from '../parts/motion.js';
import { centreOf, withHidden, withMoved, type Chosen } from '../parts/part-mesh.js';
import { useAppState } from '../store/app-state.js';
import { useFailures } from '../store/failures.js';
import { changePart } from '../store/settings.js';
import type { MovablePoint } from '../view/point-handle.js';
import { useLook } from '../view/toolbar.js';
import type { Turnable } from '../view/turn-handle.js';

interface PartsView {
  drawnMesh?: DisplayMesh;
  point?: MovablePoint;
  turnable?: Turnable;
}

function useChosenRegions(names: string[] | undefined): Chosen {
  const wanted = new Set(names);
  return useAppState(
    useShallow(({ body }) => body?.report.regions.map(({ name }) => wanted.has(name)) ?? []),
  );
}

/** A part moves on screen while it is dragged, and in the body once it is let go. */
export function useParts(mesh: DisplayMesh | undefined, hasHandles: boolean): PartsView {
  const part = useChosenPart();
  const own = useAppState(({ body }) => (part === undefined ? undefined : body?.parts[part]));
  const chosen = useChosenRegions(hasHandles ? own?.regions : undefined);
  const hidden = useChosenRegions(useLook((look) => look.hidden));
  const hasFailed = useFailures(({ parts }) => parts !== undefined);
  // It stays on show after the release, until the body's new mesh comes.
  const [held, hold] = useState<{ mesh?: DisplayMesh; motion: Motion; isDragging: boolean }>();
  if (held && (held.mesh !== mesh || (hasFailed && !held.isDragging))) hold(undefined);
  const motion = held?.motion;

  const shown = useMemo(() => mesh && withHidden(mesh, hidden), [mesh, hidden]);
  const centre = useMemo(() => mesh && centreOf(mesh, chosen), [mesh, chosen]);
  const drawnMesh = useMemo(
    () => (shown && motion ? withMoved(shown, chosen, motion) : shown),
    [shown, chosen, motion],
  );
  if (part === undefined || !own || !centre) return { drawnMesh };

  const position = motion ? movedPoint(centre, motion) : centre;
  const apply = (next: Motion): void => changePart(part, (old) => placementAfter(old, next));
  const follow = (next: Motion, isDragging: boolean): void =>
    isDragging ? hold({ mesh, motion: next, isDragging }) : apply(next);
  const onRelease = (): void => {
    if (!held?.isDragging) return;
    const isMoved = !!held.motion.turn?.degrees || !!held.motion.shift?.some(Boolean);
    hold(isMoved ? { ...held, isDragging: false } : undefined);
    if (isMoved) apply(held.motion);
  };
  return {
    drawnMesh,
    point: {
      label: `Part ${own.name}`,
      kind: 'part',
      position,
      onMove(next, isDragging) {
        const shift = next.map((value, axis) => Number((value - position[axis]).toFixed(12)));
        follow({ centre, shift: shift as Vector }, isDragging);
      },
      onRelease,
    },
    turnable: {
      label: `Turn ${own.name}`,
      centre: position,
      onTurn: (turn, isDragging) => follow({ centre: position, turn }, isDragging),
      onRelease,
    },
  };
}
