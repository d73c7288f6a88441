import type { ComplexArray } from '../../native/addon.js';
import { patchGrid, patchMesh, type PatchMesh } from '../display/display-mesh.js';
import type { Load } from '../field/load.js';
import type { Scene, Solution } from '../field/solution.js';
import {
  directTraces,
  polished,
  softTraces,
  surfaceFieldOf,
  type SurfaceField,
} from '../field/surface-field.js';
import { shownPatches } from '../layout/copies.js';
import { formulationOf } from '../physics/formulations.js';
import { interpolateNodes } from '../surface/node-interpolation.js';
import type { Checked, Measurement } from './measurement.js';
import { median, moduli, type Observation } from './value-errors.js';
import { joined } from '../../common/complex.js';

/** The values of several drives follow each other. */
interface SurfaceNeed {
  drive: Load | Load[];
}

type OnSurface<Answer> = Measurement<Checked & Answer, Observation & { field: SurfaceField }>;

/** At the factored nodes. The error is the pressure's in Pa or, where soft, the velocity's in m/s. */
export function surface(
  scene: Scene,
  { drive }: SurfaceNeed,
): OnSurface<SurfaceField & { mesh: PatchMesh }> {
  return {
    ...onSurface(scene, drive, true),
    answer: ({ results, errors, ...rest }) => ({
      ...rest,
      ...results[0].field,
      pressure: joined(results.map(({ field }) => field.pressure)),
      velocity: joined(results.map(({ field }) => field.velocity)),
      errors:
        errors && joined(errors.map((own) => own.subarray(0, results[0].field.weights.length))),
      mesh: patchMesh(shownPatches(scene.system), scene.system.wavenumber),
    }),
  };
}

/**
 * At each vertex of the patches' display mesh, quickly enough to follow the pointer: the total
 * pressure in Pa or, on a soft body, where that is zero, the normal velocity times ρc. A body
 * with a structure has that too, as its `motion`.
 */
export function displayedSurface(
  scene: Scene,
  { drive }: SurfaceNeed,
): OnSurface<{ quantity: 'pressure' | 'velocity'; values: ComplexArray; motion?: ComplexArray }> {
  const measurement = onSurface(scene, drive, false);
  const { density, soundSpeed } = scene.medium;
  return {
    ...measurement,
    answer({ results, warnings }) {
      const shown = shownPatches(scene.system);
      const { points } = patchGrid(shown);
      const atVertices = (quantity: 'pressure' | 'velocity'): ComplexArray => {
        const scale = quantity === 'velocity' ? density * soundSpeed : 1;
        return joined(
          results.map(({ field }) => interpolateNodes(shown.orders, field[quantity], points)),
        ).map((part) => scale * part);
      };
      const quantity = measurement.isOfSoftFlux ? 'velocity' : 'pressure';
      return {
        quantity,
        values: atVertices(quantity),
        motion: scene.walls && atVertices('velocity'),
        warnings,
      };
    },
  };
}

function onSurface(
  scene: Scene,
  given: SurfaceNeed['drive'],
  isPolished: boolean,
): Omit<OnSurface<never>, 'answer'> {
  const drives = [given].flat();
  const isOfSoftFlux = !formulationOf(scene.system).isDirect && drives[0].kind !== 'vibration';
  const firsts: Solution[] = [];
  return {
    drives,
    isOfSoftFlux,
    isWeighted: true,
    observe({ scene: level, solution, atFactoredNodes, fluxAtFactoredNodes }, index) {
      // The factors' own solution is observed first.
      const density =
        !(index in firsts) && isOfSoftFlux && isPolished
          ? polished(level, drives[index], atFactoredNodes())
          : atFactoredNodes();
      firsts[index] ??= solution;
      const flux = fluxAtFactoredNodes?.() ?? firsts[index].flux;
      const traces = isOfSoftFlux
        ? softTraces(density)
        : directTraces(scene.system, { density, flux });
      const field = surfaceFieldOf(scene, traces);
      if (isPolished && scene.walls) return withMotion(judged(field));
      return isPolished ? judged(field) : { field, values: field.pressure, scales: field.weights };
    },
  };
}

function judged(field: SurfaceField): Observation & { field: SurfaceField } {
  const [ofPressure, ofVelocity] = [moduli(field.pressure), moduli(field.velocity)];
  // A surface is read as one picture, so its weak nodes are judged against the median.
  const [pressureScales, velocityScales] = [
    ofPressure,
    ofVelocity.map((size, node) => (ofPressure[node] === 0 ? size : 0)),
  ].map((sizes) => {
    const middle = median(sizes.filter((size) => size > 0));
    return sizes.map((size) => Math.max(size, middle));
  });
  return {
    field,
    values: field.pressure.map((part, at) =>
      ofPressure[at >> 1] === 0 ? field.velocity[at] : part,
    ),
    scales: ofPressure.map((size, node) => (size === 0 ? velocityScales : pressureScales)[node]),
    weights: field.weights,
  };
}

/** A structure's velocity is judged too, after the pressure, and against its largest value. It is far the rougher. */
function withMotion({
  field,
  values,
  scales,
}: Observation & { field: SurfaceField }): Observation & { field: SurfaceField } {
  const largest = moduli(field.velocity).reduce((most, size) => Math.max(most, size), 0);
  return {
    field,
    values: joined([values, field.velocity]),
    scales: joined([scales, scales.map(() => largest)]),
    weights: joined([field.weights, field.weights]),
  };
}
