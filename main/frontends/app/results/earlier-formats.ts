// Formats 1 and 2 kept patterns, a sweep of the echo, totals and measured curves each in its own way.
import { createHash } from 'node:crypto';
import * as z from 'zod';
import type { Body } from '../../../../geometry/mesh.js';
import { readArray } from '../../../../solver/project/arrays.js';
import { bodySections } from '../../../../solver/project/body-sections.js';
import { readJson } from '../../../../solver/project/json.js';
import type { Settings } from '../../../../solver/settings.js';
import type { ProjectReader } from '../../../../solver/storage/project-reader.js';
import { describeJob } from '../../../contract/boundary-text.js';
import { checkSchema } from '../../../contract/check.js';
import { conventionSchema, type Convention } from '../../../contract/convention.js';
import {
  datasetSchema,
  frequencyAxis,
  type Dataset,
  type Quantity,
} from '../../../contract/dataset.js';
import {
  directionCount,
  directionGridSchema,
  directionSchema,
} from '../../../contract/directions.js';
import { settingsSchema } from '../../../contract/factorization.js';
import { frequenciesSchema, MOST_FREQUENCIES } from '../../../contract/frequency-range.js';
import { referencePressure } from '../../../contract/level.js';
import { UNMARKED_RELEASE } from '../../../contract/made-by.js';
import { excitationSchema, isDriven, type Question } from '../../../contract/question.js';
import { LIVE, PATTERN, plotChoicesSchema, type Shown } from '../../../contract/results.js';
import { bodyFacts, fingerprint, settingsFacts } from '../../../contract/study-facts.js';
import { farFieldValues, sourcesOf } from '../../../observables/far-field.js';
import { atFrequency, type Frame } from '../../../study/response/frames.js';
import { readEncoded, type GivenResult } from '../../../study/response/project-store.js';
import type { Work } from '../work.js';
import { datasetOf, type ComputedResult, type KeptResult } from './kept-result.js';

const [text, texts] = [z.string(), z.array(z.string())];
const facts = z.record(text, text);

const patternSchema = z.object({
  id: z.int(),
  name: text,
  frequency: z.number().positive(),
  description: text,
  facts: facts.optional(),
  warnings: texts,
});

const scanSchema = z.preprocess(
  // Format 1 gave a plane wave's `source`, or a `drive`, or neither for a monostatic scan.
  ({ source, drive, ...rest }: { source?: unknown; drive?: object }) => ({
    excitation: source ? { kind: 'planeWaves', directions: [source] } : { kind: 'monostatic' },
    ...rest,
    ...drive,
  }),
  z.object({
    excitation: excitationSchema,
    convention: conventionSchema.default('physics'),
    withDirect: z.boolean().optional(),
    receivers: directionGridSchema,
    reference: z.number().positive().optional(),
    check: checkSchema.optional(),
  }),
);

const sweepSchema = z.object({
  source: directionSchema,
  frequencies: frequenciesSchema,
  digest: text,
  description: text,
  echoes: z.array(
    z.object({ frequency: z.number().positive(), re: z.number(), im: z.number(), warnings: texts }),
  ),
});

const workSchema = z.object({
  results: z.array(patternSchema).default([]),
  frequencySweep: sweepSchema.optional(),
});

const totalsSchema = z.object({
  title: text,
  facts,
  check: checkSchema.optional(),
  warnings: texts,
});

const deskSchema = z.object({
  forms: z.object({ totals: z.object({ kept: z.array(totalsSchema) }).optional() }).optional(),
  measured: z.array(z.object({ key: text, name: text, dataset: datasetSchema })).optional(),
  layout: z
    .object({
      panels: z.object({ side: text }),
      shownResults: z.object({ ids: z.array(z.int()), isLiveShown: z.boolean() }),
      pattern: z.object({ layout: text, dynamicRange: z.number(), axis: text.optional() }),
      shownResponses: z.object({
        keys: texts,
        output: z.int(),
        choices: z.record(text, plotChoicesSchema),
      }),
    })
    .partial()
    .optional(),
});

function deskIn(reader: ProjectReader): z.infer<typeof deskSchema> {
  return reader.has('desk') ? readEncoded(reader, 'desk', deskSchema) : {};
}

function frameOf(
  question: Question & { result: { receivers: z.infer<typeof directionGridSchema> } },
  frequency: number,
  [values, errors]: [Float64Array, Float64Array?],
  rest: Pick<Dataset, 'referencePressure' | 'check' | 'warnings'>,
): [number, Frame] {
  const { kind, receivers } = question.result;
  const { axes, quantities } = farFieldValues(sourcesOf(question), receivers, values, errors);
  const own = [frequencyAxis([frequency]), ...axes.slice(kind === 'levels' ? 1 : 0)];
  return [
    frequency,
    { datasets: [{ kind, axes: own, quantities, convention: 'physics', ...rest }] },
  ];
}

/** It was kept without its settings, so it has a study only if they are still those of the factors. */
function patternOf(
  reader: ProjectReader,
  { id, name, frequency, description, facts: told, warnings }: z.infer<typeof patternSchema>,
  { body, settings }: { body: Body; settings: Settings },
): KeptResult {
  const section = `result/${id}`;
  const { excitation, convention, receivers, withDirect, reference, check } = readJson(
    reader,
    section,
    scanSchema,
  );
  const count = directionCount(receivers);
  const values = readArray(reader, `${section}/values`, Float64Array, 2 * count);
  const errors = check && readArray(reader, `${section}/errors`, Float64Array, count);
  const result = isDriven(excitation)
    ? {
        kind: 'levels' as const,
        receivers,
        withDirect: excitation.kind === 'pointSources' ? !!withDirect : undefined,
      }
    : { kind: 'farField' as const, receivers };
  const question = { excitation, result, convention };
  const rest = {
    referencePressure: reference ?? referencePressure(settings.medium),
    check,
    warnings,
  };
  const computed: ComputedResult = {
    id: `pattern-${id}`,
    name,
    request: { settings, frequencies: [frequency], questions: [question] },
    bounds: body.report.bounds,
    digest: '',
    isOnFactors: true,
    description,
    bodyFacts: bodyFacts(body),
    madeBy: UNMARKED_RELEASE,
    frames: new Map([frameOf(question, frequency, [values, errors], rest)]),
  };
  const present = { ...bodyFacts(body), ...settingsFacts(settings) };
  const isPresent =
    frequency === settings.frequency &&
    description === describeJob(body.name, settings) &&
    Object.entries(present).every(([key, fact]) => !told || told[key] === fact);
  const dataset = isPresent ? undefined : datasetOf(computed, 0);
  return dataset
    ? { id: computed.id, name, facts: told ?? { Body: description }, dataset }
    : computed;
}

/** `body` and `settings` are the project's present ones, which the sweep may be older than. */
function sweepOf(
  { source, frequencies, digest, description, echoes }: z.infer<typeof sweepSchema>,
  { body, settings }: { body: Body; settings: Settings },
): ComputedResult {
  const receivers = { azimuths: [source.azimuth], elevations: [source.elevation] };
  const question = {
    excitation: { kind: 'monostatic' },
    result: { kind: 'farField', receivers },
    convention: 'physics',
  } as const;
  const hash = createHash('sha256').update(
    JSON.stringify(['0.1.0', { ...settingsSchema.parse(settings), frequency: 0 }, question]),
  );
  for (const { name, bytes } of bodySections(body))
    hash.update(`${name} ${bytes.byteLength}`).update(bytes);
  const frames = echoes.map(({ frequency, re, im, warnings }) =>
    frameOf(question, frequency, [Float64Array.of(re, im)], {
      referencePressure: referencePressure(settings.medium),
      warnings: warnings.map((warning) => warning.replace(atFrequency(frequency, ''), '')),
    }),
  );
  const everyEcho = frequenciesSchema.parse(
    [...frequencies, ...echoes.map(({ frequency }) => frequency)].slice(0, MOST_FREQUENCIES),
  );
  return {
    id: digest,
    request: { settings, frequencies: everyEcho, everyFrequency: true, questions: [question] },
    bounds: body.report.bounds,
    digest,
    bodyFacts: hash.digest('hex').startsWith(digest) ? bodyFacts(body) : undefined,
    madeBy: UNMARKED_RELEASE,
    description,
    frames: new Map(frames),
  };
}

const NUMBER = String.raw`-?[\d.]+(?:e[-+]?\d+)?`;

/** They were kept as the text of a card, such as "1.2 m²" or "(0.3 − 0.4i) ρcS". */
function totalsOf(
  { title, facts: card, check, warnings }: z.infer<typeof totalsSchema>,
  at: number,
  convention: Convention,
): GivenResult {
  const [, hertz, prefix = ''] = new RegExp(` · (${NUMBER}) ([kMG])?Hz`).exec(title) ?? [];
  const quantities = Object.entries(card).flatMap(([label, reading]): Quantity[] => {
    const plain = reading.replace(/− ?/g, '-');
    const values = Float64Array.from(plain.match(new RegExp(NUMBER, 'g')) ?? [], Number);
    const [, region] = label.split(/^Impedance of /) as (string | undefined)[];
    if (region !== undefined)
      return [
        { name: 'radiation_impedance', unit: '', region, role: 'ratio', isComplex: true, values },
      ];
    if (label === 'Loudest toward')
      return ['axis_azimuth', 'axis_elevation'].map((name, part) => ({
        name,
        unit: 'deg',
        values: values.slice(part, part + 1),
      }));
    return [
      {
        name: label.toLowerCase().replaceAll(' ', '_'),
        unit: plain.split(' ').at(1) ?? '',
        values,
      },
    ];
  });
  const frequency = Number(hertz) * 1000 ** ['', 'k', 'M', 'G'].indexOf(prefix);
  return {
    id: `totals-${at}-${fingerprint([title, card])}`,
    name: `Totals ${at + 1}`,
    facts: { Body: title },
    dataset: {
      kind: 'totals',
      axes: [frequencyAxis([frequency])],
      quantities,
      convention,
      referencePressure: 1,
      check,
      warnings,
    },
  };
}

export function earlierResults(reader: ProjectReader, work: Work): KeptResult[] {
  const { body, settings, factorization } = work;
  if (!body || !reader.has('work')) return [];
  const { results, frequencySweep } = readJson(reader, 'work', workSchema);
  const { forms, measured = [] } = deskIn(reader);
  return [
    ...results.map((each) => patternOf(reader, each, factorization ?? { body, settings })),
    ...(forms?.totals?.kept
      .toReversed()
      .map((card, at) => totalsOf(card, at, work.forms.convention?.convention ?? 'physics')) ?? []),
    ...(frequencySweep ? [sweepOf(frequencySweep, { body, settings })] : []),
    ...measured.map(({ key, name, dataset }) => ({ id: key, name, facts: {}, dataset })),
  ];
}

/** Patterns and responses each had a panel, and the one that was in front is shown. */
export function earlierPlot(reader: ProjectReader): { plot?: Shown } {
  const { panels, shownResults, pattern, shownResponses } = deskIn(reader).layout ?? {};
  if (!(shownResults ?? pattern ?? shownResponses)) return {};
  const { keys = [], output = 0, choices = {} } = shownResponses ?? {};
  const { ids = [], isLiveShown = true } = shownResults ?? {};
  const form = pattern?.layout === 'cartesian' ? 'curve' : 'polar';
  return {
    plot: {
      ids: [
        ...(isLiveShown ? [LIVE] : []),
        ...(panels?.side === 'frequencies' ? keys : ids.map((id) => `pattern-${id}`)),
      ],
      output,
      choices: {
        ...choices,
        [PATTERN]: { form, range: pattern?.dynamicRange, along: pattern?.axis },
      },
    },
  };
}
