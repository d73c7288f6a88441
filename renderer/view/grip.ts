import { useRef, type DOMAttributes } from 'react';
import { ARROW_KEYS } from './angles.js';
import type { Frame } from './frame.js';
import type { Projection } from './projection.js';

/** Takes the pixels by which the pointer has moved, to the right and up. */
type Drag<View> = (right: number, up: number, projection: View) => void;

export interface HandleProps {
  ref: (element: HTMLElement | null) => void;
  frame: Frame;
  getProjection: () => Projection | undefined;
}

interface Grip<View> {
  getProjection: () => View | undefined;
  onGrab: (projection: View) => Drag<View>;
  /** Takes steps to the right and up, which are small with Shift. */
  onArrow: (right: number, up: number, isSmall: boolean) => void;
  onRelease?: () => void;
}

/** The events of a handle: an element over the canvas, whose drags never reach the orbit. */
export function useGrip<View = Projection>({
  getProjection,
  onGrab,
  onArrow,
  onRelease,
}: Grip<View>): DOMAttributes<HTMLElement> {
  const held = useRef<{ x: number; y: number; drag: Drag<View> }>(undefined);
  return {
    onPointerDown({ button, clientX: x, clientY: y, currentTarget, pointerId }) {
      const projection = getProjection();
      if (!projection || button !== 0) return;
      held.current = { x, y, drag: onGrab(projection) };
      currentTarget.setPointerCapture(pointerId);
    },
    onPointerMove({ clientX, clientY }) {
      const projection = getProjection();
      if (projection)
        held.current?.drag(clientX - held.current.x, held.current.y - clientY, projection);
    },
    onLostPointerCapture() {
      held.current = undefined;
      onRelease?.();
    },
    onKeyDown(event) {
      const arrow = ARROW_KEYS[event.key];
      if (!arrow) return;
      event.preventDefault();
      onArrow(...arrow, event.shiftKey);
    },
  };
}
