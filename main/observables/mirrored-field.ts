import type { Body } from '../../geometry/mesh.js';
import { AXES } from '../../geometry/planes/half-space.js';
import { boundsOf, distance } from '../../geometry/vector.js';
import type { VelocityField } from '../contract/velocity-field.js';

/** Of the body's size. A point this near to a mirror lies in it. */
const IN_PLANE = 1e-4;

interface Whole {
  field: VelocityField;
  /** The axes that it was mirrored in. */
  mirrored: number[];
}

const known = new WeakMap<VelocityField, Whole & { body: Body }>();

/** A field that lies on one side of a mirror of the body is that of a part, and moves its images alike. */
export function onWholeBody(body: Body, given: VelocityField): Whole {
  const kept = known.get(given);
  if (kept?.body === body) return kept;
  const { mirrors = [], bounds } = body.report;
  const margin = IN_PLANE * distance(bounds.min, bounds.max);
  const { min, max } = boundsOf(given.points);
  const mirrored = mirrors
    .map((name) => AXES.indexOf(name))
    .filter((axis) => min[axis] > -margin || max[axis] < margin);
  const whole = {
    body,
    mirrored,
    field: mirrored.reduce((field, axis) => withImage(field, axis, margin), given),
  };
  known.set(given, whole);
  return whole;
}

function withImage(field: VelocityField, axis: number, margin: number): VelocityField {
  const count = field.points.length / 3;
  const own = Array.from({ length: count }, (_, point) => point);
  const origins = [
    ...own,
    ...own.filter((point) => Math.abs(field.points[3 * point + axis]) > margin),
  ];
  /** `flips` says which of a point's `width` numbers change their sign in the image. */
  const copied = (
    values: Float64Array,
    width: number,
    flips: (part: number) => boolean,
  ): Float64Array =>
    new Float64Array((values.length / count) * origins.length).map((_, at) => {
      const [row, part] = [Math.floor(at / width), at % width];
      const [step, point] = [Math.floor(row / origins.length), row % origins.length];
      return (
        (point >= count && flips(part) ? -1 : 1) *
        values[width * (step * count + origins[point]) + part]
      );
    });
  return {
    ...field,
    points: copied(field.points, 3, (part) => part === axis),
    values: copied(
      field.values,
      2 * field.components,
      (part) => field.components === 3 && part >> 1 === axis,
    ),
  };
}
