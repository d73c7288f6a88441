import { InputError } from '../../common/input-error.js';
import type { Body } from '../../geometry/mesh.js';
import type { Forecast } from '../../solver/report.js';
import type { Settings } from '../../solver/settings.js';
import { subtract } from '../../geometry/vector.js';
import { formatBytes, formatFrequency, formatNumber } from '../contract/format.js';

/** Few real jobs are this many wavelengths long. */
const SUSPECT_WAVELENGTHS = 150;

/** The refusal of a job that cannot fit, with what would make it fit. */
export function tooLarge(
  { report }: Body,
  settings: Settings,
  jobForecast: Forecast,
  limit: number,
): InputError {
  const { peakBytes } = jobForecast.forecast;
  const length = Math.max(...subtract(report.bounds.max, report.bounds.min));
  const wavelengths = (length * settings.frequency) / settings.medium.soundSpeed;
  const need =
    `The job needs about ${formatBytes(peakBytes)} of memory for ${formatNumber(jobForecast.unknowns, 3)} unknowns, ` +
    `and the limit is ${formatBytes(limit)}. The body is ${formatNumber(length)} m long, ` +
    `or ${formatNumber(wavelengths, 3)} wavelengths.`;
  // Memory grows at least with the square of the frequency.
  const frequency = Number(
    (0.9 * settings.frequency * Math.sqrt(limit / peakBytes)).toPrecision(2),
  );
  if (wavelengths > SUSPECT_WAVELENGTHS) {
    return new InputError(
      `${need} If that is its real size, lower the frequency to about ${formatFrequency(frequency)}. Otherwise the unit is the likely cause: was it drawn in millimetres?`,
      { setting: 'unit', value: 'mm' },
    );
  }
  const isMeshFine = jobForecast.patches < 2 * report.triangles;
  const remedy = isMeshFine
    ? 'Simplify the mesh'
    : `Lower the frequency to about ${formatFrequency(frequency)}, ask for fewer points per wavelength`;
  return new InputError(
    `${need} Check the unit. ${remedy}, loosen the tolerance, or allow more memory.`,
    isMeshFine ? { setting: 'simplify' } : undefined,
  );
}
