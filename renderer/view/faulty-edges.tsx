import { Line } from '@react-three/drei';
import { useMemo, type ReactNode } from 'react';

/** Drawn through the body too, so that none is hidden. */
export function FaultyEdges({ ends, colour }: { ends: Float32Array; colour: string }): ReactNode {
  const points = useMemo(() => Array.from(ends), [ends]);
  return (
    <>
      <Line
        segments
        points={points}
        color={colour}
        lineWidth={1.5}
        depthTest={false}
        transparent
        opacity={0.45}
      />
      <Line segments points={points} color={colour} lineWidth={4} />
    </>
  );
}
