import { useRef, type KeyboardEvent, type PointerEvent, type ReactNode, type Ref } from 'react';
import { Vector3 } from 'three';
import type { Direction } from '../../main/contract/directions.js';
import { ARROW_KEYS, directionSeenAt, turned, vectorToward } from './angles.js';
import { toPixels, toViewAxes, type Projection } from './projection.js';
import { SOURCE_RADIUS } from './source-arrow.js';

interface SourceHandleProps {
  ref: Ref<HTMLDivElement>;
  label: string;
  source: Direction;
  onChange: (source: Direction) => void;
  getProjection: () => Projection | undefined;
}

/** An element over the canvas: it takes the focus, and its drags never reach the orbit. */
export function SourceHandle({
  ref,
  label,
  source,
  onChange,
  getProjection,
}: SourceHandleProps): ReactNode {
  /** The body's centre, as the pointer would be there had it gripped the handle's middle. */
  const drag = useRef<{ x: number; y: number; isNearSide: boolean }>(undefined);

  const move = (next: Direction): void => {
    if (next.azimuth !== source.azimuth || next.elevation !== source.elevation) onChange(next);
  };
  const onPointerDown = (event: PointerEvent): void => {
    const projection = getProjection();
    if (!projection || event.button !== 0) return;
    const point = vectorToward(source, SOURCE_RADIUS);
    const handle = toPixels(projection, point);
    const centre = toPixels(projection, new Vector3());
    drag.current = {
      x: event.clientX - handle.x + centre.x,
      y: event.clientY - handle.y + centre.y,
      isNearSide: toViewAxes(projection, point).z > -0.05,
    };
    event.currentTarget.setPointerCapture(event.pointerId);
  };
  const onPointerMove = ({ clientX, clientY }: PointerEvent): void => {
    const camera = getProjection()?.camera;
    if (!camera || !drag.current) return;
    const { x, y, isNearSide } = drag.current;
    const radius = SOURCE_RADIUS * camera.zoom;
    const [right, up] = [(clientX - x) / radius, (y - clientY) / radius];
    move(turned(directionSeenAt(right, up, isNearSide, camera.quaternion)));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const arrow = ARROW_KEYS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const step = event.shiftKey ? 1 : 5;
    move(turned(source, step * arrow[0], step * arrow[1]));
  };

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
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      onLostPointerCapture={() => (drag.current = undefined)}
      onKeyDown={onKeyDown}
    />
  );
}

export function placeSourceHandle(
  element: HTMLElement,
  projection: Projection,
  source: Direction,
): void {
  const { x, y } = toPixels(projection, vectorToward(source, SOURCE_RADIUS));
  element.style.transform = `translate(${x}px, ${y}px)`;
}
