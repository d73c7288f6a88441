import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadBody } from '../../geometry/load-body.js';
import type { Mesh } from '../../geometry/mesh.js';
import { cubeLattice, fannedCylinder, tilted } from '../support/awkward-meshes.js';
import { binaryStl, icosphere } from '../support/mesh-writers.js';
import { printTable, verdict } from './measure.js';

const BODIES: Record<string, (triangles: number) => Mesh> = {
  Sphere: (triangles) => icosphere(1, Math.floor(Math.sqrt(triangles / 20))),
  'Many small cubes': (triangles) => cubeLattice(Math.ceil(triangles / 12)),
  'Slivers and fans': (triangles) => tilted(fannedCylinder(triangles / 4)),
};

/** Reading, checking and repairing a binary STL, in which every vertex has to be welded. */
export async function meshes(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'echolu-bench-'));
  const path = join(folder, 'body.stl');
  const rows = [];
  for (const [name, generate] of Object.entries(BODIES)) {
    for (const size of [250_000, 1_000_000]) {
      writeFileSync(path, binaryStl(generate(size)));
      const before = process.cpuUsage();
      const { triangles, problems } = (await loadBody(path)).report;
      const { user, system } = process.cpuUsage(before);
      const [seconds, target] = [(user + system) / 1e6, size / 1e5];
      const isMet = seconds < target && problems.length === 0;
      rows.push([
        name,
        triangles,
        problems.length,
        seconds.toFixed(1),
        `< ${target} ${verdict(isMet)}`,
      ]);
    }
  }
  rmSync(folder, { recursive: true });
  printTable('Reading, checking and repairing', [
    ['', 'Triangles', 'Problems', 'CPU seconds', 'Target'],
    ...rows,
  ]);
}
