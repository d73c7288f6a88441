// The pressure at points, from the factors alone or, given a request, checked.
import {
  complexArray,
  complexAt,
  difference,
  joined,
  times,
  total as sumOf,
  type Complex,
} from '../../common/complex.js';
import { pointAt } from '../../geometry/vector.js';
import { addon, type ComplexArray } from '../../native/addon.js';
import { immersion } from '../field/immersion.js';
import { planeWavesFrom, type Load } from '../field/load.js';
import { receiverInFluid, uncovered } from '../field/nearest-surface.js';
import { sealedOff } from '../field/pockets.js';
import { pressuresOf, type Pressures } from '../field/pressure.js';
import type { Scene } from '../field/solution.js';
import { farField } from './far-fields.js';
import { aimedAt, MOST_VALUES_AIMED_AT, type Checked, type Measurement } from './measurement.js';
import { NULL_SHARE, pointScaler, radiatingBounds } from './lobes.js';
import { median, moduli, type Observation } from './value-errors.js';
import { withDomains } from '../equation/system.js';
import { incidentPressure, incidentSound } from '../field/incident.js';

/**
 * Drive by drive, at x, y, z triples in metres. The error is the same for the scattered pressure and
 * the total, and is judged on the weaker.
 */
export function pressure(
  scene: Scene,
  { drives, points: given }: { drives: Load[]; points: Float64Array },
  isChecked: boolean,
): Measurement<Checked & Pressures, Observation & { field: Pressures }> {
  const { points, immersed } = uncovered(scene, given);
  const incidents = drives.map((drive) => incidentSound(scene, drive, points, immersed));
  const sealed = sealedOff(scene, drives, points);
  const scaler = isChecked ? pointScaler(points, radiatingBounds(scene.system)) : undefined;
  return {
    drives,
    observe({ scene: level, solution }, index) {
      const field = pressuresOf(level, solution, incidents[index], points, immersed);
      sealed[index].forEach((isSealed, at) => {
        if (!isSealed || field.isVoid[at]) return;
        for (const part of [2 * at, 2 * at + 1])
          [field.total[part], field.scattered[part]] = [0, 0 - incidents[index].inMedium[part]];
      });
      const sizes = weakerOf(field.scattered, field.total);
      const least = Math.max(
        scene.faintest.share * median(moduli(field.total)),
        NULL_SHARE * median(sizes.filter((size) => size > 0)),
      );
      return {
        field,
        values: field.scattered,
        scales: scaler?.(sizes, scene.system.wavenumber, least) ?? sizes,
      };
    },
    functional(weights) {
      const aimed = aimedAt(weights);
      if (aimed.length > MOST_VALUES_AIMED_AT) return undefined;
      const byDomain = scene.system.domains.map((domain, number) => {
        const own = aimed.filter((at) => immersed.domains[at] === number);
        const places = Float64Array.from(own.flatMap((at) => pointAt(points, at)));
        const strengths = joined(own.map((at) => weights.subarray(2 * at, 2 * at + 2)));
        return withDomains(scene.system, [domain], ({ equation }) =>
          addon().sumRows(equation, scene.team, places, strengths),
        );
      });
      return byDomain.reduce(sumOf);
    },
    answer({ results, errors, ...rest }) {
      const [scattered, total] = (['scattered', 'total'] as const).map((key) =>
        joined(results.map(({ field }) => field[key])),
      );
      const { isVoid } = results[0].field;
      const isSilent = sealed.some((own) => own.some((isSealed, at) => isSealed && !isVoid[at]));
      return {
        ...rest,
        scattered,
        total,
        isVoid,
        errors:
          errors &&
          joined(
            errors.map((own, index) => own.map((error, at) => (sealed[index][at] ? 0 : error))),
          ),
        warnings: [
          ...rest.warnings,
          ...(isSilent
            ? ['Walls seal some points off from a source, so none of its sound reaches them.']
            : []),
        ],
      };
    },
  };
}

/** The total vanishes on a soft surface, where a relative error has no meaning. */
export function weakerOf(scattered: ComplexArray, total: ComplexArray): Float64Array {
  const wholes = moduli(total);
  return moduli(scattered).map((size, at) => Math.min(size, Math.max(wholes[at], 0.03 * size)));
}

/**
 * As `pressure`, for plane waves from many directions, with one solve for each point. By
 * reciprocity, the pressure of a wave at a point is the far field, toward the wave's source, of a
 * unit source at that point. It is for a body alone in its medium.
 */
export function reciprocalPressure(
  scene: Scene,
  { directions, points }: { directions: Float64Array; points: Float64Array },
  isChecked: boolean,
): Measurement<Checked & Pressures> {
  const receivers = Array.from(immersion(scene, points).shares, (share, at) =>
    receiverInFluid(scene, pointAt(points, at), share),
  );
  const heard = receivers.filter((receiver) => receiver !== undefined);
  const drives = heard.map(({ position }): Load => ({
    kind: 'pointSources',
    sources: [{ position, strength: { re: 1, im: 0 } }],
  }));
  const far = farField(scene, { drives, receivers: directions, withDirect: true }, isChecked);
  const waves = planeWavesFrom(directions);
  const count = receivers.length;
  const places = receivers.map((receiver) => receiver && heard.indexOf(receiver) * waves.length);
  const byWave = (value: (place: number, gain: Complex) => Complex): ComplexArray =>
    complexArray(waves.length * count, (at) => {
      const [first, receiver] = [places[at % count], receivers[at % count]];
      return receiver && first !== undefined
        ? value(first + Math.floor(at / count), receiver.gain)
        : { re: 0, im: 0 };
    });
  return {
    ...far,
    answer(observed) {
      const { amplitudes, errors, ...rest } = far.answer(observed);
      const total = byWave((place, gain) => times(complexAt(amplitudes, place), gain));
      const incident = joined(
        waves.map((wave) => incidentPressure(wave, scene.system.domains[0].wavenumber, [], points)),
      );
      return {
        ...rest,
        total,
        scattered: difference(total, incident).map((part, at) =>
          receivers[(at >> 1) % count] ? part : 0,
        ),
        isVoid: Uint8Array.from(receivers, (receiver) => Number(!receiver)),
        errors:
          errors && moduli(byWave((place, gain) => times({ re: errors[place], im: 0 }, gain))),
      };
    },
  };
}
