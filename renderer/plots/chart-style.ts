import { tickStep } from 'd3-array';

export interface Size {
  width: number;
  height: number;
}

/** The size of a rem, in pixels, that charts and annotations are drawn for. */
const DRAWN_REM = 13;

export function chartZoom(): number {
  return parseFloat(getComputedStyle(document.documentElement).fontSize) / DRAWN_REM;
}

export interface Palette {
  surface: string;
  border: string;
  text: string;
  muted: string;
  font: string;
}

/** An SVG in the page follows the theme by itself. */
export const pagePalette: Palette = {
  surface: 'var(--surface)',
  border: 'var(--border)',
  text: 'var(--text)',
  muted: 'var(--text-muted)',
  font: 'system-ui, sans-serif',
};

/** The present theme in literal colours, for a picture that leaves the page. */
export function exportPalette(): Palette {
  const probe = document.body.appendChild(document.createElement('span'));
  const resolve = (colour: string): string => {
    probe.style.color = colour;
    return getComputedStyle(probe).color;
  };
  const palette = {
    surface: resolve(pagePalette.surface),
    border: resolve(pagePalette.border),
    text: resolve(pagePalette.text),
    muted: resolve(pagePalette.muted),
    font: 'Helvetica, Arial, sans-serif',
  };
  probe.remove();
  return palette;
}

export interface Scale {
  min: number;
  max: number;
  interval: number;
}

/** Covers `low` to `high`, in about five steps of 1, 2 or 5 times a power of ten. */
export function roundScale(low: number, high: number): Scale {
  const interval = tickStep(low, high, 5);
  const [min, max] = [Math.floor(low / interval), Math.ceil(high / interval)];
  return { min: interval * min, max: interval * max, interval };
}

export function valueAxis(
  palette: Palette,
  scale: Partial<Scale>,
  format: (value: number) => string,
): object {
  return {
    type: 'value',
    ...scale,
    nameLocation: 'middle',
    nameTextStyle: { color: palette.muted, fontSize: 12 },
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: { color: palette.muted, fontSize: 11, formatter: format, hideOverlap: true },
    splitLine: { lineStyle: { color: palette.border } },
  };
}
