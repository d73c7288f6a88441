import { useMemo, type ReactNode } from 'react';
import type { Vector } from '../../main/contract/state.js';
import type { Palette } from './colour-maps.js';
import { placement, type Frame } from './frame.js';
import { geometryOf, useDisposal } from './geometry.js';
import type { Legend } from './paint.js';
import { Segments } from './segments.js';
import type { TreeShapes } from './tree-shapes.js';

interface OctreeProps {
  shapes: TreeShapes;
  origin: Vector;
  frame: Frame;
  palette: Palette;
}

export function Octree({ shapes, origin, frame, palette }: OctreeProps): ReactNode {
  const skeleton = useMemo(() => geometryOf(shapes.skeleton), [shapes]);
  useDisposal(skeleton);
  return (
    <group {...placement(frame, origin)}>
      <Segments positions={shapes.waiting} colour={palette.boxWaiting} opacity={0.6} />
      <Segments positions={shapes.done} colour={palette.boxDone} opacity={0.8} />
      <points geometry={skeleton} frustumCulled={false}>
        <pointsMaterial
          color={palette.skeleton}
          size={shapes.skeleton.length > 3 * 20_000 ? 1.2 : 2.2}
          sizeAttenuation={false}
        />
      </points>
    </group>
  );
}

export function treeLegend({ level }: TreeShapes, palette: Palette): Legend {
  const points = { colour: palette.skeleton, label: 'Points left' };
  if (level === undefined) return { title: 'Octree root', entries: [points] };
  return {
    title: `Octree level ${level}`,
    entries: [
      { colour: palette.boxWaiting, label: 'Box waiting' },
      { colour: palette.boxDone, label: 'Box done' },
      points,
    ],
  };
}
