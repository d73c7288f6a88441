import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Session } from '../../../../main/frontends/app/session.js';
import { assignRegion, selectFaces } from '../../../../geometry/assign-region.js';
import { loadBody } from '../../../../geometry/load-body.js';
import { scratchFolder } from '../../../support/scratch-folder.js';
import { octahedronStl } from '../cli/octahedron.js';

test('a fill stops at the creases of an exact cylinder, which keeps its area', async () => {
  const body = await loadBody('shape:cylinder,radius=1,length=3');
  const areas = Array.from(body.mesh.regions, (_, triangle) => {
    const painted = assignRegion(body, selectFaces(body.mesh, [{ triangle, crease: 30 }]), 'new');
    expect(painted.shape).toBeUndefined();
    return (painted.report.regions.at(-1).area / Math.PI).toFixed(3);
  });
  expect(new Set(areas)).toEqual(new Set(['1.000', '6.000']));
  const click = { triangle: 0, crease: 30 };
  expect(selectFaces(body.mesh, [click, click])).not.toContain(1);
});

test('painted regions outlast a change of unit and a save, and go with their mesh', async () => {
  const folder = scratchFolder();
  const session = new Session({ dataFolder: folder, threads: 1 });
  onTestFinished(() => session.close());
  const ask = async (name: string, parameters: unknown) =>
    expect(await session.request(name, parameters)).not.toHaveProperty('failure');
  const token = (name: string, use: 'read' | 'write') => ({
    token: session.grant({ path: join(folder, name), use }),
  });
  writeFileSync(join(folder, 'a.stl'), octahedronStl(0.25));
  await ask('openFile', token('a.stl', 'read'));
  await ask('paintRegion', {
    bodyId: session.state.body.id,
    clicks: [{ triangle: 2 }],
    name: 'liner',
  });
  const regionBoundaries = [{ region: 'liner', boundary: 'soft' }];
  await ask('setPage', { settings: { ...session.state.settings, regionBoundaries } });
  await ask('setUnit', { unit: 'cm' });
  await ask('save', token('a.echolu', 'write'));
  await ask('openFile', token('a.echolu', 'read'));
  expect(session.state.body.report.regions[1].area * 1e4).toBeCloseTo(Math.sqrt(3) / 32, 9);
  expect(session.state.settings.regionBoundaries).toEqual(regionBoundaries);
  await ask('openFile', token('a.stl', 'read'));
  expect(session.state.settings.regionBoundaries).toBeUndefined();
});
