import { useMemo } from 'react';
import { AXES } from '../../main/contract/placement.js';
import type { Vector } from '../../main/contract/state.js';
import { fluidLegend } from '../spaces/fluid-legend.js';
import { cutPlane, useCut, useCutPlace } from '../spaces/live-cut.js';
import { useSpaceList } from '../spaces/space-list.js';
import { useAppState } from '../store/app-state.js';
import { cutShape } from '../view/cut-shape.js';
import type { DrawnCut } from '../view/cut.js';
import { categoryPaint } from '../view/paint.js';
import type { SlidingPlane } from '../view/plane-handle.js';

export function useSpaceCut(): { drawn?: DrawnCut; handle: SlidingPlane } | undefined {
  const [{ spaces }, { cut }, place] = [useSpaceList(), useCut(), useCutPlace()];
  const bounds = useAppState(({ body }) => body?.report.bounds);
  const drawn = useMemo(() => {
    if (!cut) return undefined;
    const { entries, entryOfSpace } = fluidLegend(spaces);
    const shape = cutShape(cut, cut.axis, entryOfSpace);
    const runs = { regions: shape.entries, verticesPerOwner: 4 };
    return { shape, paint: categoryPaint(runs, 'Spaces', entries, (run) => shape.entries[run]) };
  }, [cut, spaces]);
  if (!bounds) return undefined;
  const { axis, offset } = cutPlane(place, bounds);
  return {
    drawn,
    handle: {
      label: 'Cut handle',
      plane: { normal: AXES.map((each) => Number(each === axis)) as Vector, offset },
      onMove: (next) => useCutPlace.setState({ axis, offset: next }),
    },
  };
}
