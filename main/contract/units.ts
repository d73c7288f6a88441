import * as z from 'zod';
import { UNITS } from '../../solver/mesh/units.js';

export { METRES_PER_UNIT, UNITS } from '../../solver/mesh/units.js';

export const unitSchema = z.enum(UNITS);
