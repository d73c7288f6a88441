import { useMemo } from 'react';
import {
  normalOf,
  offsetOf,
  useSliceField,
  useSliceLook,
  useSlicePlacement,
} from '../solve/live-slice.js';
import { useAppState } from '../store/app-state.js';
import { shownIn, useConvention } from '../store/convention.js';
import { fieldPaint } from '../view/paint.js';
import type { SliceView } from '../view/viewport.js';

const TITLES = { total: 'Total pressure', scattered: 'Scattered pressure' };

/** Leaves out the highest hundredth, since the pressure at a point source has no bound. */
function usualPeak(values: Float32Array): number | undefined {
  const sizes = new Float32Array(values.length / 2)
    .map((_, at) => Math.hypot(values[2 * at], values[2 * at + 1]))
    .sort();
  const peak = sizes[Math.floor(0.99 * sizes.length)];
  return peak > 0 ? peak : undefined;
}

export function useSlice(): SliceView {
  const placement = useSlicePlacement();
  const offset = useAppState(({ body }) => offsetOf(placement, body?.report.bounds));
  const { quantity, display } = useSliceLook();
  const grid = useSliceField(({ field }) => field);
  const convention = useConvention();
  const field = useMemo(() => {
    if (!grid) return undefined;
    const isAnimated = display === 'wave';
    // The wave travels the same way in either convention.
    const values = isAnimated ? grid[quantity] : shownIn(convention, grid[quantity]);
    const part = isAnimated ? 'real' : display;
    const paint = fieldPaint(values, TITLES[quantity], part, grid.reference, usualPeak(values));
    return { grid, paint, isAnimated };
  }, [grid, quantity, display, convention]);
  return {
    plane: { normal: normalOf(placement), offset },
    turning:
      placement.plane === 'free'
        ? {
            normal: placement.normal,
            onTurn: (normal) => useSlicePlacement.setState({ normal, offset: undefined }),
          }
        : undefined,
    onMove: (next, isDragging) => useSlicePlacement.setState({ offset: next, isDragging }),
    field,
  };
}
