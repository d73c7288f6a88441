// The results of the app, as a page sees them, and how they are plotted.
import * as z from 'zod';
import type { Forms } from './page.js';
import type { Question } from './question.js';
import type { Format } from './study.js';
import { fingerprint, type Facts } from './study-facts.js';

export const LONGEST_NAME = 200;

export const resultNameSchema = z
  .string()
  .trim()
  .min(1, { error: 'A result needs a name.' })
  .max(LONGEST_NAME);

const LONGEST_STEM = 80;

/** The start of a file's name, without the characters that a file system or a shell makes trouble of. */
export function stemOf(...words: string[]): string {
  const all = words.join(' ').match(/[\p{L}\p{N}_]+(?:\.\d+)?/gu) ?? ['result'];
  return Array.from(all.join('-')).slice(0, LONGEST_STEM).join('');
}

/** The sources of a question. `withDirect` keeps the sound that point sources send directly. */
export type Sounding = Pick<Question, 'excitation' | 'convention'> & { withDirect?: boolean };

/** What one solved frequency took. */
export interface FrequencyCost {
  frequency: number;
  unknowns: number;
  seconds: number;
  factorBytes: number;
}

/** The answer to one question of a result's study. */
export interface OutputState {
  title: string;
  kind: string;
  /** What is asked, in words. Two results are compared by outputs that agree in this. */
  asked: string;
  formats: Format[];
}

export interface ResultState {
  id: string;
  name: string;
  /** All that it depends on, in words. */
  facts: Facts;
  outputs: OutputState[];
  /** False for a result from the factors of one frequency. */
  isResponse: boolean;
  /** False for a measured curve, and for a result that an earlier release kept without its settings. */
  hasStudy: boolean;
  /** It still has its body, which a later command may have replaced in the project. */
  hasBody: boolean;
  /** That body is the present one. */
  isOfBody: boolean;
  /** So are its settings, apart from the frequency. */
  isCurrent: boolean;
  /** For a response of drivers: it follows those on screen, should but cannot, or could be made to. */
  following?: 'live' | 'behind' | 'able';
  /** Changes with its drivers. */
  tuning?: number;
  /** Counts of frequencies. */
  wanted: number;
  solved: number;
  isComplete: boolean;
  notes: string[];
  costs: FrequencyCost[];
  /** Why its last run stopped. */
  failure?: string;
}

const text = z.string().max(100_000);

export const plotChoicesSchema = z
  .object({
    /** The title of what is plotted. */
    view: text,
    form: z.enum(['curve', 'polar', 'map', 'balloon', 'table']),
    /** The names of the dimensions that run across and up. */
    along: text,
    up: text,
    /** The chosen value of each other dimension. */
    fixed: z.record(text, z.union([z.number(), z.literal('all')])),
    isLogarithmic: z.boolean(),
    /** Levels and phases count from those at this value of this dimension. */
    normal: z.object({ dimension: text, value: z.number() }),
    isDifference: z.boolean(),
    /** dB. */
    range: z.number().positive(),
  })
  .partial();
export type PlotChoices = z.infer<typeof plotChoicesSchema>;

/** The id of the pattern that follows the source. */
export const LIVE = 'live';
/** Patterns share their choices, as do the outputs of responses that have one title. */
export const PATTERN = 'Pattern';

export const shownSchema = z.object({
  /** In the order in which they were ticked. The last decides what is plotted. Absent, the newest. */
  ids: z.array(text).optional(),
  /** Stands for the source as it was at the last tick. */
  source: text.optional(),
  /** The id of the response that follows the drivers on screen. */
  following: text.optional(),
  output: z.int().nonnegative(),
  choices: z.record(text, plotChoicesSchema),
});
export type Shown = z.infer<typeof shownSchema>;

/** Changes whenever the user changes the source. */
export function sourceMark(form: Forms['excitation']): string {
  const { kind = 'planeWaves', source, pointSources = [], velocities = [], drivers } = form ?? {};
  return fingerprint([
    [kind, source?.azimuth ?? 0, source?.elevation ?? 0],
    pointSources.map(({ position, strength }) => [position, strength]),
    velocities.map(({ region, velocity }) => [region, velocity]),
    ...(kind === 'drivers' ? [drivers] : []),
    ...[form?.forces, form?.pressures].filter((loads) => loads?.length),
    ...(form?.modes ? [[form.modes.file, form.modes.loss]] : []),
  ]);
}

/** Until the user ticks any, the live pattern and the newest result are ticked. */
export function tickedIds(shown: Shown | undefined, results: { id: string }[]): string[] {
  return shown?.ids ?? [LIVE, ...results.slice(-1).map(({ id }) => id)];
}
