// The first release's app kept one kind of response: the echo from one direction.
import { createHash } from 'node:crypto';
import * as z from 'zod';
import type { Body } from '../../../geometry/mesh.js';
import { bodySections } from '../../../solver/project/body-sections.js';
import type { Settings } from '../../../solver/settings.js';
import { frequencyAxis } from '../../contract/dataset.js';
import { directionSchema, type Direction } from '../../contract/directions.js';
import { settingsSchema } from '../../contract/factorization.js';
import { frequenciesSchema } from '../../contract/frequency-range.js';
import { referencePressure } from '../../contract/level.js';
import { UNMARKED_RELEASE } from '../../contract/made-by.js';
import type { Question } from '../../contract/question.js';
import type { FrequencySweep } from '../../contract/state.js';
import { bodyFacts } from '../../contract/study-facts.js';
import { farFieldValues } from '../../observables/far-field.js';
import { atFrequency, type Frame } from '../../study/response/frames.js';
import type { ResponseHeading } from '../../study/response/project-store.js';

type Kept = ResponseHeading & { frames: Map<number, Frame> };

/** As format version 1 holds it. */
export const frequencySweepSchema = z.object({
  source: directionSchema,
  frequencies: frequenciesSchema,
  digest: z.string(),
  description: z.string(),
  echoes: z.array(
    z.object({
      frequency: z.number().positive(),
      re: z.number(),
      im: z.number(),
      warnings: z.array(z.string()),
    }),
  ),
});

const gridOf = ({
  azimuth,
  elevation,
}: Direction): { azimuths: number[]; elevations: number[] } => ({
  azimuths: [azimuth],
  elevations: [elevation],
});

export function echoQuestion(source: Direction): Question {
  return {
    excitation: { kind: 'monostatic' },
    result: { kind: 'farField', receivers: gridOf(source) },
    convention: 'physics',
  };
}

/** `body` and `settings` are the project's present ones, which the sweep may be older than. */
export function responseFrom(
  { source, frequencies, digest, description, echoes }: z.infer<typeof frequencySweepSchema>,
  body: Body,
  settings: Settings,
): Kept {
  const question = echoQuestion(source);
  const hash = createHash('sha256').update(
    JSON.stringify(['0.1.0', { ...settingsSchema.parse(settings), frequency: 0 }, question]),
  );
  for (const { name, bytes } of bodySections(body))
    hash.update(`${name} ${bytes.byteLength}`).update(bytes);
  const frames = echoes.map(({ frequency, re, im, warnings }): [number, Frame] => {
    const { axes, quantities } = farFieldValues(
      'monostatic',
      gridOf(source),
      Float64Array.of(re, im),
    );
    const prefix = atFrequency(frequency, '');
    const dataset = {
      kind: 'farField',
      axes: [frequencyAxis([frequency]), ...axes],
      quantities,
      convention: 'physics' as const,
      referencePressure: referencePressure(settings.medium),
      warnings: warnings.map((text) => text.replace(prefix, '')),
    };
    return [frequency, { datasets: [dataset] }];
  });
  const everyEcho = frequenciesSchema.parse(
    [...frequencies, ...echoes.map(({ frequency }) => frequency)].slice(0, 10_000),
  );
  return {
    request: { settings, frequencies: everyEcho, everyFrequency: true, questions: [question] },
    bounds: body.report.bounds,
    digest,
    bodyFacts: hash.digest('hex').startsWith(digest) ? bodyFacts(body) : undefined,
    madeBy: UNMARKED_RELEASE,
    description,
    frames: new Map(frames),
  };
}

/** The reverse, for a response of that kind. */
export function frequencySweepOf({
  request: { questions, frequencies = [] },
  digest,
  description,
  frames,
}: Kept): FrequencySweep | undefined {
  const [{ excitation, result }] = questions;
  if (excitation.kind !== 'monostatic' || result.kind !== 'farField') return undefined;
  const { azimuths, elevations } = result.receivers;
  if (azimuths.length * elevations.length > 1) return undefined;
  const echoes = [...frames]
    .sort(([a], [b]) => a - b)
    .map(
      ([
        frequency,
        {
          datasets: [
            {
              quantities: [{ values, errors }],
              check,
              warnings,
            },
          ],
        },
      ]) => ({
        frequency,
        re: values[0],
        im: values[1],
        error: errors?.[0],
        check,
        warnings: warnings.map((text) => atFrequency(frequency, text)),
      }),
    );
  return {
    source: { azimuth: azimuths[0], elevation: elevations[0] },
    frequencies,
    digest,
    description,
    echoes,
  };
}
