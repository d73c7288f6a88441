// From the figures that were given to those of the equation of motion.
import { InputError } from '../../common/input-error.js';
import { about, hasCoil, type Driver } from './drivers.js';
import { formatNumber } from './format.js';
import { media } from './media.js';

/** Data sheets round, so their figures may differ by this share. A frequency may by half of it. */
const ROUNDING = 0.12;
/** In kg/m² and in Hz. No cone is heavier, and no coil cuts off lower, unless a unit is wrong. */
const [HEAVIEST_CONE, LOWEST_COIL_CORNER] = [100, 30];
/** In m³. Between these, a volume was more likely meant in litres. */
const DOUBTFUL_VOLUMES = [2, 1000];

/** In SI units. */
export interface Motor {
  bl: number;
  mmd: number;
  /** 1 / Cms. */
  stiffness: number;
  rms: number;
  notes: string[];
  warnings: string[];
}

/** On both faces of a piston in a baffle: 16ρa³/3. */
export function airMassOn(area: number): number {
  return (16 / 3) * media.air.density * (area / Math.PI) ** 1.5;
}

const grams = (mass: number): string => `${formatNumber(1000 * mass, 3)} g`;
const squareCentimetres = (area: number): string => `${formatNumber(1e4 * area, 3)} cm²`;

/** Of a driver that is no port. `area` is that of one cone in the mesh, in m². */
export function motorOf(driver: Driver, area: number): Motor {
  const { fs, vas, qts, sd = area, re = NaN } = driver;
  const air = airMassOn(sd);
  const perVolume = media.air.density * (media.air.soundSpeed * sd) ** 2;
  const stated = fs && 2 * Math.PI * fs;
  const statedMass = driver.mmd === undefined ? driver.mms : driver.mmd + air;
  // Fs and Mms are measured more closely than Vas, which has the square of Sd in it.
  const cms =
    driver.cms ??
    (stated && statedMass ? 1 / (stated ** 2 * statedMass) : (vas ?? NaN) / perVolume);
  const mms = statedMass ?? 1 / ((stated ?? NaN) ** 2 * cms);
  if (mms <= air && driver.mmd === undefined)
    throw new InputError(
      about(
        driver,
        `Its Mms of ${grams(mms)} is less than the ${grams(air)} of air that a cone of ${squareCentimetres(sd)} carries. Check the units of its figures, and of the mesh.`,
      ),
    );
  const resonance = 1 / Math.sqrt(mms * cms);
  const rest = (other = NaN): number => 1 / (1 / (qts ?? NaN) - 1 / other);
  const rms = driver.rms ?? (resonance * mms) / (driver.qms ?? rest(driver.qes));
  const bl = hasCoil(driver)
    ? (driver.bl ?? Math.sqrt((resonance * mms * re) / (driver.qes ?? rest(driver.qms))))
    : 0;
  const [qms, qes] = [
    (resonance * mms) / rms,
    bl > 0 ? (resonance * mms * re) / bl ** 2 : Infinity,
  ];
  const contradictions = (
    [
      ['Fs', fs, resonance / (2 * Math.PI), ' Hz', 1, ROUNDING / 2],
      ['Mms', driver.mms, mms, ' g', 1000, ROUNDING],
      ['Vas', vas, cms * perVolume, ' L', 1000, ROUNDING],
      ['Qms', driver.qms, qms, '', 1, ROUNDING],
      ['Qes', driver.qes, qes, '', 1, ROUNDING],
      ['Qts', qts, 1 / (1 / qms + 1 / qes), '', 1, ROUNDING],
    ] as const
  ).flatMap(([symbol, given, implied, unit, factor, most]) =>
    given !== undefined && Math.abs(Math.log(given / implied)) > most
      ? `Its ${symbol} is given as ${formatNumber(factor * given, 3)}${unit}, but its other figures make it ${formatNumber(factor * implied, 3)}${unit}, and they are used.`
      : [],
  );
  const mmd = driver.mmd ?? mms - air;
  const notes = [
    driver.mmd === undefined &&
      `The air's load of ${grams(air)} on both faces is taken out of its Mms of ${grams(mms)}, which leaves an Mmd of ${grams(mmd)}.`,
    hasCoil(driver) && (driver.le ?? driver.kxm) === undefined && 'It has no le, so no inductance.',
  ];
  const warnings = [...contradictions, ...doubtsOf(driver, mmd, area)];
  const told = (all: (string | false)[]): string[] =>
    all.flatMap((each) => (each ? about(driver, each) : []));
  return { bl, mmd, stiffness: 1 / cms, rms, notes: told(notes), warnings: told(warnings) };
}

function doubtsOf(driver: Driver, mmd: number, area: number): (string | false)[] {
  const { sd = area, re = Infinity, le = 0, backVolume = 0 } = driver;
  return [
    Math.abs(Math.log(sd / area)) > ROUNDING &&
      `Its Sd is ${squareCentimetres(sd)}, but the regions of one such driver move ${squareCentimetres(area)}. The sound is that of the mesh, ${formatNumber(20 * Math.log10(area / sd), 2)} dB from the data sheet's.`,
    mmd > HEAVIEST_CONE * area &&
      `Its cone of ${squareCentimetres(area)} weighs ${formatNumber(mmd, 3)} kg. If grams were meant, write the unit.`,
    re < 2 * Math.PI * LOWEST_COIL_CORNER * le &&
      `Its Le is ${formatNumber(le, 3)} H. If mH were meant, write the unit.`,
    backVolume > DOUBTFUL_VOLUMES[0] &&
      backVolume < DOUBTFUL_VOLUMES[1] &&
      `Its back volume is ${formatNumber(backVolume, 3)} m³. If litres were meant, write the unit.`,
  ];
}
