import { addMultiple, complexAt, joined, norm } from '../../common/complex.js';
import { spherePoints } from '../../geometry/sphere-points.js';
import { pointAt, type Vector } from '../../geometry/vector.js';
import type { ComplexArray } from '../../native/addon.js';
import { transposed } from '../equation/coefficients.js';
import { changedDomain, withDomains } from '../equation/system.js';
import type { Load } from '../field/load.js';
import { sealedOff } from '../field/pockets.js';
import { scatteredFarField, wholeFarField } from '../field/radiation.js';
import type { Scene } from '../field/solution.js';
import { planeWaveRightHandSide } from '../field/solve.js';
import { directionScaler, NULL_SHARE, patternFloor, radiatingBounds } from './lobes.js';
import { aimedAt, MOST_VALUES_AIMED_AT, type Checked, type Measurement } from './measurement.js';
import { moduli } from './value-errors.js';

const TYPICAL_DIRECTIONS = spherePoints(6);

export interface FarFieldNeed {
  drives: Load[];
  /** Unit vectors. Without them, the echo of each plane wave. */
  receivers?: Float64Array;
  /** Adds the sound that point sources send directly. */
  withDirect?: boolean;
  /** A far field weaker than this share of the typical one is judged against that much. */
  nullShare?: number;
  /** For each value, a scale from neighbours that are not asked for. */
  leastScales?: Float64Array;
}

/** Drive by drive at every receiver, in Pa·m. */
export function farField(
  scene: Scene,
  { drives, receivers, withDirect = false, nullShare = NULL_SHARE, leastScales }: FarFieldNeed,
  isChecked: boolean,
): Measurement<Checked & { amplitudes: ComplexArray }> {
  const receiversOf = (index: number): Float64Array =>
    receivers ?? Float64Array.from((drives[index] as { direction: Vector }).direction);
  const { wavenumber } = scene.system;
  const bounds = radiatingBounds(scene.system);
  const scaler = isChecked && receivers ? directionScaler(receivers, bounds) : undefined;
  const sealed = sealedOff(scene, drives).map(([isSealed]) => isSealed === 1);
  return {
    drives,
    observe({ scene: level, solution }, index) {
      const at = (directions: Float64Array): ComplexArray => {
        if (sealed[index]) return sealedFarField(scene, drives[index], directions, withDirect);
        return withDirect
          ? wholeFarField(level, solution, drives[index], directions)
          : scatteredFarField(level, solution, directions);
      };
      const both = at(joined([TYPICAL_DIRECTIONS, receiversOf(index)]));
      const count = TYPICAL_DIRECTIONS.length / 3;
      const values = both.slice(2 * count);
      const sizes = moduli(values);
      const { kind } = drives[index];
      const least = Math.max(
        (nullShare * norm(both.subarray(0, 2 * count))) / Math.sqrt(count),
        kind === 'planeWave' ? scene.faintest.amplitude : 0,
        kind === 'vibration' ? patternFloor(sizes) : 0,
      );
      const scales = (scaler?.(sizes, wavenumber) ?? sizes).map((scale, at) =>
        Math.max(scale, least, leastScales?.[index * sizes.length + at] ?? 0),
      );
      return { values, scales };
    },
    functional: (weights, index) => farFieldFunctional(scene, receiversOf(index), weights),
    commonScales(results, indices) {
      if (receivers) return results.map(({ scales }) => scales);
      const sizes = moduli(joined(results.map(({ values }) => values)));
      const scaleEchoes = directionScaler(joined(indices.map(receiversOf)), bounds, true);
      const scales = scaleEchoes(sizes, wavenumber);
      return results.map((echo, at) => echo.scales.map((own) => Math.max(own, scales[at])));
    },
    answer: ({ results, errors, outcome, warnings }) => ({
      amplitudes: joined(results.map(({ values }) => values)),
      errors: errors && joined(errors),
      outcome,
      warnings: sealed.includes(true)
        ? [...warnings, 'Walls seal the source off, so none of its sound gets away.']
        : warnings,
    }),
  };
}

/** What is scattered cancels the direct sound exactly. */
function sealedFarField(
  scene: Scene,
  load: Load,
  directions: Float64Array,
  withDirect: boolean,
): ComplexArray {
  const nothing = { density: new Float64Array(2 * scene.system.unknowns) };
  return wholeFarField(scene, nothing, load, directions).map((part) => (withDirect ? 0 : 0 - part));
}

/** By reciprocity, a receiver's row is a plane wave in the transposed equation. */
export function farFieldFunctional(
  { system }: Scene,
  receivers: Float64Array,
  weights: ComplexArray,
): ComplexArray {
  const aimed = aimedAt(weights);
  const step = Math.ceil(aimed.length / MOST_VALUES_AIMED_AT);
  return withDomains(system, [changedDomain(system.domains[0], transposed)], (reciprocal) => {
    const sum = new Float64Array(2 * system.unknowns);
    for (const receiver of aimed.filter((_, at) => at % step === 0)) {
      const wave = planeWaveRightHandSide(reciprocal, pointAt(receivers, receiver));
      addMultiple(sum, complexAt(weights, receiver), wave);
    }
    return sum;
  });
}
