import { Line } from '@react-three/drei';
import { useMemo, type ReactNode } from 'react';
import { Color, Vector3 } from 'three';
import type { Palette } from './colour-maps.js';
import { CUT_FLOOR, type LobeShape } from './lobe-shape.js';
import { PaintedSurface } from './painted-surface.js';
import { Segments } from './segments.js';

const MOST_SPOKES = 180;

interface LobesProps {
  shape: LobeShape;
  palette: Palette;
}

export function Lobes({ shape, palette }: LobesProps): ReactNode {
  if (shape.isCut) return <Cut shape={shape} palette={palette} />;
  return <PaintedSurface shape={shape} paint={shape.paint} />;
}

/** Spokes from the foot of the scale show the plane and the height of the curve. */
function Cut({ shape, palette }: LobesProps): ReactNode {
  const { points, colours, spokes } = useMemo(() => {
    const { fractions, positions, paint } = shape;
    const points = fractions.map((_, vertex) => new Vector3().fromArray(positions, 3 * vertex));
    const stride = Math.ceil(points.length / MOST_SPOKES);
    const ends = points
      .filter((_, vertex) => vertex % stride === 0)
      .flatMap((point) => [...point.clone().setLength(CUT_FLOOR), ...point]);
    const colours = fractions.map(
      (fraction) => new Color(paint.colours[Math.round(fraction * (paint.colours.length - 1))]),
    );
    return { points, colours, spokes: Float32Array.from(ends) };
  }, [shape]);
  return (
    <>
      <Segments positions={spokes} colour={palette.guide} opacity={0.55} />
      {points.length > 1 && <Line points={points} vertexColors={colours} lineWidth={3} />}
    </>
  );
}
