import { subtract } from '../../geometry/vector.js';
import { neckLengthening, sheetError, typicalEcho } from '../../solver/accuracy/shape-error.js';
import { moduli, overallError } from '../../solver/check/value-errors.js';
import { regionConditions } from '../../solver/equation/conditions.js';
import { hindranceOf } from '../../solver/field/vibration.js';
import { wallsOf, withWallImages } from '../../solver/layout/arrangement.js';
import { wavenumberOf } from '../../solver/settings.js';
import { percentText, type Check } from '../contract/check.js';
import { modulusAt, type Dataset, type Quantity } from '../contract/dataset.js';
import type { Factorization } from '../engine/factorization.js';
import type { JobOptions } from '../engine/job.js';
import { scalesOver } from './scales.js';
import { largest } from './time-window.js';

/** A gain above this may be far off on the first patches, which put the resonance a few per cent away. */
const NEAR_RESONANCE = 4;
const GAIN_ACCURACY = 0.1;

/** Adds what a sheet's thickness or a fit to a dense mesh does, which no check on the patches can see. */
export async function withBodyError(
  factorization: Factorization,
  { axes, quantities: own }: Pick<Dataset, 'axes' | 'quantities'>,
  check: Check,
  options: JobOptions,
): Promise<{ quantities: Quantity[]; check: Check; warnings: string[] } | undefined> {
  const { body, settings } = factorization;
  const { roughness = 0 } = factorization.summary;
  const sheet = sheetError(body, settings);
  const lengthening = neckLengthening(body);
  if (lengthening > 0) sheet.share += lengthening * (await resonantGain(factorization, options));
  if (sheet.share === 0 && roughness === 0) return undefined;
  const typicalShare = roughness / typicalEcho(body);
  const quantities = own.map((quantity) => {
    const isAmplitude = quantity.unit === 'm';
    // An energy is the square of a field.
    const share =
      (quantity.isComplex ? 1 : 2) * Math.hypot(sheet.share, isAmplitude ? 0 : typicalShare);
    const least = isAmplitude ? Math.hypot(sheet.amplitude, roughness) : 0;
    return {
      ...quantity,
      errors: quantity.errors?.map((error, row) =>
        Math.hypot(error, share * modulusAt(quantity, row), least),
      ),
    };
  });
  const scalesOf = (sizes: Float64Array): Float64Array =>
    scalesOver(axes, {
      bounds: withWallImages(body.report.bounds, wallsOf(settings)),
      soundSpeed: settings.medium.soundSpeed,
    })(sizes, settings.frequency);
  const ofFit =
    own[0].unit === 'm' && roughness > 0 ? shareOf(roughness, own[0], scalesOf) : typicalShare;
  const errorEstimate = Math.hypot(check.errorEstimate, sheet.share, ofFit);
  const warnings = [];
  if (sheet.share > check.accuracy)
    warnings.push(
      `The thickness makes these values differ by about ${percentText(sheet.share)} from those of a sheet that has none. Give the thickness of the real sheet.`,
    );
  if (errorEstimate > check.accuracy && ofFit > check.accuracy / 2)
    warnings.push(
      `The patches that were fitted to the mesh may change the weakest of these values by about ${percentText(ofFit)}. Factor with a tighter accuracy to fit them more closely.`,
    );
  return { quantities, check: { ...check, errorEstimate }, warnings };
}

/**
 * How many times a change of a neck's mass is magnified. For a resonator that is (f/f₀)² / |1 − (f/f₀)²|,
 * and so is the pressure that its moving walls raise, over that which they would raise if it were sealed.
 * One more solve measures this. The cavity is taken to fill half of the body's box, as a sphere does.
 */
async function resonantGain(factorization: Factorization, options: JobOptions): Promise<number> {
  const { body, settings } = factorization;
  const { sheets, bounds, regions } = body.report;
  const conditions = regionConditions(settings, body.mesh.regionNames);
  const faces = new Set(sheets?.faces?.map(({ name }) => name));
  const walls = regions.filter(({ name }, at) => faces.has(name) && !hindranceOf(conditions[at]));
  if (walls.length === 0) return 1;
  const velocities = walls.map(({ name }) => ({ region: name, velocity: { re: 1, im: 0 } }));
  const volume = subtract(bounds.max, bounds.min).reduce((product, side) => product * side) / 2;
  const inner = walls.reduce((total, { area }) => total + area, 0) / 2;
  const { density, soundSpeed } = settings.medium;
  const sealed = (density * soundSpeed * inner) / (wavenumberOf(settings) * volume);
  const gainWith = async (unchecked: boolean): Promise<number> => {
    const { pressure } = await factorization.answer(
      { kind: 'surface', drive: { kind: 'vibration', velocities } },
      { signal: options.signal, unchecked, accuracy: GAIN_ACCURACY },
    );
    return largest(moduli(pressure)) / sealed;
  };
  const rough = await gainWith(true);
  return rough < NEAR_RESONANCE ? rough : gainWith(false);
}

/** The same error in every amplitude, as a relative one. */
function shareOf(
  error: number,
  amplitudes: Quantity,
  scalesOf: (sizes: Float64Array) => Float64Array,
): number {
  const sizes = (amplitudes.errors ?? Float64Array.of(0)).map(
    (_, row) => modulusAt(amplitudes, row) || 0,
  );
  return overallError(
    sizes.map((size) => (size > 0 ? error : 0)),
    scalesOf(sizes),
  );
}
