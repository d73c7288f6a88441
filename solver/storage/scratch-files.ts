import { createHash, randomBytes } from 'node:crypto';
import { readdirSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { errorCode } from './file-errors.js';

// A process id means nothing on another machine that shares the folder, so names carry the host.
const host = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
const scratchName = /^\.echolu-([0-9a-f]{8})-(\d+)-[0-9a-f]{8}\./;

/** A new hidden name in `folder` that tells which process owns it. */
export function scratchPath(folder: string, suffix: string): string {
  return join(folder, `.echolu-${host}-${process.pid}-${randomBytes(4).toString('hex')}.${suffix}`);
}

/** Removes the scratch files that dead processes left in `folder`, and returns the others. */
export function sweepScratchFiles(folder: string): string[] {
  const remaining: string[] = [];
  for (const name of namesIn(folder)) {
    const owner = scratchName.exec(name);
    if (!owner) continue;
    const path = join(folder, name);
    if (owner[1] === host && hasEnded(Number(owner[2]))) removeIfPossible(path);
    else remaining.push(path);
  }
  return remaining;
}

/** For clean-up, which must not hide the error that led to it. */
export function removeIfPossible(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // Another user's file, or a folder that has gone: a later sweep tries again.
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // A folder may allow writing without allowing listing.
    return [];
  }
}

function hasEnded(processId: number): boolean {
  try {
    process.kill(processId, 0);
    return false;
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}
