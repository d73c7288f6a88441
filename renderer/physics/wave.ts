import type { Settings } from '../../main/contract/state.js';

/** m. */
export function wavelengthOf({ frequency, medium }: Settings): number {
  return medium.soundSpeed / frequency;
}
