import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { writeExport } from '../../files/write-export.js';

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
    try {
      mkdirSync(this.folder, { recursive: true });
      writeExport(this.path, Buffer.from(JSON.stringify(projects)));
    } catch {
      // The list stays as it was.
    }
  }
}
