// A layer of fibres on a rigid wall.
import * as z from 'zod';
import { complexExponential, quotient, times } from '../../common/complex.js';
import { positive } from '../../common/schemas.js';
import { impedanceWall, type BoundaryKind } from './kind.js';
import { MIKI_HINT, mikiRatios, mikiWarning, RESISTIVITY, resistivity } from './miki.js';

export const lining: BoundaryKind<{ lining: { resistivity: number; thickness: number } }> = {
  schema: z.object({ lining: z.object({ resistivity, thickness: positive('thickness') }) }),
  label: 'Fibrous lining',
  noun: 'lining',
  hint: MIKI_HINT,
  fields: [
    RESISTIVITY,
    { key: 'thickness', symbol: 'THICKNESS', label: 'Thickness', unit: 'mm', quantity: 'length' },
  ],
  start: { lining: { resistivity: 10_000, thickness: 0.05 } },
  /** ζ = i Z cot(kd). Below its range the model would give out energy, and is held at none. */
  conditionAt({ lining: layer }, sound) {
    const { impedance, wavenumber } = mikiRatios(sound.frequency, layer.resistivity);
    const echo = complexExponential(
      times(wavenumber, { re: 0, im: 2 * sound.wavenumber * layer.thickness }),
    );
    const { re, im } = times(
      impedance,
      quotient({ re: 1 + echo.re, im: echo.im }, { re: 1 - echo.re, im: -echo.im }),
    );
    return impedanceWall({ re: Math.max(re, 0), im });
  },
  mayBeSpringy: () => false,
  describe: ({ lining: layer }, { number }) =>
    `lining of ${number(layer.resistivity)} Pa·s/m², ${number(1000 * layer.thickness)} mm thick, by Miki's model`,
  warning: (written, sound) => mikiWarning(written.lining.resistivity, sound),
};
