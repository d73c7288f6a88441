import { useRef, type KeyboardEvent, type PointerEvent, type ReactNode, type Ref } from 'react';
import { Vector3 } from 'three';
import { formatNumber } from '../../main/contract/format.js';
import { ARROW_KEYS } from './angles.js';
import type { Frame } from './frame.js';
import { toPixels, toViewAxes, type Projection } from './projection.js';
import type { Vector } from '../../main/contract/state.js';

/** `offset` is in metres from the origin, along the unit `normal`. */
export interface MovablePlane {
  normal: Vector;
  offset: number;
}

interface PlaneHandleProps {
  ref: Ref<HTMLDivElement>;
  label: string;
  plane: MovablePlane;
  frame: Frame;
  onMove: (offset: number, isDragging: boolean) => void;
  getProjection: () => Projection | undefined;
}

/** In body radii. */
const REACH = 3;
const GRIP_DISTANCE = 1.25;

/** Slides a plane along its normal. */
export function PlaneHandle(props: PlaneHandleProps): ReactNode {
  const { ref, label, plane, frame, onMove, getProjection } = props;
  const drag = useRef<{ x: number; y: number; offset: number }>(undefined);
  const [low, high] = [-REACH, REACH].map(
    (end) => new Vector3(...frame.centre).dot(new Vector3(...plane.normal)) + end * frame.radius,
  );
  const quantum = 10 ** Math.floor(Math.log10(frame.radius / 100));

  const move = (offset: number, isDragging: boolean): void => {
    const steps = Math.round(Math.min(Math.max(offset, low), high) / quantum);
    onMove(Number((steps * quantum).toPrecision(12)), isDragging);
  };
  const onPointerDown = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    drag.current = { x: event.clientX, y: event.clientY, offset: plane.offset };
    event.currentTarget.setPointerCapture(event.pointerId);
  };
  const onPointerMove = ({ clientX, clientY }: PointerEvent): void => {
    const projection = getProjection();
    if (!projection || !drag.current) return;
    const { x, y } = toViewAxes(projection, new Vector3(...plane.normal));
    const [right, up] = [clientX - drag.current.x, drag.current.y - clientY];
    // Seen end on, the normal has no direction on the screen, so up stands for it.
    const pixels = Math.hypot(x, y) < 0.2 ? up : (right * x + up * y) / (x * x + y * y);
    move(drag.current.offset + (pixels / projection.camera.zoom) * frame.radius, true);
  };
  const onRelease = (): void => {
    drag.current = undefined;
    onMove(plane.offset, false);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const arrow = ARROW_KEYS[event.key];
    if (!arrow) return;
    event.preventDefault();
    move(
      plane.offset + (arrow[0] + arrow[1]) * frame.radius * (event.shiftKey ? 0.01 : 0.1),
      false,
    );
  };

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
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      onLostPointerCapture={onRelease}
      onKeyDown={onKeyDown}
    />
  );
}

/** In the plane and beside the body, on the side away from the first source direction, +x. */
export function placePlaneHandle(
  element: HTMLElement,
  projection: Projection,
  { normal, offset }: MovablePlane,
  { centre, radius }: Frame,
): void {
  const across = new Vector3(...normal);
  const point = new Vector3()
    .setComponent(Math.abs(normal[0]) > 0.7 ? 1 : 0, -1)
    .projectOnPlane(across)
    .setLength(GRIP_DISTANCE)
    .addScaledVector(across, (offset - across.dot(new Vector3(...centre))) / radius);
  const { x, y } = toPixels(projection, point);
  element.style.transform = `translate(${x}px, ${y}px)`;
}
