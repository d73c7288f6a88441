// How far a thickened sheet is from one that has no thickness.
import type { Body } from '../../geometry/mesh.js';
import { percentText } from '../report.js';
import { wavenumberOf, type Settings } from '../settings.js';

/** `share` is relative, and comes from the thicker rim. `amplitude` is what the added volume scatters, in metres. */
export function sheetError(
  { report: { sheets } }: Body,
  settings: Settings,
): { share: number; amplitude: number } {
  if (!sheets) return { share: 0, amplitude: 0 };
  const { thickness, width, area } = sheets;
  const wavenumber = wavenumberOf(settings);
  // The rim of a plate adds to its mass of fluid as t ln t.
  const ofRim = (thickness / width) * Math.log(width / thickness);
  return {
    share: Math.max(ofRim, wavenumber * thickness),
    amplitude: (wavenumber ** 2 * thickness * area) / (4 * Math.PI),
  };
}

export function sheetNotes(body: Body, settings: Settings): string[] {
  const { share } = sheetError(body, settings);
  return share > 0
    ? [
        `The thickness makes the results differ by about ${percentText(share)} from those of a sheet that has none. Each stated error includes that.`,
      ]
    : [];
}
