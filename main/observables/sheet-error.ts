import { sheetError } from '../../solver/accuracy/sheets.js';
import { percentText, type Check } from '../contract/check.js';
import { modulusAt, type Quantity } from '../contract/dataset.js';
import type { Factorization } from '../factorization.js';

/** Adds what the thickness of a sheet does, which no check on its own patches can see. */
export function withSheetError(
  { body, settings }: Factorization,
  own: Quantity[],
  check: Check,
): { quantities: Quantity[]; check: Check; warnings: string[] } | undefined {
  const { share, amplitude } = sheetError(body, settings);
  if (share === 0) return undefined;
  const quantities = own.map((quantity) => ({
    ...quantity,
    // An energy is the square of a field.
    errors: quantity.errors?.map((error, row) =>
      Math.hypot(
        error,
        (quantity.isComplex ? 1 : 2) * share * modulusAt(quantity, row),
        quantity.unit === 'm' ? amplitude : 0,
      ),
    ),
  }));
  const warning = `The thickness makes these values differ by about ${percentText(share)} from those of a sheet that has none. If the real sheet is thinner, give it less.`;
  return {
    quantities,
    check: { ...check, errorEstimate: Math.hypot(check.errorEstimate, share) },
    warnings: share > check.accuracy ? [warning] : [],
  };
}
