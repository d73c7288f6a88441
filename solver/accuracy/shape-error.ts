// How far the shape that is solved is from the one that was given: a thickened sheet, or a fit to a dense mesh.
import type { Body } from '../../geometry/mesh.js';
import { percentText } from '../report.js';
import { wavenumberOf, type Settings } from '../settings.js';

/** Only a thickness that we chose is an error. `share` is relative, and comes from the thicker rim. `amplitude` is what the added volume scatters, in metres. */
export function sheetError(
  { report: { sheets } }: Body,
  settings: Settings,
): { share: number; amplitude: number } {
  if (!sheets || sheets.isGiven) return { share: 0, amplitude: 0 };
  const { thickness, width, area } = sheets;
  const wavenumber = wavenumberOf(settings);
  // The rim of a plate adds to its mass of fluid as t ln t.
  const ofRim = (thickness / width) * Math.log(width / thickness);
  return {
    share: Math.max(ofRim, wavenumber * thickness),
    amplitude: (wavenumber ** 2 * thickness * area) / (4 * Math.PI),
  };
}

/**
 * The share by which a thickness that we chose adds to the mass of the fluid in the narrowest neck.
 * A square rim acts like a sharp one that reaches (t/2π)(ln(d/t) + 2) further into an opening of width d.
 */
export function neckLengthening({ report: { sheets } }: Body): number {
  if (!sheets?.neck || sheets.isGiven) return 0;
  const ratio = Math.min(sheets.thickness / sheets.neck, 1);
  return (ratio * (2 - Math.log(ratio))) / Math.PI;
}

export function sheetNotes(body: Body, settings: Settings): string[] {
  const { share } = sheetError(body, settings);
  return share > 0
    ? [
        `The thickness makes the results differ by about ${percentText(share)} from those of a sheet that has none${neckLengthening(body) > 0 ? ', and by more near a resonance' : ''}. Each stated error includes that.`,
      ]
    : [];
}

/** The amplitude in metres of the echo of a large sphere with the same area. */
export function typicalEcho({ report }: Body): number {
  return Math.sqrt(report.area / (16 * Math.PI));
}
