// Reads one typed number, with the unit that may follow it.
import { modulus, polar, scaled, type Complex, type ComplexVector } from '../../common/complex.js';
import { METRES_PER_UNIT } from './units.js';

/** Thrown by the parsers of typed text; `textSchema` reports its message as an issue. */
export class Malformed extends Error {}

/** The factor for each spelling of a unit, in lower case and without spaces. */
export type UnitTable = Record<string, number>;

const UNSIGNED = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const QUANTITY = new RegExp(String.raw`^([+-]?${UNSIGNED})\s*(.*)$`, 'is');
/** 2+3i, 2-j3, 3j or i. */
const CARTESIAN = new RegExp(
  String.raw`^(?:([+-]?${UNSIGNED})(?=[+-]))?([+-]?)(?:(${UNSIGNED})\*?[ij]|[ij]\*?(${UNSIGNED})?)$`,
  'i',
);
const RADIAN = 180 / Math.PI;

export const LENGTH_UNITS: UnitTable = {
  ...METRES_PER_UNIT,
  km: 1000,
  metres: 1,
  meters: 1,
  inch: METRES_PER_UNIT.in,
};
export const PRESSURE_UNITS: UnitTable = { pa: 1, kpa: 1e3, mpa: 1e6, gpa: 1e9 };
export const ANGLE_UNITS: UnitTable = {
  deg: 1,
  degree: 1,
  degrees: 1,
  rad: RADIAN,
  radians: RADIAN,
};
const SPEED_UNITS: UnitTable = Object.fromEntries(
  Object.entries({ ...METRES_PER_UNIT, km: 1000 }).map(([unit, metres]) => [`${unit}/s`, metres]),
);
const DENSITY_UNITS: UnitTable = { 'kg/m3': 1, 'g/cm3': 1000, 'kg/l': 1000 };

/** With the signs that word processors and keyboards substitute, made plain. */
function plain(text: string): string {
  return text
    .trim()
    .replaceAll('\u2212', '-')
    .replace(/[\u00b5\u03bc]/g, 'u')
    .replace(/[°º]/g, 'deg')
    .replace(/\^2|²/g, '2')
    .replace(/\^3|³/g, '3');
}

/** Drops the rounding of the product, so that 1.001 kHz is 1001 Hz. */
export function rescaled(value: number, factor: number): number {
  return factor === 1 ? value : Number((value * factor).toPrecision(15));
}

export function parseQuantity(text: string, units: UnitTable): number {
  const [, digits, suffix = ''] = QUANTITY.exec(plain(text)) ?? [];
  const unit = suffix.toLowerCase().replace(/\s/g, '');
  const value = rescaled(
    Number(digits),
    unit ? (Object.hasOwn(units, unit) ? units[unit] : NaN) : 1,
  );
  if (Number.isFinite(value)) return value;
  if (!text.trim()) throw new Malformed('A number is missing.');
  const known = Object.keys(units).join(', ');
  const hint = /^,\d/.test(unit)
    ? ' Write a decimal point, and not a comma.'
    : unit && known
      ? ` Its unit may be one of ${known}.`
      : '';
  throw new Malformed(`"${text}" is not a finite number.${hint}`);
}

/** Stricter than `Number`, which takes "" for 0 and "0x10" for 16. */
export function parseNumber(text: string): number {
  return parseQuantity(text, {});
}

/** `0.25` or `25%`. */
export function parseShare(text: string): number {
  return parseQuantity(text, { '%': 0.01 });
}

/** To metres. */
export function parseCoordinate(text: string): number {
  return parseQuantity(text, LENGTH_UNITS);
}

/** To degrees. */
export function parseAngle(text: string): number {
  return parseQuantity(text, ANGLE_UNITS);
}

/** To m/s. */
export function parseSpeed(text: string): number {
  return parseQuantity(text, SPEED_UNITS);
}

/** To kg/m³. */
export function parseDensity(text: string): number {
  return parseQuantity(text, DENSITY_UNITS);
}

/** `2-3i`, `2-j3` or `2@60`. These forms have no other use for a comma, so it is a decimal mark. */
export function readComplex(text: string): Complex | undefined {
  const tidy = plain(text)
    .replace(/^\((.*)\)$/s, '$1')
    .replace(/\s*([+\-*@∠])\s*|\s+(?=[ij]$)/gi, '$1')
    .replace(/(\d),(?=\d)/g, '$1.');
  const parts = tidy.split(/[@∠]/);
  if (parts.length === 2) return polar(parseNumber(parts[0]), parseAngle(parts[1]) / RADIAN);
  const match = CARTESIAN.exec(tidy);
  // In 2,3i the comma may as well part the real from the imaginary.
  if (!match || (text.includes(',') && !match[1])) return undefined;
  const [, re = '0', sign, before, after] = match as (string | undefined)[];
  return { re: parseNumber(re), im: parseNumber(`${sign ?? ''}${before ?? after ?? 1}`) };
}

/** `RE[,IM]`, or a form of `readComplex`. */
export function parseComplex(text: string): Complex {
  const value = readComplex(text);
  if (value) return value;
  if (/^\s*[+-]?\d+,0\d/.test(text) && /,0*[1-9]/.test(text))
    throw new Malformed(
      `${text.trim()} seems to have a decimal comma. Write ${text.trim().replace(',', '.')}, since a comma parts RE from IM.`,
    );
  const parts = text.split(',');
  if (parts.length > 2 || /[ij]\s*$/i.test(text))
    throw new Malformed('Write a complex number as RE,IM, as 2-0.5i, or as MAGNITUDE@DEGREES.');
  const [re, im = 0] = parts.map(parseNumber);
  return { re, im };
}

function withoutSpeedUnit(text: string): [number: string, unit: string] {
  const [, number = text, unit = ''] =
    /^(.*?)\s*((?:[kcmu]?m|in|ft)\/s)$/is.exec(plain(text)) ?? [];
  return [number, unit];
}

/** To m/s. One unit at the end is that of the whole number. */
export function parseComplexSpeed(text: string): Complex {
  const [number, unit] = withoutSpeedUnit(text);
  return scaled(parseComplex(number), parseSpeed(`1${unit}`));
}

/** `VX,VY,VZ` to m/s, where each may be in a form of `readComplex`. */
export function parseSpeedVector(text: string): ComplexVector {
  const parts = text.split(',').map(withoutSpeedUnit);
  if (parts.length !== 3)
    throw new Malformed(
      'Write the velocity of a piston as VX,VY,VZ in m/s. Each may have a phase, as in 1@90,0,0.',
    );
  const values = parts.map(([number]) => readComplex(number) ?? { re: parseSpeed(number), im: 0 });
  // A zero needs no unit.
  const factors = parseAlike(
    parts.map(([, unit], at) => `${Math.sign(modulus(values[at]))}${unit}`),
    parseSpeed,
  );
  const [x, y, z] = values.map(({ re, im }, at) =>
    im === 0 ? rescaled(re, factors[at]) : scaled({ re, im }, factors[at]),
  );
  return [x, y, z];
}

/** A list of numbers with commas between. A unit on the last alone is that of all. */
export function parseAlike(parts: string[], parse: (text: string) => number): number[] {
  const values = parts.map(parse);
  const factors = parts.map((part) => {
    const unit = QUANTITY.exec(plain(part))?.[2];
    return unit ? parse(`1${unit}`) : undefined;
  });
  const stated = factors.filter((factor) => factor !== undefined);
  const last = factors.at(-1);
  if (stated.length === 1 && last)
    return values.map((value, at) => (factors[at] ? value : rescaled(value, last)));
  if (
    stated.some((factor) => factor !== 1) &&
    values.some((value, at) => value !== 0 && !factors[at])
  )
    throw new Malformed('Give each of the numbers its unit, or only the last one for all.');
  return values;
}
