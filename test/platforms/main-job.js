// Runs on the platform under test: factors, saves over the open project, reopens and solves.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { factor, loadBody, open, toCsv } from '../../dist/api.js';

const [folder] = process.argv.slice(2);
const path = join(folder, 'größe ü.echolu');
const body = await loadBody('shape:cylinder,radius=0.1,length=2');
const question = {
  excitation: { kind: 'monostatic' },
  result: { kind: 'farField', receivers: { azimuths: [0, 30, 90], elevations: [0, 40] } },
};

// The resolution is low, because an emulator is slow.
const first = await factor(body, { frequency: 300, order: 2, pointsPerWavelength: 100 });
await first.save(path);
await first.close();
const opened = await open(path);
const before = await opened.solve(question);
await opened.save(path);
const during = await opened.solve(question);
await opened.close();
const reopened = await open(path);
const after = await reopened.solve(question);
await reopened.close();

const files = readdirSync(folder);
writeFileSync(
  join(folder, 'result.json'),
  JSON.stringify({
    platform: `${process.platform} ${process.arch}`,
    unknowns: reopened.summary.unknowns,
    files,
    tables: [before, during, after].map((answer) => toCsv(answer)),
  }),
);
