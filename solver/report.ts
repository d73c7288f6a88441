import * as z from 'zod';
import type { Remedy } from '../common/input-error.js';
import { positive } from '../common/schemas.js';

const count = z.int().nonnegative();
const amount = z.number().nonnegative();

/** What eliminating one tree level did, so far or in the end. */
const levelRecordSchema = z.object({
  /** Depth in the octree; 0 stands for the dense root. */
  level: count,
  boxes: count,
  boxesDone: count,
  unknownsIn: count,
  unknownsOut: count,
  ranks: z.object({ min: amount, mean: amount, max: amount }),
  seconds: amount,
  /** Seconds that one core would take, and that any number of cores would. */
  work: amount,
  span: amount,
  /** Factors stored by this level. */
  bytes: amount,
});
export type LevelRecord = z.infer<typeof levelRecordSchema>;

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
const waveProbeSchema = z.object({
  direction: z.tuple([z.number(), z.number(), z.number()]),
  /** Each in metres: the modulus of the echo, and that of its error. */
  echo: amount,
  echoError: amount,
  /** The same as medians over the receivers, and for the forward amplitude. */
  pattern: amount,
  patternError: amount,
  forward: amount,
  forwardError: amount,
});
export type WaveProbe = z.infer<typeof waveProbeSchema>;

/** The two add up to the memory of the process. */
const memorySampleSchema = z.object({
  seconds: amount,
  factorBytes: amount,
  workspaceBytes: amount,
});
export type MemorySample = z.infer<typeof memorySampleSchema>;

export const factorSummarySchema = z.object({
  unknowns: count,
  patches: count,
  wavenumber: positive('wavenumber'),
  rootSize: count,
  factorBytes: amount,
  peakBytes: amount,
  seconds: z.object({ quadrature: amount, factor: amount, total: amount }),
  /** Relative residual of a plane-wave solve on sampled rows of the true matrix. */
  residual: amount,
  /** What the factors were made to, where that is looser than the settings' tolerance. */
  tolerance: amount.optional(),
  /** The relative error of the factors' own far field, for the worst of the probing waves. */
  errorEstimate: amount,
  /** One sentence for each target that was missed. */
  warnings: z.array(z.string()),
  levels: z.array(levelRecordSchema),
  notes: z.array(z.string()),
  memory: z.array(memorySampleSchema),
  /** Absent from a project of format version 1. */
  probes: z.array(waveProbeSchema).min(1).max(1000).optional(),
  /** Where patches were fitted to a dense mesh: what that does to the amplitude of an echo, in metres. */
  roughness: amount.optional(),
  /** As it stood before the run. */
  forecast: z.object({ peakBytes: amount, factorBytes: amount, seconds: amount }),
});
export type FactorSummary = z.infer<typeof factorSummarySchema>;
export type Accuracy = Pick<FactorSummary, 'residual' | 'tolerance' | 'errorEstimate' | 'warnings'>;

export interface Verification extends Accuracy {
  /** ln det of the system matrix; the imaginary part is in (−π, π]. */
  logDeterminant: { re: number; im: number };
  /** All-soft bodies only: the paper's ε_a, and the same error relative to the exact field. */
  paperError?: number;
  relativeError?: number;
}
