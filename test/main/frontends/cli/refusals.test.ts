import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { expectRefusal, runCli } from '../../../support/run-cli.js';
import { scratchFolder } from '../../../support/scratch-folder.js';
import { octahedronStl } from './octahedron.js';

const good = octahedronStl(1);
const files = {
  'good.stl': good,
  'empty.stl': '',
  'cut.stl': good.slice(0, good.lastIndexOf('vertex') + 8),
  'nan.stl': good.replace('vertex 1 0 0', 'vertex NaN 0 0'),
  'open.stl': octahedronStl(1, 7),
  'out.echolu': 'an earlier file',
};
const job = '--frequency 100 -o out.echolu';

it.each<[string, RegExp]>([
  [`factor absent.stl ${job}`, /absent\.stl/],
  [`factor empty.stl ${job}`, /empty|no triangles/],
  [`factor cut.stl ${job}`, /cut\.stl/],
  [`factor nan.stl ${job}`, /NaN|finite|not a number/],
  [`factor open.stl ${job}`, /open|hole/],
  [`factor shape:blob ${job}`, /blob/],
  [`factor good.stl ${job} --unit furlong`, /--unit.*furlong.*mm/],
  [`factor good.stl ${job} --tolerance 2`, /--tolerance 2: .*1e-12/],
  [`factor good.stl ${job} --order 9`, /--order 9: .*1 to 8/],
  [`factor good.stl ${job} --boundary wet`, /Write rigid, soft, .*impedance/],
  [`factor good.stl ${job} --threads 0`, /--threads 0/],
  [`factor good.stl ${job} --memory lots`, /--memory lots/],
  [`factor good.stl ${job} --wavenumber 1`, /--wavenumber.*--frequency/],
  [`factor good.stl ${job} --tolerence 1e-3`, /unknown option.*--tolerance/],
  ['factor good.stl --frequency -5kHz -o out.echolu', /frequency must be a positive/],
  ['factor good.stl -o out.echolu', /--frequency or --wavenumber/],
  ['factor good.stl --frequency 100', /-o NAME/],
  ['factor absent.stl --frequency 100 -o nowhere/a.echolu', /nowhere.*does not exist/],
  ['factor good.stl --frequency 100 -o .', /folder/],
  ['factor good.stl --frequency 100 -o link', /same file as the input/],
  ['solve out.echolu --azimuth 0', /--monostatic or --source/],
  ['solve out.echolu --monostatic --source 0,0 --azimuth 0', /--monostatic.*--source/],
  ['solve out.echolu --monostatic', /--azimuth/],
  ['solve out.echolu --source 30 --azimuth 0', /AZIMUTH,ELEVATION/],
  ['solve out.echolu --monostatic --azimuth 0:90:0', /zero/],
  ['solve out.echolu --monostatic --azimuth 0:360:0.01 --elevation 0:90:0.01', /at most/],
  ['solve out.echolu --monostatic --azimuth 0 -o nowhere/a.csv', /nowhere.*does not exist/],
  ['solve out.echolu --monostatic --azimuth 0 -o out.echolu', /same file as the input/],
  ['solve good.stl --monostatic --azimuth 0 -o a.csv', /not an EchoLU project/],
  ['verify absent.echolu', /no such file/],
  ['inspect out.echolu', /not an EchoLU project/],
  ['inspect empty.stl', /empty|no triangles/],
  ['inspect good.stl --simplify 2furlong', /--simplify 2furlong: .*mm/],
  ['inspect good.stl --simplify 0', /positive/],
  ['inspect good.stl --smooth 200', /--smooth 200: .*180/],
  ['inspect out.echolu --fill-holes', /--fill-holes is for a body/],
  ['export good.stl -o link', /same file as the input/],
  ['export good.stl -o out.echolu', /\.stl, \.msh or \.vtu/],
  ['export absent.stl -o nowhere/a.stl', /nowhere.*does not exist/],
  ['export good.stl --refine 1 -o a.stl', /--frequency or --wavenumber/],
  ['export open.stl --frequency 100 -o good.stl', /hole/],
  ['refactor', /unknown command/],
])('refuses %s, and touches no file', async (line, cause) => {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  symlinkSync('good.stl', join(folder, 'link'));
  expectRefusal(await runCli(line, folder), cause);
  const after = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
  expect(Object.fromEntries(after)).toEqual({ ...files, link: good });
});
