import type { ComplexArray } from '../../native/addon.js';

export interface ProbeFields {
  /** The total pressure in Pa or, on a soft body, where that is zero, the normal velocity times ρc. */
  quantity: 'pressure' | 'velocity';
  /** Real and imaginary parts in turn, for each vertex of the patches' display mesh. */
  surface: Float32Array;
  amplitudes: ComplexArray;
  warnings: string[];
}
