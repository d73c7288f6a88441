import { useFrame, useThree } from '@react-three/fiber';
import { useLayoutEffect } from 'react';
import type { Projection } from './projection.js';

/** Keeps what lies over the canvas in step with the camera. A new `draw` asks for a frame. */
export function EachFrame({ draw }: { draw: (projection: Projection) => void }): null {
  const invalidate = useThree((state) => state.invalidate);
  useLayoutEffect(() => invalidate(), [draw, invalidate]);
  useFrame((state) => {
    state.camera.updateMatrixWorld();
    draw(state);
  });
  return null;
}
