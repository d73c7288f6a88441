import type { ReactNode } from 'react';
import { Vector3 } from 'three';
import type { Vector } from '../../main/contract/state.js';
import { vectorReading } from '../../main/contract/study-facts.js';
import { useGrip, type HandleProps } from './grip.js';

/** A source, a microphone or the middle of a part. Its position is in metres. */
export interface MovablePoint {
  label: string;
  kind: 'source' | 'microphone' | 'part';
  position: Vector;
  onMove: (position: Vector, isDragging: boolean) => void;
  onRelease?: () => void;
}

/** Moves a point in the plane of the screen. Turn the view to move it in depth. */
export function PointHandle({
  ref,
  label,
  kind,
  position,
  onMove,
  onRelease,
  frame,
  getProjection,
}: MovablePoint & HandleProps): ReactNode {
  const quantum = 10 ** Math.floor(Math.log10(frame.radius / 100));
  /** The shift is in body radii. */
  const move = (right: number, up: number, isDragging: boolean): void => {
    const camera = getProjection()?.camera;
    if (!camera) return;
    const shift = new Vector3(right, up, 0)
      .applyQuaternion(camera.quaternion)
      .multiplyScalar(frame.radius)
      .toArray();
    onMove(
      position.map((part, axis) =>
        Number((part + quantum * Math.round(shift[axis] / quantum)).toPrecision(12)),
      ) as Vector,
      isDragging,
    );
  };
  const grip = useGrip({
    getProjection,
    onGrab:
      () =>
      (right, up, { camera }) =>
        move(right / camera.zoom, up / camera.zoom, true),
    onArrow(right, up, isSmall) {
      const step = isSmall ? 0.01 : 0.1;
      move(step * right, step * up, false);
    },
    onRelease,
  });
  return (
    <button
      ref={ref}
      type="button"
      className={`viewport-source viewport-point ${kind}`}
      aria-label={`${label} handle`}
      title={`${label} at ${vectorReading(position)} m. Drag it, or use the arrow keys (Shift for small steps)`}
      {...grip}
    />
  );
}
