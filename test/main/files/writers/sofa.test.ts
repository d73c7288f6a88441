import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { polar } from '../../../../common/complex.js';
import { distance, dot, pointAt, type Vector } from '../../../../geometry/vector.js';
import { coordinateValues, triples } from '../../../../main/contract/dataset.js';
import { unitVector } from '../../../../main/contract/directions.js';
import { sourceAxis } from '../../../../main/observables/loads.js';
import { pointAxis } from '../../../../main/observables/pressure.js';
import { sofaOf } from '../../../../main/files/writers/sofa.js';
import { closedFormStudy } from '../../../support/closed-form-study.js';
import { scratchFolder } from '../../../support/scratch-folder.js';

/** The path of one sample at 48 kHz, in metres. */
const SAMPLE = 343 / 48_000;
const EAR = 14 * SAMPLE;
const multiples = (step: number, count: number) =>
  Array.from({ length: count }, (_, at) => step * (at + 1));
const directions = [90, 0, -90].map((azimuth) => ({ azimuth, elevation: 0 }));

/** Of ears with no head between them. Without `places`, the sources are the plane waves. */
function freeField(points: number[], places?: Vector[]) {
  const ears = Array.from({ length: points.length / 3 }, (_, at) => pointAt(points, at));
  const incident = (k: number) =>
    places?.flatMap((place) =>
      ears.map((ear) => polar(1 / distance(place, ear), k * distance(place, ear))),
    ) ?? directions.flatMap((each) => ears.map((ear) => polar(1, -k * dot(unitVector(each), ear))));
  const sources = places?.map((position) => ({ position, strength: { re: 1, im: 0 } }));
  return closedFormStudy({
    question: {
      excitation: sources ? { kind: 'pointSources', sources } : { kind: 'planeWaves', directions },
      result: { kind: 'impulseResponses', points },
    },
    frequencies: multiples(200, 80),
    bounds: { min: ears[0], max: ears[0].map((part) => part + 0.01) },
    axes: [
      places
        ? { name: 'drive', coordinates: triples('source_', 'm', Float64Array.from(places.flat())) }
        : sourceAxis(directions),
      pointAxis(Float64Array.from(points)),
    ],
    scattered: (k) => incident(k).map(() => ({ re: 0, im: 0 })),
    incident,
  });
}

/** With `-c`, libmysofa makes the check that its `mysofa_open` makes. */
async function opened(dataset, flags = ['-c']) {
  const path = join(scratchFolder(), 'a.sofa');
  writeFileSync(path, await sofaOf(dataset, 'Kopf ä'));
  const { Variables, Attributes } = JSON.parse(
    execFileSync('mysofa2json', [...flags, path], { encoding: 'utf8' }),
  );
  const { Dimensions: sizes, Values: values } = Variables['Data.IR'];
  const origin = Number(/sample (\d+)/.exec(Attributes.Comment)[1]);
  const responses = Array.from({ length: sizes[0] * sizes[1] }, (_, trace) =>
    values.slice(sizes[2] * trace, sizes[2] * (trace + 1)),
  );
  return {
    sizes,
    of: (name: string) => Variables[name].Values.map((value) => Number(value.toFixed(4)) + 0),
    leads: responses.map((own) => origin - own.indexOf(Math.max(...own))),
    gains: responses.map((own) => own.reduce((a, b) => a + b)),
  };
}

describe.skipIf(!existsSync('/usr/bin/mysofa2json'))('libmysofa opens', () => {
  it.each([
    ['ears about the origin', [0, EAR, 0, 0, -EAR, 0], [0, 0, 0]],
    ['the right ear first', [0, -EAR, 0, 0, EAR, 0], [0, 0, 0]],
    ['a head away from the origin', [2, 1 + EAR, 1.7, 2, 1 - EAR, 1.7], [2, 1, 1.7]],
    ['uneven ears', [0.001, EAR, -0.02, -0.001, -EAR, -0.03], [0, 0, -0.025]],
  ])('%s', async (_, points, centre) => {
    const { sizes, of, leads } = await opened(freeField(points));
    expect(sizes).toEqual([3, 2, 240]);
    expect(of('ListenerPosition')).toEqual(centre);
    expect(of('SourcePosition')).toEqual([90, 0, 100, 0, 0, 100, 270, 0, 100]);
    expect(leads).toEqual([14, -14, 0, 0, -14, 14]);
  });

  it('a head that faces -y, as that head sees its sources', async () => {
    const dataset = freeField([EAR, 0, 0, -EAR, 0, 0]);
    const { of, leads } = await opened(dataset);
    expect(dataset.warnings.join()).toMatch(/faces \(0, -1, 0\)/);
    expect(of('SourcePosition')).toEqual([180, 0, 100, 90, 0, 100, 0, 0, 100]);
    expect(leads).toEqual([0, 0, 14, -14, 0, 0]);
  });

  it('near sources, each over its own free field at the listener', async () => {
    const places: Vector[] = [
      [0, 2 * EAR, 1],
      [0, -1, 1],
    ];
    const { of, leads, gains } = await opened(freeField([0, EAR, 1, 0, -EAR, 1], places));
    expect(of('SourcePosition')).toEqual([90, 0, 0.2001, 270, 0, 1]);
    expect(leads).toEqual([14, -14, -14, 14]);
    [2, 2 / 3, 1 / (1 + EAR), 1 / (1 - EAR)].forEach((gain, at) =>
      expect(gains[at] / gain).toBeCloseTo(1, 2),
    );
  });

  it.each([1, 3])('%i points, without its check for two ears', async (count) => {
    const points = [0, EAR, 0, 0, -EAR, 0, 0, 0, 0].slice(0, 3 * count);
    const { leads } = await opened(freeField(points), []);
    expect(leads.slice(0, count)).toEqual([14, -14, 0].slice(0, count));
  });
});

it('lengthens the responses to hold a wave and its image in the ground, with silence between', () => {
  const [above, points] = [[{ azimuth: 0, elevation: 90 }], [0, 0, 1.8]];
  const dataset = closedFormStudy({
    question: {
      excitation: { kind: 'planeWaves', directions: above },
      result: { kind: 'impulseResponses', points },
    },
    frequencies: multiples(200, 5),
    bounds: { min: [0, 0, 0], max: [0.1, 0.1, 0.1] },
    settings: { planes: [{ axis: 'z', offset: 0, side: 'above', condition: 'rigid' }] },
    axes: [sourceAxis(above), pointAxis(Float64Array.from(points))],
    scattered: () => [{ re: 0, im: 0 }],
    incident: (k) => [{ re: 2 * Math.cos(1.8 * k), im: 0 }],
  });
  // A click through a raised cosine from 1 to 1.5 kHz.
  const click = (time: number) =>
    (Math.sin(2500 * Math.PI * time) * Math.cos(500 * Math.PI * time)) /
    (48_000 * Math.PI * time * (1 - (1000 * time) ** 2));
  const [{ values }] = dataset.quantities;
  const misses = coordinateValues(dataset, 'time').map((time, at) =>
    Math.abs(values[at] - click(time - 1.8 / 343) - click(time + 1.8 / 343)),
  );
  expect(Math.max(...misses) / click(1e-9)).toBeLessThan(0.02);
});
