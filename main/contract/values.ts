// Schemas that turn what a user types into values, for the command line and the app alike.
import * as z from 'zod';
import type { Unit } from '../../geometry/units.js';
import type { LocalRefinement } from '../../solver/settings.js';
import type { Vector } from '../../geometry/vector.js';
import { creaseSchema, lengthSchema } from './body.js';
import { angleSchema, directionSchema, maximumDirections } from './directions.js';
import {
  accuracySchema,
  localRefinementSchema,
  mediumSchema,
  settingsSchema,
  wavenumberSchema,
} from './factorization.js';
import { METRES_PER_UNIT, UNITS } from './units.js';
import { withAmbiguity, rangeAmbiguity } from './ambiguities.js';
import {
  Malformed,
  parseAlike,
  parseAngle,
  parseCoordinate,
  parseDensity,
  parseNumber,
  parseShare,
  parseSpeed,
  readComplex,
  rescaled,
} from './quantities.js';

/** In steps. It lets a rounded step such as 360/7 end on STOP too. */
const SLACK = 1e-7;
const quantityPattern = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:e([+-]?\d+))?\s*([a-z]*)$/i;

export function textSchema<T>(parse: (text: string) => T): z.ZodType<T, string> {
  return z.string().transform((text, context) => {
    try {
      return parse(text);
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      context.addIssue(error.message);
      return z.NEVER;
    }
  });
}

/** For a parser whose value, or a part of it, has a schema. */
export function accepted<T>(schema: z.ZodType<T>, value: unknown): T {
  const { data, error } = schema.safeParse(value);
  if (error) throw new Malformed(error.issues[0].message);
  return data;
}

export const REAL_FIGURES =
  'The wavenumber, the speed and the density are real. Give the medium a loss in dB per wavelength, as fluid:DENSITY,SPEED,LOSS.';

/** For a figure of the outer fluid. */
function lossless(parse: (text: string) => number): (text: string) => number {
  return (text) => {
    const value = readComplex(text.replace(/\s*k?[mg]\/\w+\s*$/i, ''));
    if (value?.im) throw new Malformed(REAL_FIGURES);
    return parse(text);
  };
}

function parseAccuracy(text: string): number {
  const [, number, percent] = /^(.*?)(%?)\s*$/s.exec(text) ?? [];
  if (/^\s*\d*,\d+\s*$/.test(number))
    throw new Malformed('Write the accuracy with a decimal point, as 0.005 or 0.5%.');
  const value = parseNumber(number);
  if (!percent && value > 0.3)
    throw new Malformed(
      `Write the accuracy as a share or with a percent sign, such as ${value / 100} or ${value}%.`,
    );
  return percent ? Number((value / 100).toPrecision(15)) : value;
}

const frequencyExponents = new Map([
  ['', 0],
  ['hz', 0],
  ['khz', 3],
  ['mhz', 6],
  ['ghz', 9],
]);

export function parseFrequency(text: string): number {
  const [, digits, exponent = '0', unit] = quantityPattern.exec(text.trim()) ?? [];
  // Case is forgiven, except where it spells millihertz.
  const shift = digits && unit !== 'mHz' ? frequencyExponents.get(unit.toLowerCase()) : undefined;
  if (shift === undefined) {
    const hint = /oct|third|band|log/i.test(text)
      ? ' For a sweep in octaves write 20:20kHz:1/3oct, and for means over bands add the bands 1/3.'
      : /\d,\d/.test(text)
        ? ' The decimal mark is a point.'
        : '';
    throw new Malformed(`Write a frequency as 38000, 38kHz or 1.2MHz.${hint}`);
  }
  // Shifting the exponent is exact, where 1.001 * 1000 is not 1001.
  return Number(`${digits}e${Number(exponent) + shift}`);
}

function parseSize(text: string): number {
  const [, digits, exponent = '0', suffix = ''] = quantityPattern.exec(text.trim()) ?? [];
  const unit = /^(?:([kmgt])(b|ib)?|b?)$/.exec(suffix.toLowerCase());
  if (!digits || !unit) throw new Malformed('Write a size as 500MB, 8GiB or a number of bytes.');
  const power = unit[1] ? 'kmgt'.indexOf(unit[1]) + 1 : 0;
  const base = unit[2] === 'b' ? 1000 : 1024;
  const bytes = Math.round(Number(`${digits}e${exponent}`) * base ** power);
  if (bytes >= 1 && Number.isSafeInteger(bytes)) return bytes;
  throw new Malformed('The size must be from 1 byte to 8,000 TiB.');
}

export interface Length {
  value: number;
  /** Absent for a bare number. */
  unit?: Unit;
}

export function inMetres({ value, unit }: Length, bareUnit: Unit): number {
  return rescaled(value, METRES_PER_UNIT[unit ?? bareUnit]);
}

function parseLength(text: string): Length {
  // The micro sign and the Greek letter look alike.
  const plain = text.trim().replace(/[\u00b5\u03bc]/, 'u');
  const [, digits, exponent = '0', suffix = ''] = quantityPattern.exec(plain) ?? [];
  const unit = UNITS.find((known) => known === suffix.toLowerCase());
  if (!digits || (suffix && !unit))
    throw new Malformed(`Write a length as 0.5 or 0.5mm, in one of ${UNITS.join(', ')}.`);
  return { value: accepted(lengthSchema, Number(`${digits}e${exponent}`)), unit };
}

function parsePoint(text: string): Vector {
  const parts = text.split(',');
  if (parts.length !== 3) throw new Malformed('Write a point as X, Y, Z.');
  const [x, y, z] = parseAlike(parts, parseCoordinate);
  return [x, y, z];
}

function parseDirection(text: string): { azimuth: number; elevation: number } {
  const parts = text.split(',');
  if (parts.length !== 2) throw new Malformed('Write a direction as AZIMUTH,ELEVATION in degrees.');
  const [azimuth, elevation] = parseAlike(parts, parseAngle);
  return { azimuth, elevation };
}

export function parseAngles(text: string): number[] {
  let room = maximumDirections;
  const tooMany = `A range may have at most ${room.toLocaleString('en-US')} values.`;
  const numbers = parseAlike(text.split(/[,:]/), parseAngle);
  let read = 0;
  const angles = text.split(',').flatMap((item) => {
    const parts = item.split(':').map(() => numbers[read++]);
    if (parts.length === 1) return parts;
    if (parts.length !== 3) throw new Malformed('Write a range as START:STOP:STEP.');
    refuseStepInMiddle(parts[0], parts[1], parts[2]);
    const values = steppedValues(parts[0], parts[1], parts[2], room, tooMany);
    room -= values.length;
    return values;
  });
  // One issue, for the worst angle, in place of one for each of millions.
  accepted(
    angleSchema,
    angles.reduce((a, b) => Math.max(a, Math.abs(b)), 0),
  );
  return angles;
}

/** MATLAB writes START:STEP:STOP. Refuses a range that ends on its stop only when it is read so. */
function refuseStepInMiddle(start: number, middle: number, last: number): void {
  const isWhole = (steps: number): boolean => Math.abs(steps - Math.round(steps)) < SLACK;
  const [own, other] = [(middle - start) / last, (last - start) / middle];
  if (!(own >= 0 && isWhole(own)) && other > 0.5 && isWhole(other))
    throw new Malformed(
      `A range is START:STOP:STEP, and this one does not end on its STOP. For steps of ${middle} from ${start} to ${last}, write ${start}:${last}:${middle}.`,
    );
}

/** START + i·STEP in exact decimal arithmetic, so that 3 × 0.1 is 0.3 and STOP is reached. */
export function steppedValues(
  start: number,
  stop: number,
  step: number,
  room: number,
  tooMany: string,
): number[] {
  if (step === 0) throw new Malformed('The step of a range cannot be zero.');
  const steps = (stop - start) / step;
  if (steps < 0) throw new Malformed('The step of a range must lead from START toward STOP.');
  const last = Math.floor(steps + SLACK);
  if (last >= room) throw new Malformed(tooMany);
  const decimals = [toDecimal(start), toDecimal(step)];
  const exponent = Math.min(decimals[0].exponent, decimals[1].exponent);
  const [first, stride] = decimals.map((d) => d.digits * 10n ** BigInt(d.exponent - exponent));
  const values = Array.from({ length: last + 1 }, (_, index) =>
    Number(`${first + BigInt(index) * stride}e${exponent}`),
  );
  if (last > 0 && steps - last < SLACK) values[last] = stop;
  return values;
}

/** The shortest decimal that reads back as `value`, as digits × 10^exponent. */
function toDecimal(value: number): { digits: bigint; exponent: number } {
  const [mantissa, exponent] = value.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

function parseRefinedRegion(text: string): LocalRefinement {
  const [, region = text, times = '1'] = /^(.*)=(\d+)$/s.exec(text) ?? [];
  return { region, times: Number(times) };
}

function parseRefinedBall(text: string): LocalRefinement {
  const parts = text.split(',');
  if (parts.length < 4 || parts.length > 5)
    throw new Malformed('Write a ball as X,Y,Z,RADIUS[,TIMES].');
  const [x, y, z, radius] = parseAlike(parts.slice(0, 4), parseCoordinate);
  return { centre: [x, y, z], radius, times: parseNumber(parts.at(4) ?? '1') };
}

/** `NAME` or `NAME=TIMES`. */
export const refinedRegionText = textSchema(parseRefinedRegion).pipe(localRefinementSchema);

/** `X,Y,Z,RADIUS` in metres, and then perhaps `,TIMES`. */
export const refinedBallText = textSchema(parseRefinedBall).pipe(localRefinementSchema);

export const numberText = textSchema(parseNumber);
export const shareText = textSchema(parseShare);

/** These four take a unit, and give metres, degrees, m/s and kg/m³. */
export const coordinateText = textSchema(parseCoordinate);
export const degreesText = textSchema(parseAngle);
export const soundSpeedText = textSchema(lossless(parseSpeed)).pipe(mediumSchema.shape.soundSpeed);
export const densityText = textSchema(lossless(parseDensity)).pipe(mediumSchema.shape.density);

/** In rad/m. */
export const wavenumberText = textSchema(lossless(parseNumber)).pipe(wavenumberSchema);

/** Such as "0.01" or "1%". */
export const accuracyText = textSchema(parseAccuracy).pipe(accuracySchema);

/** `0.5`, `0.5mm` or `20 µm`. */
export const lengthText = textSchema(parseLength);

/** `X,Y,Z`. */
export const pointText = textSchema(parsePoint);

/** In degrees. */
export const creaseText = degreesText.pipe(creaseSchema);

/** `38000`, `38kHz` or `1.2MHz`, to hertz. */
export const frequencyText = textSchema(parseFrequency).pipe(settingsSchema.shape.frequency);

/** `500MB` (powers of 1000), `8GiB` or `8G` (powers of 1024), to bytes. */
export const sizeText = textSchema(parseSize);

/** `AZIMUTH,ELEVATION` in degrees. */
export const directionText = textSchema(parseDirection).pipe(directionSchema);

/** A comma list of angles in degrees, and of `START:STOP:STEP` with STOP included. */
export const angleRangeText = withAmbiguity(textSchema(parseAngles), (text) =>
  rangeAmbiguity(text, parseAngle),
);

/** START:STOP:STEP where that reads back as the very same numbers, and else a list. */
export function anglesText(values: number[]): string {
  if (values.length > 3) {
    const step = Number((values[1] - values[0]).toPrecision(12));
    const text = `${values[0]}:${values[values.length - 1]}:${step}`;
    if (angleRangeText.safeParse(text).data?.join() === values.join()) return text;
  }
  return values.join(',');
}
