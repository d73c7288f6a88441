import * as z from 'zod';
import { releaseSystem } from '../../solver/equation/system.js';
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
import { damagedProject } from '../../solver/storage/sections.js';
import { unknownCount } from '../../solver/surface/patches.js';
import { factorSummarySchema, settingsSchema } from '../contract/factorization.js';
import type { Factored } from './factor.js';
import type { Job } from './job.js';

/** Each task moves about this many bytes, so that a job can stop between them. */
const BATCH_BYTES = 32 * 2 ** 20;

const factorsSchema = z.object({
  steps: z
    .int()
    .positive()
    .max(2 ** 21),
});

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
  { system, factors }: Factored,
): void {
  writer.end = fileEnd(factors);
  const entries = stepEntries(factors);
  for (const entry of entries) writer.record(entry);
  writer.write('factors', jsonBytes({ steps: entries.length }));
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
  { system, factors }: Factored,
): Promise<void> {
  const saved = await copyFactors(job, 'save', factors, {
    descriptor: writer.descriptor,
    end: writer.end,
  });
  finishProject(writer, heading, { system, factors: saved });
}

/** Factors of more than `mostBytes` stay in the file, which must then stay open. */
export async function loadFactors(
  job: Job,
  reader: ProjectReader,
  { body, settings, summary }: ProjectHeading,
  mostBytes: number,
): Promise<Factored> {
  const { steps } = readJson(reader, 'factors', factorsSchema);
  const entries = Array.from({ length: steps }, (_, step) => reader.entry(stepSectionName(step)));
  const definition = readSystem(reader, body);
  const agreements = {
    settings: Math.abs(wavenumberOf(settings) / definition.wavenumber - 1) < 1e-12,
    summary:
      summary.wavenumber === definition.wavenumber &&
      summary.unknowns === unknownCount(definition.patches.orders),
    factors: summary.factorBytes === sum(entries.map(({ length }) => length)),
  };
  for (const [name, agrees] of Object.entries(agreements))
    if (!agrees) throw damagedProject(`section "${name}" does not agree with the others`);
  const system = await job.alone('restoreSystem', definition);
  try {
    const factors = factorsInFile(system.unknowns, reader.descriptor, entries);
    const fits = sum(factors.lengths) <= mostBytes;
    return { system, factors: fits ? await copyFactors(job, 'load', factors) : factors };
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
