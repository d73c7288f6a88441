import type { ReactNode } from 'react';
import type { Palette } from './colour-maps.js';
import type { CutShape } from './cut-shape.js';
import { placement, type Frame } from './frame.js';
import type { Paint } from './paint.js';
import { PaintedSurface } from './painted-surface.js';
import { Segments } from './segments.js';

export interface DrawnCut {
  shape: CutShape;
  paint: Paint;
}

export function Cut(props: DrawnCut & { frame: Frame; palette: Palette }): ReactNode {
  const { shape, paint, frame, palette } = props;
  return (
    <group {...placement(frame, shape.origin)}>
      <PaintedSurface shape={shape} paint={paint} />
      <Segments positions={shape.borders} colour={palette.wire} opacity={1} />
    </group>
  );
}
