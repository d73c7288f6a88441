// A model tree whose boxes all have their level's typical rank. The constants are fitted to the
// benchmark's cases, and the times to its machine.
import type { LevelEstimate } from '../tree/box-counts.js';
import type { Thresholds } from './thresholds.js';

export interface Costs {
  factorBytes: number;
  /** The most that the Schur updates hold at once. */
  updateBytes: number;
  /** On one core. */
  seconds: number;
}

export function modelCosts(
  unknowns: number,
  area: number,
  wavenumber: number,
  levels: LevelEstimate[],
  { decomposition, single }: Thresholds,
): Costs {
  const digits = -Math.log10(decomposition);
  let active = unknowns;
  let [entries, updates, seconds] = [0, 0, 0];
  for (const { boxes, side, unevenness } of levels) {
    const size = active / boxes;
    const waves = wavenumber * Math.min(Math.sqrt((1.1 * area) / boxes), side);
    const rank = 0.95 * digits ** 2 + 0.75 * digits * waves + 0.38 * waves ** 2;
    // Boxes differ in size, so some compress even where the typical one does not.
    const left = active / (1 + (size / rank) ** 3) ** (1 / 3);
    const compressed = Math.min((4 * (active - left)) / active, 1);
    entries += (active - left) * (6 * size * Math.min(1, (400 / size) ** 0.2) + 130 * digits);
    updates = Math.max(
      updates,
      compressed *
        active *
        size *
        Math.min(0.8 * unevenness * Math.min(boxes, 11 + 550 / boxes), boxes),
    );
    seconds +=
      0.8 * unevenness * active * size * (5e-7 + 1.3e-9 * size) * Math.max(compressed, 0.2);
    active = left;
  }
  entries += active ** 2 * Math.min(1, (2000 / active) ** 0.35);
  seconds += active ** 2 * (5.5e-8 + 2.3e-12 * active);
  const entryBytes = single ? 8 : 16;
  return {
    factorBytes: entryBytes * entries,
    updateBytes: entryBytes * Math.max(updates, 1.1 * active ** 2),
    seconds: seconds * (single ? 1 : 1.8),
  };
}
