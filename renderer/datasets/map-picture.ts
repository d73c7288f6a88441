// The values of a map as pixels.
import { colourBytes, CYCLIC, SEQUENTIAL } from '../view/colour-maps.js';
import type { Dimension } from './dimensions.js';
import type { Plot } from './plot.js';
import { shareOf, spanOf, valueAt, type Span } from './scales.js';
import { isPhase } from './views.js';

export function coloursOf({ view }: Plot): string[] {
  return isPhase(view) ? CYCLIC : SEQUENTIAL;
}

/** For each of `count` pixels along a span, the place of the nearest value. */
function nearestPlaces({ values }: Dimension, span: Span, count: number): number[] {
  const rising = [...values.keys()].sort((a, b) => values[a] - values[b]);
  let at = 0;
  return Array.from({ length: count }, (_, pixel) => {
    const value = valueAt(span, (pixel + 0.5) / count);
    while (at + 1 < rising.length && 2 * value > values[rising[at]] + values[rising[at + 1]]) at++;
    return rising[at];
  });
}

/** Each pixel has the value that is nearest to it. One that has none is left clear. */
export function pixelsOf(plot: Plot, span: Span, width: number, height: number): ImageData {
  const { along, up = along, grid = [], isLogarithmic } = plot;
  const columns = nearestPlaces(along, spanOf(along, isLogarithmic), width);
  const rows = nearestPlaces(up, spanOf(up), height).reverse();
  const colours = new Uint32Array(colourBytes(coloursOf(plot)).buffer);
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const colourOf = (value: number): number =>
    colours[Math.round((colours.length - 1) * Math.min(Math.max(shareOf(span, value), 0), 1))] ?? 0;
  for (let y = 0, above = -1; y < height; y++) {
    const first = along.values.length * rows[y];
    if (first === above) pixels.copyWithin(y * width, (y - 1) * width, y * width);
    else for (let x = 0; x < width; x++) pixels[y * width + x] = colourOf(grid[first + columns[x]]);
    above = first;
  }
  return image;
}
