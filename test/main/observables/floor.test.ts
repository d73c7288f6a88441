import { expect, test } from 'vitest';
import { checkText } from '../../../main/contract/check.js';
import { coordinateValues, frequencyAxis, numbered } from '../../../main/contract/dataset.js';
import { media } from '../../../main/contract/media.js';
import { answerOf } from '../../../main/frontends/api/answer.js';
import { withFloor } from '../../../main/observables/floor.js';
import { stacked } from '../../../main/observables/result.js';
import { Plan } from '../../../main/study/plan.js';
import { memoryStore } from '../../../main/study/response/frames.js';
import { settingsAt } from '../../support/settings.js';

const FLOOR = / down to 40 dB below the peak/;

const questionOf = (kind: string, azimuths = [0]) => ({
  convention: 'physics',
  excitation: { kind, pistons: [] },
  result: { kind: 'farField', receivers: { azimuths, elevations: [0] } },
});

/** A dipole, which is 35 dB down at 89° and 55 dB down at 89.9°. */
function dipole(azimuths: number[], frequency: number, unit = 'Pa·m') {
  const sizes = azimuths.map((angle) => frequency * Math.cos((angle * Math.PI) / 180));
  const coordinates = [
    numbered('receiver_azimuth', 'deg', azimuths),
    numbered('receiver_elevation', 'deg', new Float64Array(azimuths.length)),
  ];
  const values = Float64Array.from(sizes.flatMap((size) => [size, 0]));
  const errors = Float64Array.from(sizes, (size) => size / 1e3);
  return {
    kind: 'farField',
    axes: [frequencyAxis([frequency]), { name: 'receiver', coordinates }],
    quantities: [{ name: 'amplitude', unit, isComplex: true, values, errors }],
    convention: 'physics',
    referencePressure: 2e-5,
    check: { errorEstimate: 1e-3, accuracy: 0.01, isCorrected: true },
    warnings: [],
  };
}

function responseOf(azimuths: number[], bands?: number) {
  const request = {
    settings: settingsAt(1, 'rigid', { medium: media.air }),
    frequencies: Array.from({ length: 30 }, (_, at) => 100 + 2 * at),
    questions: [questionOf('vibration', azimuths)],
    bands,
  };
  const bounds = { min: [-0.01, -0.01, -0.01], max: [0.01, 0.01, 0.01] };
  const plan = new Plan(request, bounds, memoryStore());
  for (let next = plan.next(); next.length > 0; next = plan.next())
    for (const frequency of next) plan.add(frequency, { datasets: [dipole(azimuths, frequency)] });
  return plan.results()[0];
}

test.each([undefined, 3])(
  'a verdict names the floor only where it is reached, bands %s',
  (bands) => {
    const deep = responseOf([0, 89.9], bands);
    expect(coordinateValues(stacked(deep), 'interpolated')).toContain(1);
    for (const { check } of deep.parts()) expect(checkText(check)).toMatch(FLOOR);
    expect(answerOf(stacked(deep), deep.question).check.floorDecibels).toBe(40);
    expect(checkText(stacked(responseOf([0, 89], bands)).check)).toMatch(
      /^checked, within [\d.]+ %$/,
    );
  },
);

test.each([
  ['monostatic', 'm'],
  ['pointSources', 'Pa·m'],
  ['vibration', 'Pa'],
])('an answer to %s in %s has no floor', (kind, unit) => {
  const { check } = withFloor(questionOf(kind), dipole([0, 89.9], 100, unit));
  expect(checkText(check)).toBe('checked, within 0.1 %');
});
