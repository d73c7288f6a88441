import type { ComplexArray } from '../../native/addon.js';
import type { Load } from '../field/load.js';
import { scatteredFarField, wholeFarField } from '../field/radiation.js';
import { solveFor, type Scene } from '../field/solution.js';
import {
  directTraces,
  softTraces,
  surfaceFieldOf,
  withSoftFluxScene,
} from '../field/surface-field.js';
import { interpolateNodes } from '../surface/node-interpolation.js';
import { formulationOf } from '../physics/formulations.js';
import { patchGrid } from './display-mesh.js';
import { inspectSources } from '../field/incident.js';
import { shownPatches } from '../layout/copies.js';

export interface ProbeFields {
  /** The total pressure in Pa or, on a soft body, where that is zero, the normal velocity times ρc. */
  quantity: 'pressure' | 'velocity';
  /** Real and imaginary parts in turn, for each vertex of the patches' display mesh. */
  surface: Float32Array;
  amplitudes: ComplexArray;
  warnings: string[];
}

/** What a load does on the surface and far away, quickly enough to follow the pointer. */
export function probe(
  scene: Scene,
  load: Load,
  receivers: Float64Array,
  withDirect: boolean,
): ProbeFields {
  const { system, medium } = scene;
  const warnings = inspectSources(scene, load);
  const solution = solveFor(scene, load);
  const shown = shownPatches(system);
  const isSoft = !formulationOf(system).isDirect;
  const traces = isSoft
    ? withSoftFluxScene(scene, (soft) => softTraces(solveFor(soft, load).density))
    : directTraces(system, solution);
  const { pressure, velocity } = surfaceFieldOf(scene, traces);
  const values = isSoft
    ? velocity.map((part) => part * medium.density * medium.soundSpeed)
    : pressure;
  return {
    quantity: isSoft ? 'velocity' : 'pressure',
    surface: Float32Array.from(interpolateNodes(shown.orders, values, patchGrid(shown).points)),
    amplitudes: withDirect
      ? wholeFarField(scene, solution, load, receivers)
      : scatteredFarField(scene, solution, receivers),
    warnings,
  };
}
