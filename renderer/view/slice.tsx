import { useMemo, type ReactNode } from 'react';
import type { SliceField } from '../../main/contract/requests.js';
import { placement, type Frame } from './frame.js';
import type { Paint } from './paint.js';
import { PaintedSurface } from './painted-surface.js';
import { sliceTriangles } from './slice-shape.js';

interface SliceProps {
  grid: SliceField;
  paint: Paint;
  isAnimated: boolean;
  frame: Frame;
}

export function Slice({ grid, paint, isAnimated, frame }: SliceProps): ReactNode {
  const shape = useMemo(
    () => ({ positions: grid.positions, triangles: sliceTriangles(grid) }),
    [grid],
  );
  return (
    <group {...placement(frame, grid.origin)}>
      <PaintedSurface shape={shape} paint={paint} turning={Number(isAnimated)} />
    </group>
  );
}
