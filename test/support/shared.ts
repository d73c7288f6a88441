import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from './project-root.js';

/** Third-party meshes and tables, kept beside the repository. Tests that need them skip without. */
export const sharedDirectory = join(projectRoot, '..', 'shared');

const tablePath = join(sharedDirectory, 'reference', 'jech2015-frequency.csv');

export const hasShared = existsSync(tablePath);

/** Of the water in the reference table, in m/s. */
export const referenceSoundSpeed = 1477.3;

export interface ReferenceRow {
  /** Hz. */
  frequency: number;
  /** Broadside backscatter in dB re 1 m². */
  targetStrength: number;
}

/** A column of Jech et al. (2015), such as `Sphere_Rigid`, without its empty rows. */
export function referenceColumn(name: string): ReferenceRow[] {
  const [header, ...rows] = readFileSync(tablePath, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const column = header.indexOf(name);
  if (column < 0) throw new Error(`The reference table has no column ${name}.`);
  return rows
    .map((row) => ({ frequency: 1000 * Number(row[0]), targetStrength: parseFloat(row[column]) }))
    .filter(({ targetStrength }) => Number.isFinite(targetStrength));
}
