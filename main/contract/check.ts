// What the check of an answer found, and how every door says it.
import * as z from 'zod';
import { percentText } from '../../solver/report.js';

export { percentText };

export const checkSchema = z.object({
  /** The relative error that the values meet. */
  errorEstimate: z.number().nonnegative(),
  /** The relative error that was aimed at. */
  accuracy: z.number().positive(),
  /** False where the user set the resolution and no accuracy: the values are the factors' own. */
  isCorrected: z.boolean(),
  /** Some value of a pattern is this far below its peak, where the estimate is relative to that level. */
  floorDecibels: z.number().positive().optional(),
  /** Some value is smaller than its own error, and so has no level. */
  hasUnresolved: z.boolean().optional(),
});
export type Check = z.infer<typeof checkSchema>;

/** Such as "checked, within 0.4 %". */
export function checkText(check: Check | undefined): string {
  if (!check) return 'not checked';
  const { errorEstimate, accuracy, floorDecibels, hasUnresolved } = check;
  const depth = floorDecibels ? ` down to ${floorDecibels} dB below the peak` : '';
  const rest = hasUnresolved ? ', and some values are smaller than their errors' : '';
  return `checked, ${errorEstimate <= accuracy ? 'within' : 'may be off by'} ${percentText(errorEstimate)}${depth}${rest}`;
}
