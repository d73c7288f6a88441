import type { ReactNode } from 'react';
import { AXES, type Turn } from '../../main/contract/placement.js';
import type { Vector } from '../../main/contract/state.js';
import { useGrip, type HandleProps } from './grip.js';
import { cutNormal } from './painted-surface.js';
import type { Projection } from './projection.js';

/** Something that turns about `centre`, in metres. */
export interface Turnable {
  label: string;
  centre: Vector;
  /** A drag gives its whole turn so far. */
  onTurn: (turn: Turn, isDragging: boolean) => void;
  onRelease: () => void;
}

/** In pixels, to the right of the centre. */
export const TURN_ARM = 56;
/** In degrees. */
const [DRAG_STEP, KEY_STEP, SMALL_KEY_STEP] = [5, 15, 1];

/** About the axis that points most nearly at the viewer, anticlockwise as the viewer sees it. */
function turnOnScreen({ camera }: Projection, degrees: number): Turn {
  const toViewer = cutNormal(camera).toArray();
  const axis = toViewer.findIndex(Boolean);
  return { axis: AXES[axis], degrees: toViewer[axis] * degrees };
}

export function TurnHandle(props: Turnable & HandleProps): ReactNode {
  const { ref, label, onTurn, onRelease, getProjection } = props;
  const grip = useGrip({
    getProjection,
    onGrab: () => (right, up, projection) => {
      const degrees = (Math.atan2(up, TURN_ARM + right) * 180) / Math.PI;
      onTurn(turnOnScreen(projection, DRAG_STEP * Math.round(degrees / DRAG_STEP)), true);
    },
    onArrow(right, up, isSmall) {
      const [projection, step] = [getProjection(), isSmall ? SMALL_KEY_STEP : KEY_STEP];
      if (projection) onTurn(turnOnScreen(projection, step * (up - right)), false);
    },
    onRelease,
  });
  return (
    <button
      ref={ref}
      type="button"
      className="viewport-source viewport-point part viewport-turn"
      aria-label={`${label} handle`}
      title="Turns about the axis that faces you. Drag it round the ring, or use the arrow keys (Shift for small steps)"
      {...grip}
    />
  );
}
