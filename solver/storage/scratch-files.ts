import { createHash, randomBytes } from 'node:crypto';
import { readdirSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { errorCode } from '../../common/file-errors.js';

// A process id means nothing on another machine that shares the folder, so names carry the host.
const host = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
const ownerPattern = /([0-9a-f]{8})-(\d+)-[0-9a-f]{8}/;
const scratchName = new RegExp(`^\\.echolu-${ownerPattern.source}\\.`);

/** A new name that tells which process owns a file. */
export function ownedName(): string {
  return `${host}-${process.pid}-${randomBytes(4).toString('hex')}`;
}

/** The id of the process in an owned name, if that ran on this machine. */
export function ownerOf(name: string): number | undefined {
  const owner = ownerPattern.exec(name);
  return owner?.[1] === host ? Number(owner[2]) : undefined;
}

/** A new hidden name in `folder`, for what the next run may remove. */
export function scratchPath(folder: string, suffix: string): string {
  return join(folder, `.echolu-${ownedName()}.${suffix}`);
}

/** Removes the scratch files that dead processes left in `folder`, and returns the others. */
export function sweepScratchFiles(folder: string): string[] {
  const remaining: string[] = [];
  for (const name of namesIn(folder).filter((each) => scratchName.test(each))) {
    const path = join(folder, name);
    const owner = ownerOf(name);
    if (owner !== undefined && hasEnded(owner)) removeIfPossible(path);
    else remaining.push(path);
  }
  return remaining;
}

/** For clean-up, which must not hide the error that led to it. */
export function removeIfPossible(path: string): void {
  try {
    rmSync(path, { force: true, recursive: true });
  } catch {
    // Another user's file, or a folder that has gone: a later sweep tries again.
  }
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // A folder may allow writing without allowing listing.
    return [];
  }
}

export function hasEnded(processId: number): boolean {
  try {
    process.kill(processId, 0);
    return false;
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}
