import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cliOutput } from '../../../support/run-cli.js';
import { start } from './start-session.js';

it('keeps a body of shapes alone, in a project and in a study file', async () => {
  const { session, folder, ask, grant } = start();
  await ask('openExample', { id: 'sphere' });
  await ask('addShape', { text: 'box,x=1,y=1,z=1' });
  await ask('setShapeOptions', { placements: [{}, { move: [3, 0, 0] }] });
  await ask('setPage', { settings: { ...session.state.settings, frequency: 50 } });
  const { text } = await ask('getStudy', { convention: 'physics' });
  expect(text).not.toContain('#');
  writeFileSync(join(folder, 'shapes.toml'), text);
  await cliOutput('run shapes.toml', folder);
  const factored = await cliOutput(['inspect', /project = "(.*)"/.exec(text)[1]], folder);
  expect(factored).toMatch(/^Space .*: 1 m³ .*\(box\)$/m);

  await ask('save', grant('shapes.echolu', 'write'));
  const later = start(folder);
  await later.ask('openFile', later.grant('shapes.echolu', 'read'));
  expect(later.session.state.body.parts.map(({ name }) => name)).toEqual(['sphere', 'box']);
  await later.ask('removePart', { part: 0 });
  expect(later.session.state.body.report.bounds).toEqual({
    min: [2.5, -0.5, -0.5],
    max: [3.5, 0.5, 0.5],
  });
  await expect(later.ask('removePart', { part: 0 })).rejects.toThrow('no such part');
  await expect(later.ask('addShape', { text: 'shapes.toml' })).rejects.toThrow('unknown shape');
});

it('keeps a painted region in its part, with its material, as parts come, move and go', async () => {
  const { session, ask, importBody } = start();
  await importBody();
  await ask('paintRegion', {
    bodyId: session.state.body.id,
    clicks: [{ triangle: 0 }],
    name: 'lid',
  });
  const regionBoundaries = [{ region: 'lid', boundary: 'soft' }];
  await ask('setPage', { settings: { ...session.state.settings, regionBoundaries } });
  await ask('addShape', { text: 'sphere,radius=0.1' });
  await ask('setShapeOptions', { placements: [{ move: [2, 0, 0] }, {}] });
  expect(session.state.body.parts.map(({ regions }) => regions.includes('lid'))).toEqual([
    true,
    false,
  ]);
  await ask('removePart', { part: 1 });
  expect(session.state.body.report.bounds).toEqual({ min: [2, 0, 0], max: [3, 1, 1] });
  expect(session.state.settings.regionBoundaries).toEqual(regionBoundaries);
});
