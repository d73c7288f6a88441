// Runs a study's plan on fields that are known in closed form, with no solver.
import { complexArray, total, type Complex } from '../../common/complex.js';
import type { Bounds } from '../../geometry/vector.js';
import { frequencyAxis, type Axis } from '../../main/contract/dataset.js';
import { media } from '../../main/contract/media.js';
import { memoryStore } from '../../main/study/response/frames.js';
import { Plan } from '../../main/study/plan.js';
import { stacked } from '../../main/observables/result.js';
import { moduli } from '../../solver/check/value-errors.js';
import { settingsAt } from './settings.js';

interface ClosedForm {
  question: object;
  bounds: Bounds;
  axes: Axis[];
  /** Row by row, at a wavenumber in air. */
  scattered: (k: number) => Complex[];
  incident?: (k: number) => Complex[];
  frequencies?: number[];
  settings?: object;
}

export function closedFormStudy(given: ClosedForm) {
  const { bounds, axes, scattered, incident, frequencies } = given;
  const settings = settingsAt(1, 'rigid', { medium: media.air, ...given.settings });
  const questions = [{ convention: 'physics', ...given.question }];
  const request = { settings, frequencies, questions, everyFrequency: true };
  const plan = new Plan(request, bounds, memoryStore());
  const packed = (list: Complex[]) => complexArray(list.length, (at) => list[at]);
  for (let next = plan.next(); next.length > 0; next = plan.next())
    for (const frequency of next) {
      const k = (2 * Math.PI * frequency) / media.air.soundSpeed;
      const values = packed(scattered(k));
      const common = {
        unit: 'Pa',
        isComplex: true,
        errors: moduli(values).map((size) => size / 1e3),
      };
      const whole = incident ? total(values, packed(incident(k))) : values;
      const dataset = {
        kind: questions[0].result.kind,
        axes: [frequencyAxis([frequency]), ...axes],
        quantities: [
          { ...common, name: 'scattered', values },
          { ...common, name: 'total', role: 'total', values: whole },
        ],
        convention: 'physics',
        referencePressure: 2e-5,
        check: { errorEstimate: 1e-3, accuracy: 0.01, isCorrected: true },
        warnings: [],
      };
      plan.add(frequency, { datasets: [dataset] });
    }
  return stacked(plan.results()[0]);
}
