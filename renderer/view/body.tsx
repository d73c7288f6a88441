import { useMemo, type ReactNode } from 'react';
import type { DisplayMesh } from '../../main/contract/requests.js';
import type { Palette } from './colour-maps.js';
import { placement, type Frame } from './frame.js';
import { plainPaint, type Paint } from './paint.js';
import { PaintedSurface } from './painted-surface.js';
import { Segments } from './segments.js';

interface BodyProps {
  mesh: DisplayMesh;
  frame: Frame;
  paint: Paint | undefined;
  palette: Palette;
  isTranslucent: boolean;
  hasWireframe: boolean;
}

export function Body(props: BodyProps): ReactNode {
  const { mesh, frame, paint, palette, isTranslucent, hasWireframe } = props;
  const plain = useMemo(() => plainPaint(palette.body), [palette]);
  return (
    <group {...placement(frame, mesh.origin)}>
      <PaintedSurface shape={mesh} paint={paint ?? plain} opacity={isTranslucent ? 0.16 : 1} />
      {hasWireframe && (
        <Segments
          positions={mesh.positions}
          indices={mesh.edges}
          colour={isTranslucent ? palette.guide : palette.wire}
          opacity={0.45}
        />
      )}
    </group>
  );
}
