// Interpolation and band means, with closed forms in place of the solver.
import { expect, it } from 'vitest';
import { complexArray, difference, quotient } from '../../../../common/complex.js';
import { coordinateValues, frequencyAxis } from '../../../../main/contract/dataset.js';
import { bandRangeText, frequencyRangeText } from '../../../../main/contract/frequency-range.js';
import { media } from '../../../../main/contract/media.js';
import { incidentLoads } from '../../../../main/observables/loads.js';
import { pressureValues } from '../../../../main/observables/pressure.js';
import { bandsIn } from '../../../../main/study/response/bands.js';
import { memoryStore } from '../../../../main/study/response/frames.js';
import { bendsOf } from '../../../../main/study/response/table-bends.js';
import { Plan } from '../../../../main/study/plan.js';
import { stacked } from '../../../../main/observables/result.js';
import { moduli } from '../../../../solver/check/value-errors.js';
import { incidentPressure } from '../../../../solver/field/incident.js';
import { wallsOf } from '../../../../solver/layout/arrangement.js';
import { asking, vibrating } from '../../../support/exact-cases.js';
import { plus, real } from '../../../support/exact-layers.js';
import { drawJobs } from '../../../support/generated-jobs.js';
import { errorOf } from '../../../support/judge-job.js';

/** Runs a job of total pressures at points. */
function respond({ study, exact }, sentinelsAt = undefined, frames = new Map(), isClosed = false) {
  const [question] = study.questions;
  const points = Float64Array.from(question.result.points);
  const plan = new Plan(study, study.body.report.bounds, memoryStore(frames), isClosed).resume();
  for (let next = plan.next(); next.length > 0; next = plan.next()) {
    for (const frequency of next) {
      const right = exact(frequency);
      const total = complexArray(right.length, (at) => right[at]);
      const wavenumber = (2 * Math.PI * frequency) / media.air.soundSpeed;
      const scattered = incidentLoads(question)
        .map((load) =>
          incidentPressure(load, { re: wavenumber, im: 0 }, wallsOf(study.settings), points),
        )
        .reduce(difference, total);
      const errors = moduli(scattered).map((size) => 1e-4 * size);
      const isVoid = new Uint8Array(right.length);
      const { axes, quantities } = pressureValues(points, { scattered, total, errors, isVoid });
      const dataset = {
        kind: 'points',
        axes: [frequencyAxis([frequency]), ...axes],
        quantities,
        convention: 'physics',
        referencePressure: 2e-5,
        check: { errorEstimate: 1e-4, accuracy: 0.01, isCorrected: true },
        warnings: [],
      };
      plan.add(frequency, { datasets: [dataset], sentinelPressures: sentinelsAt?.(frequency) });
    }
  }
  return { plan, frames, dataset: stacked(plan.results()[0]) };
}

const jobs = drawJobs(7, 100).filter(({ study }) => study.questions[0].result.kind === 'points');

it('follows the corners of a table, in every row and in every band', () => {
  const tubes = jobs.filter(({ name }) => name === 'tube');
  expect(tubes.filter(({ study }) => study.bands).length).toBeGreaterThan(2);
  for (const job of tubes) expect(errorOf(job, respond(job).dataset)).toBeLessThan(0.01);
});

it('follows the direct sound and its images through a band', () => {
  const domes = jobs.filter(({ name, study }) => name.startsWith('dome') && study.bands);
  expect(domes.length).toBeGreaterThan(1);
  for (const job of domes.slice(0, 2)) {
    const { dataset, plan } = respond(job);
    expect(errorOf(job, dataset)).toBeLessThan(0.002);
    expect(plan.solved.length).toBeLessThan(40);
  }
});

const pole = (frequency: number, place: number, residue: number) =>
  quotient(real(residue), { re: frequency - place, im: 1e-3 });

function resonator(range: string, exact) {
  return {
    quantity: 'total',
    exact,
    study: {
      body: { report: { bounds: { min: [0, 0, 0], max: [0.01, 0.01, 0.01] } } },
      settings: { medium: media.air, boundary: 'rigid', tolerance: 1e-4 },
      frequencies: frequencyRangeText.parse(range),
      questions: [asking(vibrating('surface'), { kind: 'points', points: [0, 0, 0] })],
    },
  };
}

const modesAt = (places: number[]) => (frequency: number) =>
  complexArray(6, (row) =>
    places
      .map((place, at) => pole(frequency, place, 100 * Math.cos(row * (at + 1))))
      .reduce(plus, real(1)),
  );

it('finds a resonance that shows in no solved value, though the sentinels misplace it', () => {
  const job = resonator('1000:2000:0.5', (frequency) => [
    plus(real(1), pole(frequency, 1372.51, 0.002)),
  ]);
  expect(errorOf(job, respond(job).dataset)).toBeGreaterThan(0.1);
  const { dataset, plan } = respond(job, modesAt([1373.4]));
  expect(errorOf(job, dataset)).toBeLessThan(0.01);
  expect(plan.solved.length).toBeLessThan(30);
});

it('claims no resonance between two that the steps cannot part', () => {
  const places = [101.3, 141.82, 142.92];
  const job = resonator('60:200:5', (frequency) => [
    places
      .map((place) => pole(frequency, place, 20))
      .reduce(plus, real(Math.sin(frequency ** 2) / 100)),
  ]);
  const claims = respond(job, modesAt(places))
    .plan.notes()
    .flatMap((note) => /resonance at ([\d.]+)/.exec(note)?.[1] ?? []);
  expect(claims.length).toBeGreaterThan(0);
  for (const claim of claims)
    expect(Math.min(...places.map((place) => Math.abs(place - Number(claim))))).toBeLessThan(0.1);
});

it('shows a response of other numerics whole, and asks for no more of it', () => {
  const job = jobs.find(({ study, corners }) => !study.bands && corners?.length > 4);
  const tableless = {
    ...job.study,
    settings: { ...job.study.settings, boundary: 'rigid', regionBoundaries: [] },
  };
  const { frames } = respond({ ...job, study: tableless });
  const count = frames.size;
  const { dataset } = respond(job, undefined, frames, true);
  expect(frames.size).toBe(count);
  expect([...coordinateValues(dataset, 'frequency')]).toEqual(job.study.frequencies);
});

it('keeps the corners of a long table to those that matter', () => {
  const table = (shareAt) => ({
    medium: media.air,
    boundary: {
      absorption: Array.from({ length: 20_000 }, (_, at) => ({
        frequency: 50 + at / 8,
        share: shareAt(50 + at / 8),
      })),
    },
  });
  const smooth = (frequency) => 0.3 + 0.2 * Math.sin(frequency / 500);
  expect(bendsOf(table(smooth), 1e-3).length).toBeLessThan(10);
  const bumped = bendsOf(
    table((frequency) => smooth(frequency) + (frequency === 700 ? 0.01 : 0)),
    1e-3,
  );
  expect(bumped).toEqual(expect.arrayContaining([699.875, 700, 700.125]));
  expect(bumped.length).toBeLessThan(30);
});

it('gives the bands up to the typed end, and of a file those that it covers', () => {
  const middles = (given: number[], isCover: boolean) =>
    bandsIn({ lowest: given[0], highest: given.at(-1), isCover }, 3, {
      steps: 4,
      widest: Infinity,
      corners: [],
    }).map(({ middle }) => Math.round(middle));
  expect(middles(bandRangeText.parse('250:500:1/3oct'), false)).toEqual([251, 316, 398, 501]);
  expect(middles([100, 300], true)).toEqual([126, 158, 200, 251]);
  expect(() => middles([100, 110], true)).toThrow(/cover no whole band/);
});
