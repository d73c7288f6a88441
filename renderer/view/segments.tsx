import type { ReactNode } from 'react';
import { geometryOf, useDisposable } from './geometry.js';

interface SegmentsProps {
  positions: Float32Array;
  /** Without them, each two positions are a segment. */
  indices?: Uint32Array;
  colour: string;
  opacity: number;
}

export function Segments({ positions, indices, colour, opacity }: SegmentsProps): ReactNode {
  const geometry = useDisposable(() => geometryOf(positions, indices), [positions, indices]);
  return (
    <lineSegments geometry={geometry} frustumCulled={false}>
      <lineBasicMaterial color={colour} opacity={opacity} transparent depthWrite={false} />
    </lineSegments>
  );
}
