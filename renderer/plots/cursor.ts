import { nearestIndex, sampleAt } from './cuts.js';
import type { Curve, Pattern } from './pattern.js';
import { formatDegrees, formatQuantity } from './quantities.js';

/** The computed angle nearest to `angle`, of any curve. */
export function snapCursor({ curves }: Pattern, angle: number): number {
  const candidates = curves.map(({ cut }) => cut.angles[nearestIndex(cut.angles, angle)]);
  return candidates[nearestIndex(candidates, angle)];
}

/** Where a key takes the cursor; nowhere if the key is not one of a slider's. */
export function moveCursor({ curves }: Pattern, cursor: number, key: string): number | undefined {
  const all = new Float64Array(curves.reduce((sum, { cut }) => sum + cut.angles.length, 0));
  curves.reduce((offset, { cut }) => {
    all.set(cut.angles, offset);
    return offset + cut.angles.length;
  }, 0);
  const stops = all.sort().filter((angle, index) => angle !== all[index - 1]);
  const page = Math.ceil(stops.length / 36);
  const steps: Partial<Record<string, number>> = {
    ArrowRight: 1,
    ArrowUp: 1,
    ArrowLeft: -1,
    ArrowDown: -1,
    PageUp: page,
    PageDown: -page,
    Home: -Infinity,
    End: Infinity,
  };
  const step = steps[key];
  if (step === undefined) return undefined;
  return stops[Math.min(Math.max(nearestIndex(stops, cursor) + step, 0), stops.length - 1)];
}

/** A computed sample with its own angle, never an interpolation: the peak, without a cursor. */
export function readingOf(
  { cut }: Curve,
  { quantity }: Pattern,
  cursor?: number,
): { value: string; place: string } {
  const sample = cursor === undefined ? cut.peak : sampleAt(cut, cursor);
  if (sample === undefined) return { value: '–', place: 'outside the sweep' };
  return {
    value: formatQuantity(quantity, cut.values[sample]),
    place: `${cursor === undefined ? 'highest, at' : 'at'} ${formatDegrees(cut.angles[sample])}`,
  };
}
