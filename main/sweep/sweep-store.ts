import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as z from 'zod';
import manifest from '../../package.json' with { type: 'json' };
import { bodySections } from '../../solver/project/body-sections.js';
import { errorCode, explainingFailure } from '../../common/file-errors.js';
import { checkSchema } from '../contract/check.js';
import { writeExport } from '../write-export.js';
import type { FrequencyResult, SweepJob } from './sweep-job.js';

const digestPattern = /^[0-9a-f]{24}$/;
const resultSchema = z.object({
  csv: z.string(),
  check: checkSchema.optional(),
  warnings: z.array(z.string()),
});

/** Of everything that the rows of one frequency depend on. */
export function digestOf({ body, settings, question }: SweepJob): string {
  const hash = createHash('sha256');
  hash.update(JSON.stringify([manifest.version, { ...settings, frequency: 0 }, question]));
  for (const { name, bytes } of bodySections(body))
    hash.update(`${name} ${bytes.byteLength}`).update(bytes);
  return hash.digest('hex').slice(0, 24);
}

/** The finished frequencies of one job, a file each. */
export class SweepStore {
  constructor(readonly path: string) {}

  /** Each job has a folder of its own within `folder`, so that none can read another's rows. */
  static within(folder: string, job: SweepJob): SweepStore {
    return new SweepStore(resolve(folder, digestOf(job)));
  }

  create(): void {
    explainingFailure('write', this.path, () => mkdirSync(this.path, { recursive: true }));
  }

  /** A damaged file counts as unfinished. */
  read(frequency: number): FrequencyResult | undefined {
    const path = this.fileOf(frequency);
    return explainingFailure('read', path, () => {
      try {
        return resultSchema.safeParse(JSON.parse(readFileSync(path, 'utf8'))).data;
      } catch (error) {
        if (error instanceof SyntaxError || errorCode(error) === 'ENOENT') return undefined;
        throw error;
      }
    });
  }

  write(frequency: number, result: FrequencyResult): void {
    writeExport(this.fileOf(frequency), Buffer.from(JSON.stringify(result)));
  }

  /** One header, then the rows of each frequency, which are read one at a time. */
  *mergedCsv(frequencies: number[]): Generator<string> {
    for (const [index, frequency] of frequencies.entries()) {
      const csv = this.read(frequency)?.csv;
      if (csv === undefined)
        throw new Error(`${this.fileOf(frequency)} has gone. Run the sweep again.`);
      yield index === 0 ? csv : csv.slice(csv.indexOf('\n') + 1);
    }
  }

  private fileOf(frequency: number): string {
    return join(this.path, `${frequency}Hz.json`);
  }
}

/** Removes every job's store, and then the folder unless it holds something else. */
export function removeStores(folder: string): void {
  for (const name of readdirSync(folder).filter((entry) => digestPattern.test(entry)))
    rmSync(join(folder, name), { recursive: true, force: true, maxRetries: 3 });
  if (readdirSync(folder).length === 0) rmdirSync(folder);
}
