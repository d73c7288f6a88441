import { useMemo, type ReactNode } from 'react';
import { Quaternion, Vector3 } from 'three';
import type { Direction } from '../../main/contract/directions.js';
import { vectorToward } from './angles.js';
import type { Palette } from './colour-maps.js';
import { Segments } from './segments.js';

/** In body radii. */
export const SOURCE_RADIUS = 1.55;
const TIP_RADIUS = 1.08;
const HEAD_LENGTH = 0.14;
const SHAFT_LENGTH = SOURCE_RADIUS - TIP_RADIUS - HEAD_LENGTH;
const ARC_SEGMENTS = 96;

interface SourceArrowProps {
  source: Direction;
  palette: Palette;
}

/** The incoming wave, with the horizon and the meridian that its angles are measured on. */
export function SourceArrow({ source, palette }: SourceArrowProps): ReactNode {
  const { azimuth, elevation } = source;
  const guides = useMemo(
    () =>
      Float32Array.from([
        ...arc((fraction) => ({ azimuth: 360 * fraction, elevation: 0 })),
        ...arc((fraction) => ({ azimuth, elevation: elevation * fraction })),
      ]),
    [azimuth, elevation],
  );
  const inward = new Quaternion().setFromUnitVectors(new Vector3(0, -1, 0), vectorToward(source));
  const material = <meshBasicMaterial color={palette.source} />;
  return (
    <>
      <Segments positions={guides} colour={palette.guide} opacity={0.8} />
      <group position={vectorToward(source, SOURCE_RADIUS)} quaternion={inward}>
        <mesh>
          <sphereGeometry args={[0.035, 24, 12]} />
          {material}
        </mesh>
        <mesh position-y={SHAFT_LENGTH / 2}>
          <cylinderGeometry args={[0.011, 0.011, SHAFT_LENGTH, 16]} />
          {material}
        </mesh>
        <mesh position-y={SHAFT_LENGTH + HEAD_LENGTH / 2}>
          <coneGeometry args={[0.045, HEAD_LENGTH, 24]} />
          {material}
        </mesh>
      </group>
    </>
  );
}

function arc(directionAt: (fraction: number) => Direction): number[] {
  return Array.from({ length: 2 * ARC_SEGMENTS }, (_, end) =>
    vectorToward(directionAt(Math.ceil(end / 2) / ARC_SEGMENTS), SOURCE_RADIUS).toArray(),
  ).flat();
}
