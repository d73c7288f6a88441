import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { addon } from '../../native/addon.js';
import { checkCost } from './check-cost.js';
import { crossover } from './crossover.js';
import { doors } from './doors.js';
import { fields } from './fields.js';
import { interaction } from './interaction.js';
import { aircraft, largestTorus } from './largest.js';
import { printForecasts } from './measure.js';
import { meshes } from './meshes.js';
import { paperTable, secondPaperTable } from './paper-table.js';
import { againstPeer, againstPeerAtHighFrequency, againstPeerWithAvx2 } from './peer.js';
import {
  realHead,
  smallJob,
  silencer,
  subwoofer,
  subwooferByParts,
  subwooferResponse,
  ventedSubwoofer,
  verticalPolar,
  waveguide,
} from './products.js';
import { sharedDirectory } from '../support/shared.js';
import { realMeshes } from './real-meshes.js';
import { releases } from './releases.js';
import { criticalPath, scaling } from './scaling.js';
import { sphereSweep } from './sphere-sweep.js';
import { trialWithoutAxis } from './trial/no-axis.js';
import { trialOfJobs } from './trial/jobs.js';
import { trial } from './trial/run.js';
import { pipeResponse, ventedResponse } from './response.js';
import { trialOfExactCases } from './trial/exact.js';
import { fishCost, fluidSpheres, weakSpheroid } from './fluids.js';
import { groundCost, mirrorGain } from './surroundings.js';
import { mapCursor } from './map-cursor.js';
import { head, hull, largestSphere, longHull, loudspeaker, scan, worstEcho } from './whole-jobs.js';
import { manualPlots } from './manual.js';
import { forecastCases } from './forecast/cases.js';
import { fitForecast } from './forecast/fit.js';

type Parts = Record<string, () => void | Promise<void>>;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    long: { type: 'boolean' },
    alone: { type: 'boolean' },
    products: { type: 'string', default: join(sharedDirectory, 'products') },
  },
});
const options = { ...values, products: resolve(values.products) };

const usual: Parts = {
  small: () => smallJob(options),
  releases,
  head,
  scan,
  hull: () => hull(40),
  paper: () => paperTable(32_000),
  peer: againstPeer,
  'peer-high': againstPeerAtHighFrequency,
  'check-cost': checkCost,
  ground: groundCost,
  mirrors: mirrorGain,
  fish: fishCost,
  scaling,
  'critical-path': criticalPath,
  interaction,
  map: mapCursor,
  crossover,
  meshes,
  fields,
  real: realMeshes,
};
const long: Parts = {
  'real-head': () => realHead(options),
  subwoofer: () => subwoofer(options),
  'subwoofer-response': () => subwooferResponse(options),
  'subwoofer-parts': () => subwooferByParts(options),
  'vented-sub': () => ventedSubwoofer(options),
  silencer,
  polar: () => verticalPolar(options),
  waveguide: () => waveguide(options),
  doors: () => doors(options),
  'peer-avx2': againstPeerWithAvx2,
  loudspeaker,
  'worst-echo': worstEcho,
  'hull-100': () => hull(100),
  'hull-150': () => longHull(150, 60),
  'hull-200': () => longHull(200, 30),
  'sphere-150': largestSphere,
  'response-vented': ventedResponse,
  'response-pipe': pipeResponse,
  trial,
  'trial-exact': trialOfExactCases,
  'trial-jobs': trialOfJobs,
  'trial-no-axis': trialWithoutAxis,
  'fluid-spheres': fluidSpheres,
  'weak-spheroid': weakSpheroid,
  sphere: sphereSweep,
  'paper-whole': () => paperTable(Infinity),
  'paper-second': secondPaperTable,
  largest: largestTorus,
  aircraft,
  forecast: forecastCases,
};
/** These rewrite files of the project, and run only when they are named. */
const writers: Parts = { 'forecast-fit': fitForecast, manual: manualPlots };
const parts = { ...usual, ...long, ...writers };

const chosen =
  positionals.length > 0 ? positionals : Object.keys({ ...usual, ...(values.long && long) });
const unknown = chosen.find((name) => !(name in parts));
if (unknown) {
  console.error(
    `There is no benchmark "${unknown}". Give --long, or any of: ${Object.keys(parts).join(', ')}.`,
  );
  process.exit(2);
}

const { blas, kernels } = addon().describeMachine();
console.log(`${cpus()[0].model}, ${cpus().length} cores; ${blas}; ${kernels[0]} kernels`);
for (const name of chosen) await parts[name]();
printForecasts();
