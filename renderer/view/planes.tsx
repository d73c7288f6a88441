import { useMemo, type ReactNode } from 'react';
import { DoubleSide } from 'three';
import type { Palette } from './colour-maps.js';
import { toScene, type Frame } from './frame.js';
import { geometryOf, useDisposal } from './geometry.js';
import { Segments } from './segments.js';

/** Its offset is in metres. */
export interface DrawnPlane {
  axis: 'x' | 'y' | 'z';
  offset: number;
  kind: 'rigid' | 'soft' | 'mirror';
}

const COLOURS = { soft: '#3f8fe0', mirror: '#af7aa1' };
const TRIANGLES = Uint32Array.of(0, 1, 2, 0, 2, 3);

/** A square of an endless plane: ruled if it bounds the fluid, and a bare frame if it is a mirror. */
export function PlaneSquare({
  axis,
  offset,
  kind,
  frame,
  palette,
}: DrawnPlane & { frame: Frame; palette: Palette }): ReactNode {
  const across = 'xyz'.indexOf(axis);
  const height = toScene(frame, [offset, offset, offset])[across];
  const { face, lines } = useMemo(() => {
    const [reach, cells] = kind === 'mirror' ? [1, 1] : [1.5, 12];
    const at = (u: number, v: number): number[] =>
      [0, 1, 2].map((own) => [height, reach * u, reach * v][(own + 3 - across) % 3]);
    const steps = Array.from({ length: cells + 1 }, (_, step) => (2 * step) / cells - 1);
    return {
      face: geometryOf(
        Float32Array.from([at(-1, -1), at(1, -1), at(1, 1), at(-1, 1)].flat()),
        TRIANGLES,
      ),
      lines: Float32Array.from(
        steps.flatMap((step) => [at(step, -1), at(step, 1), at(-1, step), at(1, step)].flat()),
      ),
    };
  }, [across, height, kind]);
  useDisposal(face);
  const colour = kind === 'rigid' ? palette.guide : COLOURS[kind];
  return (
    <>
      <mesh geometry={face}>
        <meshBasicMaterial
          color={colour}
          opacity={kind === 'mirror' ? 0.08 : 0.16}
          side={DoubleSide}
          transparent
          depthWrite={false}
        />
      </mesh>
      <Segments positions={lines} colour={colour} opacity={kind === 'mirror' ? 1 : 0.45} />
    </>
  );
}
