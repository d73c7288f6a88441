import { defaultTolerance } from '../../main/contract/factorization.js';
import { media } from '../../main/contract/media.js';
import type { Settings } from '../../solver/settings.js';

/** The default settings, in water. */
export function settingsAt(
  wavenumber: number,
  boundary: Settings['boundary'],
  changes: Partial<Settings> = {},
): Settings {
  const frequency = (wavenumber * media.water.soundSpeed) / (2 * Math.PI);
  return { frequency, medium: media.water, boundary, tolerance: defaultTolerance, ...changes };
}
