// What the user asks. Flags, forms, study files and API calls each build one of these.
import * as z from 'zod';
import type { Body } from '../../geometry/mesh.js';
import { settingsSchema } from './factorization.js';
import { bandsSchema, frequenciesSchema } from './frequency-range.js';
import { questionSchema } from './question.js';

export const STUDY_VERSION = 1;

/** A study without its body. */
export const requestSchema = z.object({
  settings: settingsSchema.omit({ frequency: true }),
  /** One frequency is a list of one. Absent where a pulse or a file of velocities gives them. */
  frequencies: frequenciesSchema.optional(),
  /** Gives energy means over this many bands to the octave. */
  bands: bandsSchema.optional(),
  /** Never interpolates. */
  everyFrequency: z.boolean().optional(),
  questions: z.array(questionSchema).max(100),
});
export type StudyRequest = z.infer<typeof requestSchema>;

export interface Study extends StudyRequest {
  body: Body;
}

/** The formats that a result may be written in, by the ending of the file's name. */
export const FORMATS = ['csv', 'vtu', 'frd', 'zma', 'sofa'] as const;
export type Format = (typeof FORMATS)[number];
