import { useRef, type KeyboardEvent, type PointerEvent, type ReactNode, type Ref } from 'react';
import { Vector3 } from 'three';
import type { Vector } from '../../main/contract/state.js';
import { vectorReading } from '../../main/contract/study-facts.js';
import { ARROW_KEYS } from './angles.js';
import { toScene, type Frame } from './frame.js';
import { toPixels, type Projection } from './projection.js';

/** A source or a microphone. Its position is in metres. */
export interface MovablePoint {
  label: string;
  isSource: boolean;
  position: Vector;
  onMove: (position: Vector) => void;
}

interface PointHandleProps extends MovablePoint {
  ref: Ref<HTMLButtonElement>;
  frame: Frame;
  getProjection: () => Projection | undefined;
}

/** Moves a point in the plane of the screen. Turn the view to move it in depth. */
export function PointHandle({
  ref,
  label,
  isSource,
  position,
  onMove,
  frame,
  getProjection,
}: PointHandleProps): ReactNode {
  const drag = useRef<{ x: number; y: number; start: Vector }>(undefined);
  const quantum = 10 ** Math.floor(Math.log10(frame.radius / 100));
  /** The shift is in body radii. */
  const move = (start: Vector, right: number, up: number): void => {
    const camera = getProjection()?.camera;
    if (!camera) return;
    const shift = new Vector3(right, up, 0)
      .applyQuaternion(camera.quaternion)
      .multiplyScalar(frame.radius)
      .toArray();
    onMove(
      start.map((part, axis) =>
        Number((part + quantum * Math.round(shift[axis] / quantum)).toPrecision(12)),
      ) as Vector,
    );
  };
  const onPointerDown = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    drag.current = { x: event.clientX, y: event.clientY, start: position };
    event.currentTarget.setPointerCapture(event.pointerId);
  };
  const onPointerMove = ({ clientX, clientY }: PointerEvent): void => {
    const zoom = getProjection()?.camera.zoom;
    if (zoom && drag.current)
      move(
        drag.current.start,
        (clientX - drag.current.x) / zoom,
        (drag.current.y - clientY) / zoom,
      );
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const arrow = ARROW_KEYS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const step = event.shiftKey ? 0.01 : 0.1;
    move(position, step * arrow[0], step * arrow[1]);
  };
  return (
    <button
      ref={ref}
      type="button"
      className={`viewport-source viewport-point ${isSource ? '' : 'microphone'}`}
      aria-label={`${label} handle`}
      title={`${label} at ${vectorReading(position)} m. Drag it, or use the arrow keys (Shift for small steps)`}
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      onLostPointerCapture={() => (drag.current = undefined)}
      onKeyDown={onKeyDown}
    />
  );
}

export function placePointHandle(
  element: HTMLElement,
  projection: Projection,
  position: Vector,
  frame: Frame,
): void {
  const { x, y } = toPixels(projection, new Vector3(...toScene(frame, position)));
  element.style.transform = `translate(${x}px, ${y}px)`;
}
