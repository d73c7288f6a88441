import { useMemo, type ReactNode } from 'react';
import { geometryOf, useDisposal } from './geometry.js';

interface SegmentsProps {
  positions: Float32Array;
  /** Without them, each two positions are a segment. */
  indices?: Uint32Array;
  colour: string;
  opacity: number;
}

export function Segments({ positions, indices, colour, opacity }: SegmentsProps): ReactNode {
  const geometry = useMemo(() => geometryOf(positions, indices), [positions, indices]);
  useDisposal(geometry);
  return (
    <lineSegments geometry={geometry} frustumCulled={false}>
      <lineBasicMaterial color={colour} opacity={opacity} transparent depthWrite={false} />
    </lineSegments>
  );
}
