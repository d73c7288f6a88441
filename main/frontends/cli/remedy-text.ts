import type { Reading, Remedy } from '../../../common/input-error.js';
import { planeWords } from '../../contract/material-values.js';
import { flagOf } from './options.js';

/** A message, and the options that would mend its fault. */
export function withOption(message: string, remedy?: Remedy): string {
  if (!remedy) return message;
  const sentence = `${message}${/[.?]$/.test(message) ? '' : '.'}`;
  if (remedy.setting === 'body') return [sentence, ...adviceLines(remedy.readings)].join(' ');
  const value =
    remedy.value === undefined
      ? ''
      : ` ${remedy.setting === 'outline' ? JSON.stringify(remedy.value) : String(remedy.value).replace(' ', '')}`;
  return `${sentence} Try ${flagOf(remedy.setting)}${value}.`;
}

export function adviceLines(readings: Reading[]): string[] {
  return readings.map(
    (reading, rank) =>
      `${rank === 0 ? 'It' : 'Or it'} may be ${reading.meaning}. Try ${optionsOf(reading)}.`,
  );
}

/** As they are typed. */
export function optionsOf({ shape = {}, planes = [], baffle }: Reading): string {
  const { mirror, fillHoles, unite, thicken } = shape;
  return [
    mirror && `--mirror ${mirror.join()}`,
    fillHoles && '--fill-holes',
    unite && '--unite',
    thicken && `--thicken ${thicken}`,
    ...planes.map((plane) =>
      plane.axis === 'z' && plane.side === 'above'
        ? `--ground ${plane.offset}`
        : `--plane ${planeWords(plane)}`,
    ),
    baffle && `--baffle ${baffle.axis}=${baffle.offset}`,
  ]
    .filter(Boolean)
    .join(' ');
}
