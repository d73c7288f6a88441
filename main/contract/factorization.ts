import * as z from 'zod';
import { complexSchema, positive } from '../../common/schemas.js';
import { boundarySchema } from '../../solver/boundaries/boundary.js';
import { mediumSchema } from '../../solver/boundaries/fluid.js';
import { toleranceFor, wholeBetween } from '../../solver/settings.js';

export const defaultTolerance = toleranceFor();

export { boundarySchema, complexSchema, mediumSchema };
export { factorSummarySchema } from '../../solver/report.js';
export {
  accuracyOf,
  accuracySchema,
  baffleSchema,
  localRefinementSchema,
  planeSchema,
  settingsSchema,
  DEFAULT_ACCURACY,
  toleranceFor,
  toleranceSettings,
} from '../../solver/settings.js';

export const wavenumberSchema = positive('wavenumber');
export const threadsSchema = wholeBetween(1, 1024, 'number of threads');

const componentSchema = z.union([z.number(), complexSchema]);
export const complexVectorSchema = z.tuple([componentSchema, componentSchema, componentSchema]);
