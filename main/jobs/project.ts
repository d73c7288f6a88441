import * as z from 'zod';
import { addon } from '../../native/addon.js';
import { releaseSystem } from '../../solver/equation/system.js';
import type { Body } from '../../solver/mesh/mesh.js';
import { bodySections, readBody } from '../../solver/project/body-sections.js';
import { jsonBytes, readJson } from '../../solver/project/json.js';
import {
  stepSectionName,
  type Reservation,
  type StepPlace,
} from '../../solver/project/step-sections.js';
import { readSystem, systemSections } from '../../solver/project/system-sections.js';
import type { FactorSummary } from '../../solver/report.js';
import type { Settings } from '../../solver/settings.js';
import type { ProjectReader } from '../../solver/storage/project-reader.js';
import type { ProjectWriter } from '../../solver/storage/project-writer.js';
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

export async function saveProject(
  job: Job,
  writer: ProjectWriter,
  heading: ProjectHeading,
  factored: Factored,
): Promise<void> {
  writer.write('settings', jsonBytes(heading.settings));
  writer.write('summary', jsonBytes(heading.summary));
  for (const { name, bytes } of [
    ...bodySections(heading.body),
    ...systemSections(factored.system),
  ]) {
    writer.write(name, bytes);
  }
  const places: StepPlace<Reservation>[] = [];
  factored.stepBytes.forEach((length, step) => {
    if (length === 0) return;
    places.push({
      step,
      entry: { name: stepSectionName(places.length), offset: writer.reserve(length), length },
    });
  });
  writer.write('factors', jsonBytes({ steps: places.length }));
  await job.forEach('save', inBatches(places), async (batch) => {
    for (const entry of await job.alone('writeSteps', factored.factors, writer.descriptor, batch))
      writer.record(entry);
  });
}

export async function loadFactors(job: Job, reader: ProjectReader, body: Body): Promise<Factored> {
  const { steps } = readJson(reader, 'factors', factorsSchema);
  const places = Array.from({ length: steps }, (_, step) => ({
    step,
    entry: reader.entry(stepSectionName(step)),
  }));
  const system = await job.alone('restoreSystem', readSystem(reader, body.mesh.regionNames.length));
  const factors = addon().createFactors(system.unknowns, steps);
  try {
    await job.forEach('load', inBatches(places), (batch) =>
      job.alone('loadSteps', factors, reader.descriptor, batch),
    );
    return { system, factors, stepBytes: Float64Array.from(places, ({ entry }) => entry.length) };
  } catch (error) {
    addon().release(factors);
    releaseSystem(system);
    throw error;
  }
}

function inBatches<Place extends StepPlace<Reservation>>(places: Place[]): Place[][] {
  const batches: Place[][] = [];
  let bytes = Infinity;
  for (const place of places) {
    if (bytes >= BATCH_BYTES) {
      batches.push([]);
      bytes = 0;
    }
    batches[batches.length - 1].push(place);
    bytes += place.entry.length;
  }
  return batches;
}
