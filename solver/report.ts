import type { Remedy } from '../common/input-error.js';
/** What eliminating one tree level did, so far or in the end. */
export interface LevelRecord {
  /** Depth in the octree; 0 stands for the dense root. */
  level: number;
  boxes: number;
  boxesDone: number;
  unknownsIn: number;
  unknownsOut: number;
  ranks: { min: number; mean: number; max: number };
  seconds: number;
  /** Seconds that one core would take, and that any number of cores would. */
  work: number;
  span: number;
  /** Factors stored by this level. */
  bytes: number;
}

export type Phase =
  'prepare' | 'quadrature' | 'level' | 'root' | 'check' | 'refine' | 'save' | 'load' | 'solve';

export interface Progress {
  phase: Phase;
  /** 0 to 1, within the phase or the level. */
  fraction: number;
  /** Present in the phases `level` and `root`. */
  level?: LevelRecord;
  /** In the phases `check` and `refine`, once they are known: those of the finer discretization. */
  unknowns?: number;
}

export interface Advice {
  message: string;
  remedy: Remedy;
}

export interface Forecast {
  unknowns: number;
  patches: number;
  /** What will be done to the surface, and what would save time. */
  notes: string[];
  /** One of the notes, with the setting that follows it. */
  advice?: Advice;
  /** Known before the run: a resolution that is too coarse. */
  warnings: string[];
  /** The memory of the process, without the factors, if it has all that it wants. */
  workspaceBytes: number;
  /** `peakBytes` is the same within the memory limit: above it only for a job that cannot run. */
  forecast: { peakBytes: number; factorBytes: number; seconds: number };
}

/** Two digits, rounded up, since the figure is usually a bound. */
export function percentText(share: number): string {
  const step = 10 ** (Math.floor(Math.log10(100 * share)) - 1);
  const rounded = share > 0 ? Math.ceil((100 * share) / step - 1e-9) * step : 0;
  return `${Number(rounded.toPrecision(2))} %`;
}

/** How wrong the factors' own far field was, for a plane wave that was checked after factoring. */
export interface WaveProbe {
  direction: [x: number, y: number, z: number];
  /** Each in metres: the modulus of the echo, and that of its error. */
  echo: number;
  echoError: number;
  /** The same as medians over the receivers, and for the forward amplitude. */
  pattern: number;
  patternError: number;
  forward: number;
  forwardError: number;
}

export interface Accuracy {
  /** Relative residual of a plane-wave solve on sampled rows of the true matrix. */
  residual: number;
  /** What the factors were made to, where that is looser than the settings' tolerance. */
  tolerance?: number;
  /** The relative error of the factors' own far field, for the worst of the probing waves. */
  errorEstimate: number;
  /** One sentence for each target that was missed. */
  warnings: string[];
}

/** The two add up to the memory of the process. */
export interface MemorySample {
  seconds: number;
  factorBytes: number;
  workspaceBytes: number;
}

export interface FactorSummary extends Accuracy {
  unknowns: number;
  patches: number;
  wavenumber: number;
  rootSize: number;
  factorBytes: number;
  peakBytes: number;
  seconds: { quadrature: number; factor: number; total: number };
  levels: LevelRecord[];
  notes: string[];
  memory: MemorySample[];
  /** Absent from a project of format version 1. */
  probes?: WaveProbe[];
  /** Where patches were fitted to a dense mesh: what that does to the amplitude of an echo, in metres. */
  roughness?: number;
  /** As it stood before the run. */
  forecast: Forecast['forecast'];
}

export interface Verification extends Accuracy {
  /** ln det of the system matrix; the imaginary part is in (−π, π]. */
  logDeterminant: { re: number; im: number };
  /** All-soft bodies only: the paper's ε_a, and the same error relative to the exact field. */
  paperError?: number;
  relativeError?: number;
}
