import type { Settings } from './state.js';

/** m. */
export function wavelengthOf({ frequency, medium }: Settings): number {
  return medium.soundSpeed / frequency;
}
