import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { AtomicFile } from '../../solver/storage/atomic-file.js';
import { writeAt } from '../../solver/storage/sections.js';

const MOST_PROJECTS = 8;

/** The projects last opened or saved, the latest first. Losing the list is no reason to fail. */
export class RecentProjects {
  private readonly path: string;

  constructor(private readonly folder: string) {
    this.path = join(folder, 'recent-projects.json');
  }

  list(): string[] {
    try {
      return z
        .array(z.string())
        .parse(JSON.parse(readFileSync(this.path, 'utf8')))
        .filter(existsSync);
    } catch {
      return [];
    }
  }

  add(project: string): void {
    const projects = [project, ...this.list().filter((other) => other !== project)].slice(
      0,
      MOST_PROJECTS,
    );
    let file: AtomicFile | undefined;
    try {
      mkdirSync(this.folder, { recursive: true });
      file = AtomicFile.create(this.path);
      writeAt(file.descriptor, 0, Buffer.from(JSON.stringify(projects)));
      file.commit();
    } catch {
      file?.discard();
    }
  }
}
