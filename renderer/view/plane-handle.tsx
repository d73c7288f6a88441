import type { ReactNode } from 'react';
import { Vector3 } from 'three';
import { formatNumber } from '../../main/contract/format.js';
import type { Frame } from './frame.js';
import { useGrip, type HandleProps } from './grip.js';
import { toViewAxes } from './projection.js';
import type { Vector } from '../../main/contract/state.js';

/** `offset` is in metres from the origin, along the unit `normal`. */
export interface MovablePlane {
  normal: Vector;
  offset: number;
}

export interface SlidingPlane {
  label: string;
  plane: MovablePlane;
  onMove: (offset: number, isDragging: boolean) => void;
}

/** In body radii. */
const REACH = 3;
const GRIP_DISTANCE = 1.25;

/** Slides a plane along its normal. */
export function PlaneHandle(props: SlidingPlane & HandleProps): ReactNode {
  const { ref, label, plane, frame, onMove, getProjection } = props;
  const [low, high] = [-REACH, REACH].map(
    (end) => new Vector3(...frame.centre).dot(new Vector3(...plane.normal)) + end * frame.radius,
  );
  const quantum = 10 ** Math.floor(Math.log10(frame.radius / 100));

  const move = (offset: number, isDragging: boolean): void => {
    const steps = Math.round(Math.min(Math.max(offset, low), high) / quantum);
    onMove(Number((steps * quantum).toPrecision(12)), isDragging);
  };
  const grip = useGrip({
    getProjection,
    onGrab: () => (right, up, projection) => {
      const { x, y } = toViewAxes(projection, new Vector3(...plane.normal));
      // Seen end on, the normal has no direction on the screen, so up stands for it.
      const pixels = Math.hypot(x, y) < 0.2 ? up : (right * x + up * y) / (x * x + y * y);
      move(plane.offset + (pixels / projection.camera.zoom) * frame.radius, true);
    },
    onArrow: (right, up, isSmall) =>
      move(plane.offset + (right + up) * frame.radius * (isSmall ? 0.01 : 0.1), false),
    onRelease: () => onMove(plane.offset, false),
  });

  return (
    <div
      ref={ref}
      className="viewport-source viewport-slice"
      role="slider"
      tabIndex={0}
      aria-label={label}
      aria-valuemin={low}
      aria-valuemax={high}
      aria-valuenow={plane.offset}
      aria-valuetext={`${formatNumber(plane.offset)} m`}
      title="Drag it, or use the arrow keys (Shift for small steps)"
      {...grip}
    />
  );
}

/** In the plane and beside the body, on the side away from the first source direction, +x. */
export function planeGrip({ normal, offset }: MovablePlane, { centre, radius }: Frame): Vector3 {
  const across = new Vector3(...normal);
  return new Vector3()
    .setComponent(Math.abs(normal[0]) > 0.7 ? 1 : 0, -1)
    .projectOnPlane(across)
    .setLength(GRIP_DISTANCE)
    .addScaledVector(across, (offset - across.dot(new Vector3(...centre))) / radius);
}
