// Cross sections and powers. A real total can stand still at the top of a resonance while the
// solution is far off, so one complex amplitude is watched beside it.
import { complexArray, joined, norm } from '../../common/complex.js';
import { drivenRegions, type DrivenRegion } from '../field/driven-regions.js';
import { planeWavesFrom, type Load } from '../field/load.js';
import {
  crossSectionsOf,
  radiationOf,
  scatteredFarField,
  surfaceFlow,
  wholeFarField,
  type CrossSections,
  type Radiation,
} from '../field/radiation.js';
import type { Scene } from '../field/solution.js';
import { scale, type Vector } from '../../geometry/vector.js';
import type { Checked, Measurement } from './measurement.js';
import { median, moduli, type Observation } from './value-errors.js';

/** The real power through the surface is known no better than this share of the reactive one. */
const FLOW_ROUNDING = 1e-6;

/** The error of each wave's row holds for all three of its cross sections. */
export function crossSections(
  scene: Scene,
  { directions }: { directions: Float64Array },
): Measurement<Checked & { sections: CrossSections[] }, Observation & { sections: CrossSections }> {
  const waves = planeWavesFrom(directions);
  return {
    drives: waves,
    observe({ scene: level, solution }, index) {
      const { direction } = waves[index];
      const sections = crossSectionsOf(level, solution, direction);
      const forward = scatteredFarField(level, solution, Float64Array.from(scale(direction, -1)));
      const { values, scales } = watched(sections.scattering, sections.absorption, forward);
      const { amplitude } = scene.faintest;
      return {
        sections,
        values,
        scales: scales.map((size, at) => Math.max(size, [amplitude ** 2, 0, amplitude][at])),
      };
    },
    answer({ results, errors, ...rest }) {
      const errorOf = ([ofScattering, ofAbsorption]: Float64Array, index: number): number => {
        const { scattering, absorption, extinction } = results[index].sections;
        const imbalance = isLossy(scene) ? 0 : Math.abs(scattering + absorption - extinction);
        return Math.max(ofScattering + ofAbsorption, imbalance);
      };
      return {
        ...rest,
        sections: results.map(({ sections }) => sections),
        errors: errors && Float64Array.from(errors, errorOf),
      };
    },
  };
}

/**
 * Toward `axis`, or else toward the loudest direction. The errors are those of the radiated power in W,
 * and then of each driven region's impedance.
 */
export function radiation(
  scene: Scene,
  { drive: load, axis }: { drive: Exclude<Load, { kind: 'planeWave' }>; axis?: Vector },
): Measurement<
  Checked & Radiation & { regions: DrivenRegion[] },
  Observation & { totals: Radiation; regions: DrivenRegion[]; imbalance: number }
> {
  const twiceImpedance = 2 * scene.medium.density * scene.medium.soundSpeed;
  const { isInterior } = scene.system.arrangement;
  let toward: Vector | undefined;
  return {
    drives: [load],
    observe({ scene: level, solution }) {
      const totals = radiationOf(level, solution, load, axis);
      // An axis that the user gave may be a null.
      toward ??= axis ? radiationOf(level, solution, load).axis : totals.axis;
      const amplitude = isInterior
        ? new Float64Array(2)
        : wholeFarField(level, solution, load, Float64Array.from(toward));
      // All that a vibrating surface sends out must arrive far away.
      const flow = !isInterior && !isLossy(scene) && solution.flux && surfaceFlow(level, solution);
      const imbalance = flow
        ? (Math.abs(flow.im - twiceImpedance * totals.radiatedPower) -
            FLOW_ROUNDING * Math.abs(flow.re)) /
          twiceImpedance
        : 0;
      const regions = load.kind === 'vibration' ? drivenRegions(level, solution, load) : [];
      const impedances = complexArray(regions.length, (at) => regions[at].impedance);
      const { values, scales } = watched(totals.radiatedPower, totals.absorbedPower, amplitude);
      const sizes = moduli(impedances);
      return {
        totals,
        regions,
        imbalance,
        values: joined([values, impedances]),
        scales: joined([scales, sizes.map((size) => Math.max(size, median(sizes)))]),
      };
    },
    answer: ({ results: [{ totals, regions, imbalance }], errors, outcome, warnings }) => ({
      ...totals,
      regions,
      errors:
        errors && Float64Array.of(Math.max(errors[0][0], imbalance), ...errors[0].subarray(3)),
      outcome: outcome && {
        ...outcome,
        error: Math.max(outcome.error, imbalance / totals.radiatedPower || 0),
      },
      warnings,
    }),
  };
}

function watched(sent: number, absorbed: number, amplitude: Float64Array): Observation {
  const ofAbsorbed = absorbed === 0 ? 0 : Math.max(Math.abs(absorbed), 0.1 * sent);
  return {
    values: Float64Array.of(sent, 0, absorbed, 0, ...amplitude),
    scales: Float64Array.of(sent, ofAbsorbed, norm(amplitude)),
  };
}

/** The medium then takes power on the way out, so what leaves the body does not all arrive. */
function isLossy({ system }: Scene): boolean {
  return system.domains[0].wavenumber.im > 0;
}
