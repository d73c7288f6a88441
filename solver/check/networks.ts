// What only terminated loads are asked for: their reactions, the flow through ports, and their powers.
import { bilinear, combination, complexArray, joined, norm, times } from '../../common/complex.js';
import type { Vector } from '../../geometry/vector.js';
import { addon, type ComplexArray } from '../../native/addon.js';
import type { Load, Vibration } from '../field/load.js';
import { powerFactors } from '../field/mutual-power.js';
import { scatteredFarField } from '../field/radiation.js';
import { prescribedFlux, type Scene } from '../field/solution.js';
import { directTraces, traceFunctional } from '../field/surface-field.js';
import type { Network } from './correction.js';
import type { Checked, Measurement, Observed } from './measurement.js';
import { networkOf, patternOf, REACTION_SHARE, TERMINATED_SHARE } from './termination.js';
import { moduli, type Observation } from './value-errors.js';

/** A cone that the air holds almost still is judged against this share of its free motion. */
const LEAST_MOTION = 0.6;
/** A port's mean speed is judged against this share of its root mean square, at least. */
const LEAST_MEAN_SPEED = 0.3;

/** Load by load. */
type Values = Checked & { values: ComplexArray };

function allValues({ results, errors, ...rest }: Observed<Observation>): Values {
  return {
    ...rest,
    values: joined(results.map(({ values }) => values)),
    errors: errors && joined(errors),
  };
}

export function reactions(scene: Scene, { drives }: { drives: Vibration[] }): Measurement<Values> {
  return {
    drives,
    observe(solved, index) {
      const values = networkOf(solved).reactions[index];
      const [re, im] = values.subarray(2 * index);
      const size = Math.min(norm(values), Math.max(Math.hypot(1 - re, im), LEAST_MOTION));
      const scale = (size * REACTION_SHARE) / TERMINATED_SHARE;
      return { values, scales: new Float64Array(drives.length).fill(scale) };
    },
    functional(weights) {
      const patterns = drives.map((drive) => patternOf(scene, prescribedFlux(scene, drive)));
      return traceFunctional(scene.system, { pressure: combination(weights, patterns) });
    },
    answer: allValues,
  };
}

/** The mean normal velocity over each of some regions that sound passes, in m/s. */
export function portSpeeds(
  scene: Scene,
  { drives, regions }: { drives: Load[]; regions: number[] },
): Measurement<Values> {
  const { wavenumber } = scene.system;
  // v = q / iωρ
  const perFlux = { re: 0, im: -1 / (wavenumber * scene.medium.density * scene.medium.soundSpeed) };
  return {
    drives,
    observe({ scene: level, solution }) {
      const { flux } = directTraces(level.system, solution);
      const means = regions.map((region) => meanOver(level, region));
      const values = complexArray(means.length, (at) => times(bilinear(means[at], flux), perFlux));
      const least = means.map(
        (mean) =>
          LEAST_MEAN_SPEED *
          Math.abs(perFlux.im) *
          norm(mean) *
          norm(flux.filter((_, at) => mean[at - (at % 2)] > 0)),
      );
      return { values, scales: moduli(values).map((size, at) => Math.max(size, least[at])) };
    },
    functional(weights) {
      const means = regions.map((region) => meanOver(scene, region));
      const flux = combination(Float64Array.of(perFlux.re, perFlux.im), [
        combination(weights, means),
      ]);
      return traceFunctional(scene.system, { flux });
    },
    answer: allValues,
  };
}

/** The weights that give the mean of a trace over the faces of a region that sound passes. */
function meanOver({ system }: Scene, region: number): ComplexArray {
  const { weights } = addon().surfaceNodes(system.surface);
  const isOwn = system.arrangement.zones.map(
    (zone) => zone.region === region && !zone.isSecond && zone.back !== undefined,
  );
  const own = weights.map((weight, node) =>
    isOwn[system.patches.regions[system.map.patchOf[node]]] ? weight : 0,
  );
  const area = own.reduce((a, b) => a + b) || 1;
  return complexArray(own.length, (node) => ({ re: Math.sqrt(own[node]) / area, im: 0 }));
}

/**
 * In √W: a load's column of each of `powerFactors`, and then one that starts with the amplitude toward
 * `axis`, whose square would be radiated if every direction were as loud.
 */
export function powers(
  scene: Scene,
  { drives, axis }: { drives: Load[]; axis: Vector },
): Measurement<Values> {
  const known = new WeakMap<Network, ReturnType<typeof powerFactors>>();
  const gain = Math.sqrt((2 * Math.PI) / (scene.medium.density * scene.medium.soundSpeed));
  return {
    drives,
    observe(solved, index) {
      const network = networkOf(solved);
      const factors = known.get(network) ?? powerFactors(solved.scene, network.solutions);
      known.set(network, factors);
      const axial = scene.system.arrangement.isInterior
        ? new Float64Array(2)
        : scatteredFarField(solved.scene, solved.solution, Float64Array.from(axis));
      const parts = [
        factors.radiated[index],
        factors.absorbed[index],
        new Float64Array(2 * drives.length).map((_, at) => gain * (axial.at(at) ?? 0)),
      ];
      const [radiated, absorbed, onAxis] = parts.map(norm);
      // A power has twice the relative error of its root.
      const sizes = [radiated, Math.max(absorbed, 0.3 * radiated), Math.max(onAxis, radiated)];
      return {
        values: joined(parts),
        scales: joined(
          parts.map(({ length }, at) => new Float64Array(length / 2).fill(sizes[at] / 2)),
        ),
      };
    },
    answer: allValues,
  };
}
