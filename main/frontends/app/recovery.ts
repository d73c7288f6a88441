import { existsSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { uptime } from 'node:os';
import { basename, join } from 'node:path';
import { InputError, messageOf } from '../../../common/input-error.js';
import { explainingFailure } from '../../../common/file-errors.js';
import { ProjectWriter } from '../../../solver/storage/project-writer.js';
import {
  hasEnded,
  namesIn,
  ownedName,
  ownerOf,
  removeIfPossible,
  sweepScratchFiles,
} from '../../../solver/storage/scratch-files.js';
import type { RecoverableWork } from '../../contract/state.js';
import type { Engine } from '../../engine/engine.js';
import type { Factorization } from '../../engine/factorization.js';
import { requireFreeBytes } from '../../engine/room.js';
import { describeWork, factorsPath, readWork, writeWork } from './recovery-folder.js';
import type { Work } from './work.js';

const DELAY_MILLISECONDS = 500;

/** The folders of this process. Another with its id is from an earlier process. */
const live = new Set<string>();

/** Keeps a copy of unsaved work, and offers back the copies of runs that ended without saving. */
export class Recovery {
  offers: RecoverableWork[];
  /** Why the copy is not whole. */
  failure?: string;
  private readonly root: string;
  private folder: string;
  private unsaved?: Work;
  private copy?: { of: Factorization; controller: AbortController; isWhole: boolean };
  private timer?: NodeJS.Timeout;
  private writing = Promise.resolve();
  private copying = Promise.resolve();

  constructor(
    dataFolder: string,
    private readonly onChange: () => void,
  ) {
    this.root = join(dataFolder, 'recovery');
    this.folder = this.newFolder();
    this.offers = namesIn(this.root)
      .flatMap((name) => offerAt(join(this.root, name)))
      .sort((a, b) => b.time - a.time);
  }

  /** Takes the work as it is now, or nothing once it is saved or dropped. */
  follow(unsaved?: Work): void {
    this.unsaved = unsaved;
    // Further changes do not put the copy off, since a response makes them without end.
    if (unsaved) this.timer ??= setTimeout(() => this.update(), DELAY_MILLISECONDS);
    else this.update();
  }

  /** `drop` closes the present work, and is called once the offer is known to open. */
  async restore(id: string, engine: Engine, drop: () => Promise<void>): Promise<Work> {
    const offered = this.pathOf(id);
    readWork(engine, offered).factorization?.close();
    await drop();
    await this.close();
    // Of two processes that both offer it, only one can rename it.
    this.folder = this.newFolder();
    explainingFailure('read', offered, () => renameSync(offered, this.folder));
    this.withdraw(id);
    const work = readWork(engine, this.folder);
    const of = unsavedFactors(work);
    if (of) this.copy = { of, controller: new AbortController(), isWhole: true };
    return work;
  }

  discard(id: string): void {
    removeIfPossible(this.pathOf(id));
    this.withdraw(id);
  }

  /** Leaves whatever is unsaved for the next run, but does not wait for factors still being copied. */
  async close(): Promise<void> {
    this.stopTimer();
    // A write under way may still start a copy.
    await this.writing;
    this.copy?.controller.abort();
    await this.copying;
    await (this.writing = this.writing.then(() => this.write(false)));
    live.delete(basename(this.folder));
  }

  private stopTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private update(): void {
    this.stopTimer();
    this.writing = this.writing.then(() => this.write(true));
  }

  private async write(mayCopy: boolean): Promise<void> {
    const work = this.unsaved;
    const factorization = work && unsavedFactors(work);
    try {
      if (!work || this.copy?.of !== factorization) {
        this.copy?.controller.abort();
        await this.copying;
        this.copy = undefined;
      }
      if (!this.copy || this.copy.isWhole) this.report(undefined);
      if (!work) {
        removeIfPossible(this.folder);
        return;
      }
      explainingFailure('write', this.root, () =>
        mkdirSync(this.folder, { recursive: true, mode: 0o700 }),
      );
      const inFile = work.factorization && !factorization ? 'file' : 'none';
      writeWork(this.folder, work, this.copy?.isWhole ? 'copy' : inFile);
      if (this.copy) return;
      removeIfPossible(factorsPath(this.folder));
      if (factorization && mayCopy) this.copying = this.copyFactors(factorization);
    } catch (error) {
      this.report(messageOf(error));
    }
  }

  private async copyFactors(of: Factorization): Promise<void> {
    const copy = { of, controller: new AbortController(), isWhole: false };
    this.copy = copy;
    const { signal } = copy.controller;
    try {
      // The copy must leave room for the user's own save.
      requireFreeBytes(this.folder, 2 * of.summary.factorBytes);
      await ProjectWriter.save(factorsPath(this.folder), (writer) => of.save(writer, { signal }));
      copy.isWhole = true;
      this.update();
    } catch (error) {
      if (!signal.aborted) this.report(messageOf(error));
    }
  }

  private report(failure?: string): void {
    if (this.failure === failure) return;
    this.failure = failure;
    this.onChange();
  }

  private newFolder(): string {
    const name = ownedName();
    live.add(name);
    return join(this.root, name);
  }

  private pathOf(id: string): string {
    if (this.offers.some((offer) => offer.id === id)) return join(this.root, id);
    throw new InputError('That work is no longer there to restore.');
  }

  private withdraw(id: string): void {
    this.offers = this.offers.filter((offer) => offer.id !== id);
    this.onChange();
  }
}

function unsavedFactors({ factorization, file }: Work): Factorization | undefined {
  return factorization === file?.factorization ? undefined : factorization;
}

function offerAt(folder: string): RecoverableWork[] {
  try {
    if (!isOrphan(folder)) return [];
    sweepScratchFiles(folder);
    if (namesIn(folder).length === 0) removeIfPossible(folder);
    return existsSync(folder) ? [describeWork(folder)] : [];
  } catch {
    // Damaged, or of a newer version: it is left for whoever can read it.
    return [];
  }
}

function isOrphan(folder: string): boolean {
  const owner = ownerOf(basename(folder));
  if (owner === undefined || live.has(basename(folder))) return false;
  // After a restart, another process may have the same id.
  const isOlderThanBoot = statSync(folder).mtimeMs < Date.now() - 1000 * uptime();
  return owner === process.pid || isOlderThanBoot || hasEnded(owner);
}
