import { hcl, rgb } from 'd3-color';
import { interpolateRdBu, interpolateViridis, schemeTableau10 } from 'd3-scale-chromatic';
import type { Theme } from '../plots/series-colours.js';

const STEPS = 256;

function sampled(colourAt: (fraction: number) => string): string[] {
  return Array.from({ length: STEPS }, (_, step) => colourAt(step / (STEPS - 1)));
}

export const SEQUENTIAL = sampled(interpolateViridis);
export const DIVERGING = sampled((fraction) => interpolateRdBu(1 - fraction));
/** A circle in CIELAB at one lightness, so that no phase stands out. */
export const CYCLIC = sampled((fraction) => hcl(360 * fraction + 220, 38, 68).formatHex());
export const CATEGORIES = schemeTableau10;

/** Red, green, blue and alpha for each CSS colour. */
export function colourBytes(colours: readonly string[]): Uint8Array {
  return Uint8Array.from(
    colours.flatMap((colour) => {
      const { r, g, b } = rgb(colour).clamp();
      return [r, g, b, 255];
    }),
  );
}

export type Palette = Record<
  'body' | 'wire' | 'fault' | 'guide' | 'source' | 'boxWaiting' | 'boxDone' | 'skeleton',
  string
>;

export const PALETTES: Record<Theme, Palette> = {
  light: {
    body: '#b9c6d6',
    wire: '#1c2733',
    fault: '#d92d20',
    guide: '#8794a5',
    source: '#d9600b',
    boxWaiting: '#8794a5',
    boxDone: '#0d8a62',
    skeleton: '#c2410c',
  },
  dark: {
    body: '#a3b3c7',
    wire: '#10161e',
    fault: '#ff5a4f',
    guide: '#5d6b7e',
    source: '#ffa040',
    boxWaiting: '#66758a',
    boxDone: '#3ddba4',
    skeleton: '#ffb066',
  },
};
