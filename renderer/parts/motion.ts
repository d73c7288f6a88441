// What a handle does to a part, and the placement that results.
import { turned, type Placement, type Turn } from '../../main/contract/placement.js';
import type { Vector } from '../../main/contract/state.js';

/** A turn about `centre`, and then a shift. Both are in metres. */
export interface Motion {
  centre: Vector;
  turn?: Turn;
  shift?: Vector;
}

export function movedPoint(point: Vector, { centre, turn, shift = [0, 0, 0] }: Motion): Vector {
  const arm = point.map((value, axis) => value - centre[axis]) as Vector;
  return turned(arm, turn && [turn]).map(
    (value, axis) => value + centre[axis] + shift[axis],
  ) as Vector;
}

/** To the picometre, which drops the noise of the sums. */
function rounded(vector: Vector): Vector {
  return vector.map((value) => Number(value.toFixed(12)) + 0) as Vector;
}

function withTurn(turns: Turn[], { axis, degrees }: Turn): Turn[] {
  const last = turns.at(-1);
  const all =
    last?.axis === axis
      ? turns.with(-1, { axis, degrees: (last.degrees + degrees) % 360 })
      : [...turns, { axis, degrees }];
  return all.filter((turn) => turn.degrees !== 0);
}

/** A placement turns about the origin, so a turn about any other point changes its move too. */
export function placementAfter(
  { rotate = [], move, copies }: Placement,
  motion: Motion,
): Placement {
  const { turn } = motion;
  const turns = turn ? withTurn(rotate, turn) : rotate;
  const moved = rounded(movedPoint(move ?? [0, 0, 0], motion));
  return {
    rotate: turns.length > 0 ? turns : undefined,
    move: moved.some(Boolean) ? moved : undefined,
    copies: copies && { ...copies, step: rounded(turned(copies.step, turn && [turn])) },
  };
}
