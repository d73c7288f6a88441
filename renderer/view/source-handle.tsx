import type { ReactNode } from 'react';
import type { Direction } from '../../main/contract/directions.js';
import { directionSeenAt, turned, vectorToward } from './angles.js';
import { useGrip, type HandleProps } from './grip.js';
import { toViewAxes } from './projection.js';
import { SOURCE_RADIUS } from './source-arrow.js';

export interface MovableDirection {
  label: string;
  source: Direction;
  onChange: (source: Direction) => void;
}

export function SourceHandle({
  ref,
  label,
  source,
  onChange,
  getProjection,
}: MovableDirection & HandleProps): ReactNode {
  const grip = useGrip({
    getProjection,
    onGrab(atStart) {
      const start = toViewAxes(atStart, vectorToward(source));
      const isNearSide = start.z * SOURCE_RADIUS > -0.05;
      return (right, up, { camera }) => {
        const radius = SOURCE_RADIUS * camera.zoom;
        const [x, y] = [start.x + right / radius, start.y + up / radius];
        onChange(turned(directionSeenAt(x, y, isNearSide, camera.quaternion)));
      };
    },
    onArrow(right, up, isSmall) {
      const step = isSmall ? 1 : 5;
      onChange(turned(source, step * right, step * up));
    },
  });

  return (
    <div
      ref={ref}
      className="viewport-source"
      role="slider"
      tabIndex={0}
      aria-label={label}
      aria-valuemin={0}
      aria-valuemax={360}
      aria-valuenow={turned(source).azimuth}
      aria-valuetext={`azimuth ${source.azimuth}°, elevation ${source.elevation}°`}
      title="Drag it, or use the arrow keys (Shift for 1° steps)"
      {...grip}
    />
  );
}
