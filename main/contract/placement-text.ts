import { copiesSchema, turnSchema, type Turn } from './placement.js';
import { Malformed, parseAngle, parseNumber } from './quantities.js';
import { accepted, pointText, textSchema } from './values.js';

/** `z=90`, or several turns with commas between them. */
export const turnsText = textSchema((text): Turn[] =>
  text.split(/[,;]\s*(?=[xyz]\s*=)/i).map((each) => {
    const [, axis, angle] = /^\s*([xyz])\s*=(.*)$/is.exec(each) ?? [];
    if (!axis) throw new Malformed('Write a turn as AXIS=DEGREES, such as z=90.');
    return accepted(turnSchema, { axis: axis.toLowerCase(), degrees: parseAngle(angle) });
  }),
);

/** `N:X,Y,Z`. */
export const copiesText = textSchema((text) => {
  const [, count, step] = /^([^:]*):(.*)$/s.exec(text) ?? [];
  if (!step)
    throw new Malformed(
      'Write copies as N:X,Y,Z: how many in all, and the step from each to the next.',
    );
  return accepted(copiesSchema, { count: parseNumber(count), step: accepted(pointText, step) });
});
