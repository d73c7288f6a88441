// Where a job puts what its memory limit cannot hold.
import { closeSync, mkdirSync, openSync, statfsSync, unlinkSync } from 'node:fs';
import { addon } from '../../native/addon.js';
import type { Factors, FileTail } from '../../solver/factor/factors.js';
import { FITTED } from '../../solver/forecast/constants.js';
import { InputError } from '../../common/input-error.js';
import { sum } from '../../geometry/measure.js';
import type { Forecast } from '../../solver/report.js';
import { explainingFailure } from '../../common/file-errors.js';
import { scratchPath } from '../../solver/storage/scratch-files.js';
import { formatBytes } from '../contract/format.js';

/** A share of what the limit leaves for matrices: the rest is for the pages that are on their way to disk. */
const RESIDENT_SHARE = 0.6;
const EVICTION_MILLISECONDS = 5;

/** The bytes that the levels of a check may take beside these factors. */
export function roomForCheck(limit: number, { file, lengths, unknowns }: Factors): number {
  const others = FITTED.processBytes + FITTED.unknownBytes * unknowns + (file ? 0 : sum(lengths));
  return Math.max(RESIDENT_SHARE * (limit - others), 0);
}

export function requireFreeDisk(folder: string, { forecast, workspaceBytes }: Forecast): void {
  const spilled = workspaceBytes > forecast.peakBytes ? workspaceBytes : 0;
  requireFreeBytes(folder, forecast.factorBytes + spilled);
}

export function requireFreeBytes(folder: string, needed: number): void {
  const { bavail, bsize } = explainingFailure('write', folder, () => statfsSync(folder));
  if (bavail * bsize >= needed) return;
  throw new InputError(
    `The job needs about ${formatBytes(needed)} of disk in ${folder}, which has ${formatBytes(bavail * bsize)} free.`,
  );
}

/** A file with no name, which goes when its descriptor is closed or the process ends. */
export function openScratchTail(folder: string): FileTail {
  return explainingFailure('write', folder, () => {
    mkdirSync(folder, { recursive: true });
    const path = scratchPath(folder, 'tmp');
    const descriptor = openSync(path, 'wx+', 0o600);
    try {
      unlinkSync(path);
    } catch (error) {
      closeSync(descriptor);
      throw error;
    }
    return { descriptor, end: 0 };
  });
}

/** The arena is the process's, so its limit holds until the last job ends. */
let jobsRunning = 0;

/** While the work runs, matrices past the limit lie in files, and leave memory when it is short. */
export async function withinMemory<Result>(
  limit: number,
  folder: string,
  { unknowns }: Forecast,
  work: () => Promise<Result>,
): Promise<Result> {
  const native = addon();
  const others = process.memoryUsage.rss() - native.bytesInUse() + FITTED.unknownBytes * unknowns;
  native.limitMemory(Math.max(RESIDENT_SHARE * (limit - others), 0), folder);
  const evict = (): void => {
    if (process.memoryUsage.rss() > 0.8 * limit) native.evictMemory();
  };
  const timer = setInterval(evict, EVICTION_MILLISECONDS);
  jobsRunning++;
  try {
    return await work();
  } finally {
    clearInterval(timer);
    if (--jobsRunning === 0) native.limitMemory(Number.MAX_SAFE_INTEGER, folder);
  }
}
