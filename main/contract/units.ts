import * as z from 'zod';
import { UNITS } from '../../geometry/units.js';

export { METRES_PER_UNIT, UNITS } from '../../geometry/units.js';

export const unitSchema = z.enum(UNITS);
