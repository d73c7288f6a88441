// A closed surface that is filled with fibres, as an equivalent fluid.
import * as z from 'zod';
import { scaled, times } from '../../common/complex.js';
import type { BoundaryKind } from './kind.js';
import { MIKI_HINT, mikiRatios, mikiWarning, RESISTIVITY, resistivity } from './miki.js';

export const porous: BoundaryKind<{ porous: { resistivity: number } }> = {
  schema: z.object({ porous: z.object({ resistivity }) }),
  label: 'Filled with fibres',
  noun: 'fibres',
  hint: MIKI_HINT,
  fields: [RESISTIVITY],
  start: { porous: { resistivity: 10_000 } },
  holdsFluid: true,
  conditionAt(written, sound) {
    const { impedance, wavenumber } = mikiRatios(sound.frequency, written.porous.resistivity);
    return {
      kind: 'fluid',
      wavenumber: scaled(wavenumber, sound.wavenumber),
      density: times(impedance, wavenumber),
    };
  },
  mayBeSpringy: () => false,
  describe: (written, { number }) =>
    `absorber of ${number(written.porous.resistivity)} Pa·s/m², by Miki's model`,
  warning: (written, sound) => mikiWarning(written.porous.resistivity, sound),
};
