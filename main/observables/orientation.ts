// The front, the side and the top of a source, from which the angles of its directivity count.
import { InputError } from '../../common/input-error.js';
import type { Body } from '../../geometry/mesh.js';
import { AXES } from '../../geometry/planes/half-space.js';
import { add, cross, length, normalize, scale, type Vector } from '../../geometry/vector.js';
import { wallsOf, wallText, wallToward } from '../../solver/layout/arrangement.js';
import type { LayoutSettings } from '../../solver/layout/layout.js';
import { directionOfVector, unitVector, type Direction } from '../contract/directions.js';
import { formatNumber } from '../contract/format.js';
import { isOriented, type Oriented, type Question } from '../contract/question.js';
import { facingOf } from './facing.js';
import { hasCoil } from '../contract/drivers.js';
import { conesOf } from './drivers/cones.js';

interface Model {
  body: Body;
  settings: LayoutSettings;
}
type Asking = Question & { result: Oriented };

/** Unit vectors that stand for +x, +y and +z. */
export interface Orientation {
  front: Vector;
  side: Vector;
  top: Vector;
  /** Where the front came from, as the end of a sentence. */
  reason: string;
}

const along = (name: (typeof AXES)[number]): Vector =>
  AXES.map((each) => Number(each === name)) as Vector;

export function axisOf({ body, settings }: Model, question: Asking): [Direction, reason: string] {
  const { excitation, result } = question;
  if (result.axis) return [result.axis, 'as given'];
  if (excitation.kind === 'drivers') {
    const cones = conesOf({ body, settings }, excitation.drivers);
    const [{ facing }] = cones
      .filter((_, at) => hasCoil(excitation.drivers[at]))
      .sort((a, b) => Math.abs(a.area) - Math.abs(b.area));
    const way = wallsOf(settings).reduce(
      (each, { axis, sign }) => each.with(axis, sign * Math.abs(each[axis])) as Vector,
      facing,
    );
    return [directionOfVector(way), 'the way that the smallest driver faces'];
  }
  const facing = facingOf(body, settings, question);
  const wall = facing && wallToward(wallsOf(settings), facing);
  if (wall)
    throw new InputError(
      `The driven regions face ${wallText(wall)}. Give the axis, as an azimuth and an elevation.`,
    );
  if (facing) return [directionOfVector(facing), 'the way that the driven regions face'];
  if (settings.baffle)
    return [directionOfVector(along(settings.baffle.axis)), 'the way that the baffle faces'];
  if (excitation.kind !== 'vibration')
    return [{ azimuth: 0, elevation: 0 }, 'since point sources face no way of their own'];
  throw new InputError(
    'The driven regions face no one way. Give the axis, as an azimuth and an elevation such as 0,0 for +x.',
  );
}

const known = new WeakMap<Asking, { body: Body; surroundings: string; found: Orientation }>();

/** The same at every frequency. */
export function orientationOf(model: Model, question: Asking): Orientation {
  const surroundings = JSON.stringify(wallsOf(model.settings));
  const kept = known.get(question);
  if (kept?.body === model.body && kept.surroundings === surroundings) return kept.found;
  const [axis, reason] = axisOf(model, question);
  const { up } = question.result;
  const front = unitVector(axis);
  const across = up
    ? cross(along(up), front)
    : unitVector({ azimuth: axis.azimuth + 90, elevation: 0 });
  if (length(across) < 1e-6)
    throw new InputError(`The axis is ${wayText(front)}, ${reason}, so ${up ?? ''} cannot be up.`);
  const side = normalize(across);
  const found = { front, side, top: cross(front, side), reason };
  known.set(question, { body: model.body, surroundings, found });
  return found;
}

/** The direction at these angles from the front. */
export function toward({ front, side, top }: Orientation, angles: Direction): Vector {
  const [x, y, z] = unitVector(angles);
  return add(add(scale(front, x), scale(side, y)), scale(top, z));
}

function wayText(way: Vector): string {
  const axis = way.findIndex((part) => Math.abs(part) > 1 - 1e-12);
  if (axis >= 0) return `${way[axis] > 0 ? '+' : '-'}${AXES[axis]}`;
  const { azimuth, elevation } = directionOfVector(way);
  const text = (angle: number): string => formatNumber(Number(angle.toFixed(2)), 5);
  return `at azimuth ${text(azimuth)}°, elevation ${text(elevation)}°`;
}

/** For the log. Refuses a question that has no axis. */
export function axisNotes(study: Model & { questions: Question[] }): string[] {
  const notes = study.questions.filter(isOriented).map((question) => {
    const { front, top, reason } = orientationOf(study, question);
    const isUnsure = !question.result.up && Math.abs(top[2]) < 1e-6;
    const advice = isUnsure ? ' If it is not, say which way is up.' : '';
    return `The axis is ${wayText(front)}, ${reason}. The top is ${wayText(top)}.${advice}`;
  });
  return [...new Set(notes)];
}
