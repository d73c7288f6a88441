import { cpus } from 'node:os';
import { addon } from '../../native/addon.js';
import { fields } from './fields.js';
import { interaction } from './interaction.js';
import { meshes } from './meshes.js';
import { paperTable } from './paper-table.js';
import { againstPeer } from './peer.js';
import { realMeshes } from './real-meshes.js';
import { sphereSweep } from './sphere-sweep.js';

const parts: Record<string, () => void | Promise<void>> = {
  paper: paperTable,
  peer: againstPeer,
  interaction,
  real: realMeshes,
  fields,
  sphere: sphereSweep,
  meshes,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
const unknown = chosen.find((name) => !(name in parts));
if (unknown) {
  console.error(
    `There is no benchmark "${unknown}". Choose from: ${Object.keys(parts).join(', ')}.`,
  );
  process.exit(2);
}

const { blas, kernels } = addon().describeMachine();
console.log(`${cpus()[0].model}, ${cpus().length} cores; ${blas}; ${kernels[0]} kernels`);
for (const name of chosen) await parts[name]();
