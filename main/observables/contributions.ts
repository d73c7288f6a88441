import { hindranceOf, regionMotions } from '../../solver/field/vibration.js';
import { poseProblem } from '../../solver/problem.js';
import { decibels, derived, sizeOf } from '../contract/dataset.js';
import { forOneWave, loadsOf } from './loads.js';
import { reading, type Measured, type Observable } from './observable.js';
import { inFluid, pointAxis, pressureReading, voidWarnings } from './pressure.js';
import type { Checked } from '../../solver/check/measurement.js';
import { contributionsOf } from './drivers/contributions.js';

/** Of a vibration: what each region sends when it alone moves. Otherwise: what each scatters. */
export const contributions: Observable<'contributions'> = {
  title: 'Contributions of regions',
  keys: ['points'],
  flag: "each region's share of the pressure at --points",
  inInterior: 'also',
  objection: forOneWave,

  declare(problem, question) {
    const { body, settings } = problem;
    const { regionNames } = body.mesh;
    const points = Float64Array.from(question.result.points);
    const measured = (
      names: string[],
      values: Float64Array,
      { errors, isVoid }: Checked & { isVoid: Uint8Array },
    ): Measured => ({
      axes: [
        {
          name: question.excitation.kind === 'vibration' ? 'drive' : 'region',
          coordinates: [{ name: 'region', unit: '', values: names }],
        },
        pointAxis(points),
      ],
      quantities: [
        {
          name: 'contribution',
          unit: 'Pa',
          isComplex: true,
          values: inFluid(values, isVoid, 2),
          errors: errors && inFluid(errors, isVoid, 1),
        },
      ],
      warnings: voidWarnings(isVoid),
    });
    if (question.excitation.kind === 'drivers') return pressureReading(problem, question, points);
    const [load] = loadsOf(question, problem);
    if (load.kind !== 'vibration')
      return reading({ kind: 'contributions', drive: load, points }, (found) =>
        measured(found.names, found.shares, found),
      );
    const hindrances = poseProblem(body, settings).conditions.map(hindranceOf);
    const moving = regionMotions(load, regionNames, hindrances).flatMap((motion, region) =>
      motion ? region : [],
    );
    const drives = moving.map((onlyRegion) => ({ ...load, onlyRegion }));
    const names = moving.map((region) => regionNames[region]);
    return reading({ kind: 'pressure', drives, points }, (found) =>
      measured(names, found.total, found),
    );
  },

  operate: contributionsOf,

  present(dataset) {
    const [contribution] = dataset.quantities;
    const { values, isComplex, errors } = contribution;
    const [regions, points] = dataset.axes.slice(-2).map(sizeOf);
    // The part of the total that lies in phase with it, so the shares add up to 1.
    const share = derived(contribution, 'share', '', (row) => {
      const first = row - (Math.floor(row / points) % regions) * points;
      let [re, im, error] = [0, 0, 0];
      for (let other = first; other < first + regions * points; other += points) {
        [re, im] = [re + values[2 * other], im + values[2 * other + 1]];
        error = Math.hypot(error, errors?.[other] ?? 0);
      }
      // Parts that cancel to within their errors have no shares.
      if (error > Math.hypot(re, im)) return NaN;
      return (values[2 * row] * re + values[2 * row + 1] * im) / (re * re + im * im);
    });
    const level = decibels(contribution, 'level', Math.SQRT2 * dataset.referencePressure);
    return { ...dataset, quantities: [contribution, level, ...(isComplex ? [share] : [])] };
  },
};
