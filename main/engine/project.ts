import * as z from 'zod';
import { factoredUnknowns, releaseSystem } from '../../solver/equation/system.js';
import {
  createFactors,
  factorsInFile,
  fileEnd,
  filledSteps,
  releaseFactors,
  stepEntries,
  stepSectionName,
  type Factors,
  type FileTail,
} from '../../solver/factor/factors.js';
import { sum } from '../../geometry/measure.js';
import type { Body } from '../../geometry/mesh.js';
import { bodySections, readBody } from '../../solver/project/body-sections.js';
import { jsonBytes, readJson } from '../../solver/project/json.js';
import { readSystem, systemSections } from '../../solver/project/system-sections.js';
import type { FactorSummary, Phase } from '../../solver/report.js';
import { wavenumberOf, type Settings } from '../../solver/settings.js';
import type { ProjectReader } from '../../solver/storage/project-reader.js';
import type { ProjectWriter } from '../../solver/storage/project-writer.js';
import { damagedProject, type SectionEntry } from '../../solver/storage/sections.js';
import { factorSummarySchema, settingsSchema } from '../contract/factorization.js';
import { madeBySchema, THIS_RELEASE, type MadeBy } from '../contract/made-by.js';
import type { Factored } from './factor.js';
import type { Job } from './job.js';

/** Each task moves about this many bytes, so that a job can stop between them. */
const BATCH_BYTES = 32 * 2 ** 20;

const stepsSchema = z
  .int()
  .positive()
  .max(2 ** 21);
const factorsSchema = z.object({
  steps: stepsSchema,
  odd: z.record(z.string().regex(/^[1-7]$/), stepsSchema).optional(),
  madeBy: madeBySchema,
});

/** Factors that were read from a project keep their maker when they are saved again. */
type LoadedFactors = Factored & { madeBy?: MadeBy };

export function makerOfFactors(reader: ProjectReader): MadeBy {
  return readJson(reader, 'factors', factorsSchema).madeBy;
}

/** The part of a project that opens at once. */
export interface ProjectHeading {
  body: Body;
  settings: Settings;
  summary: FactorSummary;
}

export function readHeading(reader: ProjectReader): ProjectHeading {
  return {
    body: readBody(reader),
    settings: readJson(reader, 'settings', settingsSchema),
    summary: readJson(reader, 'summary', factorSummarySchema),
  };
}

/** Lists factors that are already in the writer's file, and adds all the rest of the project. */
export function finishProject(
  writer: ProjectWriter,
  heading: ProjectHeading,
  { system, factors, odd = {}, madeBy = THIS_RELEASE }: LoadedFactors,
): void {
  const record = (own: Factors, prefix = ''): number => {
    writer.end = Math.max(writer.end, fileEnd(own));
    const entries = stepEntries(own);
    for (const entry of entries) writer.record({ ...entry, name: prefix + entry.name });
    return entries.length;
  };
  const steps = record(factors);
  const others = Object.entries(odd).map(
    ([parity, own]) => [parity, record(own, `parity/${parity}/`)] as const,
  );
  writer.write(
    'factors',
    jsonBytes({ steps, madeBy, odd: others.length > 0 ? Object.fromEntries(others) : undefined }),
  );
  writer.write('settings', jsonBytes(heading.settings));
  writer.write('summary', jsonBytes(heading.summary));
  for (const { name, bytes } of [...bodySections(heading.body), ...systemSections(system)]) {
    writer.write(name, bytes);
  }
}

export async function saveProject(
  job: Job,
  writer: ProjectWriter,
  heading: ProjectHeading,
  { system, factors, odd = {}, madeBy }: LoadedFactors,
): Promise<void> {
  let { end } = writer;
  const save = async (own: Factors): Promise<Factors> => {
    const saved = await copyFactors(job, 'save', own, { descriptor: writer.descriptor, end });
    end = fileEnd(saved);
    return saved;
  };
  const saved: Factored = { system, factors: await save(factors) };
  for (const [parity, own] of Object.entries(odd))
    (saved.odd ??= {})[Number(parity)] = await save(own);
  finishProject(writer, heading, { ...saved, madeBy });
}

/** Factors of more than `mostBytes` stay in the file, which must then stay open. */
export async function loadFactors(
  job: Job,
  reader: ProjectReader,
  { body, settings, summary }: ProjectHeading,
  mostBytes: number,
): Promise<LoadedFactors> {
  const { steps, odd = {}, madeBy } = readJson(reader, 'factors', factorsSchema);
  const entriesOf = (length: number, prefix = ''): SectionEntry[] =>
    Array.from({ length }, (_, step) => reader.entry(prefix + stepSectionName(step)));
  const entries = entriesOf(steps);
  const others = Object.entries(odd).map(
    ([parity, length]) => [Number(parity), entriesOf(length, `parity/${parity}/`)] as const,
  );
  const counted = [...entries, ...(settings.everyParity ? others.flatMap(([, own]) => own) : [])];
  const definition = readSystem(reader, body);
  const agreements = {
    settings: Math.abs(wavenumberOf(settings) / definition.wavenumber - 1) < 1e-12,
    summary:
      summary.wavenumber === definition.wavenumber &&
      summary.unknowns === factoredUnknowns(definition),
    factors: summary.factorBytes === sum(counted.map(({ length }) => length)),
  };
  for (const [name, agrees] of Object.entries(agreements))
    if (!agrees) throw damagedProject(`section "${name}" does not agree with the others`);
  const system = await job.alone('restoreSystem', definition);
  try {
    const inFile = (own: SectionEntry[]): Factors =>
      factorsInFile(summary.unknowns, reader.descriptor, own);
    const factors = inFile(entries);
    const fits = sum(factors.lengths) <= mostBytes;
    return {
      system,
      madeBy,
      odd: Object.fromEntries(others.map(([parity, own]) => [parity, inFile(own)])),
      factors: fits ? await copyFactors(job, 'load', factors) : factors,
    };
  } catch (error) {
    releaseSystem(system);
    throw error;
  }
}

async function copyFactors(
  job: Job,
  phase: Phase,
  from: Factors,
  tail?: FileTail,
): Promise<Factors> {
  const batches: number[][] = [];
  let bytes = Infinity;
  for (const step of filledSteps(from)) {
    if (bytes >= BATCH_BYTES) {
      batches.push([]);
      bytes = 0;
    }
    batches[batches.length - 1].push(step);
    bytes += from.lengths[step];
  }
  const to = createFactors(from.unknowns, from.lengths.length, tail);
  try {
    await job.forEach(phase, batches, (steps) => job.alone('copySteps', from, to, steps));
    return to;
  } catch (error) {
    releaseFactors(to);
    throw error;
  }
}
