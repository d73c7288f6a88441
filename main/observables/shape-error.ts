import { sheetError, typicalEcho } from '../../solver/accuracy/shape-error.js';
import { overallError, scalesOf } from '../../solver/check/value-errors.js';
import { percentText, type Check } from '../contract/check.js';
import { modulusAt, type Quantity } from '../contract/dataset.js';
import type { Factorization } from '../factorization.js';

/** Adds what a sheet's thickness or a fit to a dense mesh does, which no check on the patches can see. */
export function withShapeError(
  { body, settings, summary: { roughness = 0 } }: Factorization,
  own: Quantity[],
  check: Check,
): { quantities: Quantity[]; check: Check; warnings: string[] } | undefined {
  const sheet = sheetError(body, settings);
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
  const ofFit = own[0].unit === 'm' ? shareOf(roughness, own[0]) : typicalShare;
  const errorEstimate = Math.hypot(check.errorEstimate, sheet.share, ofFit);
  const warnings = [];
  if (sheet.share > check.accuracy)
    warnings.push(
      `The thickness makes these values differ by about ${percentText(sheet.share)} from those of a sheet that has none. If the real sheet is thinner, give it less.`,
    );
  if (errorEstimate > check.accuracy && ofFit > check.accuracy / 2)
    warnings.push(
      `The patches that were fitted to the mesh may change the weakest of these values by about ${percentText(ofFit)}. Factor with a tighter accuracy to fit them more closely.`,
    );
  return { quantities, check: { ...check, errorEstimate }, warnings };
}

/** The same error in every amplitude, as a relative one. */
function shareOf(error: number, amplitudes: Quantity): number {
  const sizes = (amplitudes.errors ?? Float64Array.of(0)).map(
    (_, row) => modulusAt(amplitudes, row) || 0,
  );
  return overallError(
    sizes.map((size) => (size > 0 ? error : 0)),
    scalesOf(sizes),
  );
}
