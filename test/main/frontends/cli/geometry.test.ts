import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { inMetres, lengthText } from '../../../../main/contract/values.js';
import { loadBody } from '../../../../geometry/load-body.js';
import { binaryStl, icosphere } from '../../../support/mesh-writers.js';
import { cliOutput, runCli } from '../../../support/run-cli.js';
import { scratchFolder } from '../../../support/scratch-folder.js';
import { octahedronStl } from './octahedron.js';

function folderWith(content) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'a.stl'), content);
  return folder;
}
const json = async (line, folder) => JSON.parse(await cliOutput(`${line} --json`, folder));
const reportOf = async (folder, name) => (await loadBody(join(folder, name))).report;

it.each([
  ['0.5mm', 5e-4],
  ['0.5 mm', 5e-4],
  ['20um', 2e-5],
  ['20\u00b5m', 2e-5],
  ['20\u03bcm', 2e-5],
  ['2', 0.0508],
])('reads the length %s on a body in inches', (text, metres) => {
  expect(inMetres(lengthText.parse(text), 'in')).toBe(metres);
});

it.each(['stl', 'msh', 'vtu'])('exports the filled surface as %s, in metres', async (format) => {
  const folder = folderWith(octahedronStl(500, 7));
  await cliOutput(`export a.stl --unit mm --fill-holes -o b.${format}`, folder);
  expect(await reportOf(folder, `b.${format}`)).toMatchObject({
    problems: [],
    volume: expect.closeTo(1 / 6, 6),
  });
});

it('exports an open surface with a warning', async () => {
  const { status, stderr } = await runCli('export a.stl -o b.stl', folderWith(octahedronStl(1, 7)));
  expect(status).toBe(0);
  expect(stderr).toMatch(/WARNING: .*hole.* at \(/);
});

it('exports the same refined surface from a body and from its project', async () => {
  const folder = folderWith(octahedronStl(1));
  const job = 'a.stl --frequency 100 --points-per-wavelength 10 --order 2 --refine 2';
  const { patches } = await json(`factor ${job} -o a.echolu`, folder);
  await cliOutput(`export ${job} -o b.msh`, folder);
  await cliOutput('export a.echolu -o c.msh', folder);
  const report = await reportOf(folder, 'b.msh');
  expect(report).toMatchObject({ triangles: patches, volume: expect.closeTo(4 / 3, 9) });
  expect(await reportOf(folder, 'c.msh')).toEqual(report);
});

it('unites two overlapping bodies', async () => {
  const one = octahedronStl(1);
  const shifted = one.replace(/vertex (\S+)/g, (_, x) => `vertex ${Number(x) + 1}`);
  // They share an octahedron of half the size.
  expect(await json('inspect a.stl --unite', folderWith(one + shifted))).toMatchObject({
    bodies: 1,
    problems: [],
    volume: expect.closeTo(8 / 3 - 1 / 6, 5),
  });
});

it('smooths facets toward the sphere that they stand for', async () => {
  const folder = folderWith(binaryStl(icosphere(1, 4)));
  const { volume } = await json('inspect a.stl --smooth 40', folder);
  expect(Math.abs(volume / ((4 * Math.PI) / 3) - 1)).toBeLessThan(0.005);
});

it('takes a bare length to simplify within in the unit of the body', async () => {
  const mesh = icosphere(500, 8);
  const folder = folderWith(binaryStl(mesh));
  const bare = await json('inspect a.stl --unit mm --simplify 20', folder);
  expect(bare.triangles).toBeLessThan(mesh.regions.length / 2);
  expect(bare).toEqual(await json('inspect a.stl --unit mm --simplify 2cm', folder));
});
