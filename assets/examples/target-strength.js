// node target-strength.js: factors a body once, saves it, and prints its echo from four sides.
import { factor, loadBody, open, toCsv } from 'echolu';

const body = await loadBody('shape:sphere,radius=25', { unit: 'mm' });
const made = await factor(body, { frequency: 38_000, medium: 'water', boundary: 'soft' });
await made.save('sphere.echolu');
await made.close();

const project = await open('sphere.echolu');
const echoes = await project.solve({
  excitation: { kind: 'monostatic' },
  result: { kind: 'farField', receivers: { azimuths: [0, 90, 180, 270], elevations: [0] } },
});
await project.close();
for (const warning of echoes.warnings) console.warn(warning);
process.stdout.write(toCsv(echoes));
