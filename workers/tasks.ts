import type { Remedy } from '../common/input-error.js';
import { addon, type Team } from '../native/addon.js';
import { verify } from '../solver/accuracy/accuracy.js';
import { answerNeeds } from '../solver/check/needs.js';
import { firstLevel, mayAmplify } from '../solver/check/level.js';
import { probeWaves, solveProbes } from '../solver/check/probe-waves.js';
import { batchChanges, mixedChanges, planWaves } from '../solver/check/wave-changes.js';
import { bodyMesh, patchMesh, type PatchMesh } from '../solver/display/display-mesh.js';
import { formulateSystem, restoreSystem } from '../solver/equation/system.js';
import { eliminateLevel, startLevel } from '../solver/factor/eliminate-level.js';
import { copySteps } from '../solver/factor/factors.js';
import { planFactorization } from '../solver/factor/plan.js';
import { startRoot } from '../solver/factor/root.js';
import { interpolateEchoes } from '../solver/field/echo-circle.js';
import { waveAmplitudes } from '../solver/field/far-field.js';
import { applyToVectors, solveVectors } from '../solver/field/solve.js';
import { forecast } from '../solver/forecast/forecast.js';
import { geometryOf } from '../geometry/curved-triangle.js';
import { exportSurface } from '../geometry/export/export-surface.js';
import { recordingReads } from '../common/files-read.js';
import { loadBody } from '../geometry/load-body.js';
import type { Body } from '../geometry/mesh.js';
import { thickenBody } from '../geometry/thicken.js';
import { modelOf } from '../solver/model.js';
import { wavenumberOf, type Settings } from '../solver/settings.js';
import { discretize, type Discretization } from '../solver/surface/discretize.js';
import { requireSound } from '../solver/layout/advice.js';
import { shownPatches } from '../solver/layout/copies.js';
import type { Patches } from '../solver/surface/patches.js';
import { cutSpaces, listSpaces } from '../solver/layout/space-list.js';
import { structureOf } from '../solver/structure/structure.js';
import { factorWalls } from '../solver/structure/walls.js';

const TIMEOUT_MICROSECONDS = 1000;

/** Shares the loops of the team's leader until `finished` is set. */
function assist(team: Team, finished: Int32Array): void {
  while (Atomics.load(finished, 0) === 0) addon().assist(team, TIMEOUT_MICROSECONDS);
}

function shownSurface(patches: Discretization): Patches {
  return shownPatches({ patches, arrangement: patches.arrangement });
}

/** The repaired surface or, given settings, the refined one. */
function exportBody(
  body: Body,
  format: Parameters<typeof exportSurface>[1],
  settings?: Settings,
): Uint8Array {
  const { mesh } = body;
  const { geometry, regions } = settings
    ? shownSurface(discretize(body, settings))
    : { geometry: geometryOf(mesh), regions: mesh.regions };
  return exportSurface({ geometry, regions, regionNames: mesh.regionNames }, format);
}

function refinedMesh(body: Body, settings: Settings): PatchMesh {
  return patchMesh(shownSurface(discretize(body, settings)), wavenumberOf(settings));
}

/** With the files that it opened, which no output may replace. */
async function readBody(
  ...parameters: Parameters<typeof loadBody>
): Promise<{ body: Body; filesRead: Set<string> }> {
  const filesRead = new Set<string>();
  return { body: await recordingReads(filesRead, () => loadBody(...parameters)), filesRead };
}

const createWorkspace: ReturnType<typeof addon>['createWorkspace'] = (...parameters) =>
  addon().createWorkspace(...parameters);

/** What a pool thread can be asked to do. Arguments and results cross as structured clones. */
export const tasks = {
  assist,
  readBody,
  requireSound,
  listSpaces,
  cutSpaces,
  thickenBody,
  modelOf,
  forecast,
  bodyMesh,
  exportBody,
  exportSurface,
  refinedMesh,
  patchMesh,
  answerNeeds,
  planWaves,
  batchChanges,
  mixedChanges,
  discretize,
  formulateSystem,
  restoreSystem,
  planFactorization,
  createWorkspace,
  startLevel,
  eliminateLevel,
  startRoot,
  solveProbes,
  firstLevel,
  mayAmplify,
  probeWaves,
  verify,
  structureOf,
  factorWalls,
  waveAmplitudes,
  interpolateEchoes,
  solveVectors,
  applyToVectors,
  copySteps,
};

export type Tasks = typeof tasks;
export type TaskName = keyof Tasks;
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;

export interface TaskRequest {
  name: TaskName;
  parameters: unknown[];
}

/** Cloning an error would lose its name, which says whose fault it is. */
export type TaskReply =
  | { result: unknown }
  | { failure: { name: string; message: string; stack?: string; remedy?: Remedy } };
