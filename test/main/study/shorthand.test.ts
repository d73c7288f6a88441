import { expect, it } from 'vitest';
import { readDocument } from '../../../main/study/document.js';

const body = { source: 'a.obj' };
const power = { kind: 'power' };
const monostatic = {
  excitation: { kind: 'monostatic' },
  result: { kind: 'farField', receivers: { azimuths: [0], elevations: [0] } },
};
const study = (parts: object) => ({ body, frequencies: [100], outputs: [monostatic], ...parts });
const settings = (given: object) => ({ settings: given });
const driven = (excitation: object, result: object = power) => ({
  outputs: [{ excitation, result }],
});
const source = {
  kind: 'pointSources',
  sources: [{ position: [0, 0, 1], strength: { re: 1, im: 0 } }],
};

it.each([
  [
    settings({ order: '3', tolerance: '1e-5', pointsPerWavelength: ' 12', interior: 'True' }),
    settings({ order: 3, tolerance: 1e-5, pointsPerWavelength: 12, interior: true }),
  ],
  [{ version: '1', frequencies: [500, '2kHz'] }, { frequencies: [500, 2000] }],
  [
    { body: { ...body, smooth: '30deg', omit: '7', others: 'b.obj', mirror: ['X', 'y'] } },
    { body: { ...body, smooth: 30, omit: ['7'], others: ['b.obj'], mirror: ['x', 'y'] } },
  ],
  [
    settings({
      regionBoundaries: ['7=soft', { region: '8', boundary: { absorption: '0.5' } }],
      localRefinements: ['lid=2', '0,0,1mm,2mm'],
    }),
    settings({
      regionBoundaries: [
        { region: '7', boundary: 'soft' },
        { region: '8', boundary: { absorption: 0.5 } },
      ],
      localRefinements: [
        { region: 'lid', times: 2 },
        { centre: [0, 0, 0.001], radius: 0.002, times: 1 },
      ],
    }),
  ],
  [
    driven({ kind: 'vibration', velocities: 'cone=2+1i', pistons: ['1=0.01,0,0'] }),
    driven({
      kind: 'vibration',
      velocities: [{ region: 'cone', velocity: { re: 2, im: 1 } }],
      pistons: [{ region: '1', velocity: [0.01, 0, 0] }],
    }),
  ],
  [
    { frequencies: '100:500:1oct', bands: '1/1' },
    { frequencies: [100, 200, 400, 500], bands: 1 },
  ],
  [driven({ kind: 'pointSources', sources: '0,0,1' }), driven(source)],
  [
    driven(
      { kind: 'planeWaves', directions: ['0,0', { azimuth: '30deg', elevation: '5' }] },
      { kind: 'totals' },
    ),
    driven(
      {
        kind: 'planeWaves',
        directions: [
          { azimuth: 0, elevation: 0 },
          { azimuth: 30, elevation: 5 },
        ],
      },
      { kind: 'totals' },
    ),
  ],
  [
    driven(source, {
      kind: 'pulse',
      signal: { start: '2kHz', duration: '5ms' },
      points: ['1', 2, '30mm'],
    }),
    driven(source, {
      kind: 'pulse',
      signal: { start: 2000, duration: 0.005 },
      points: [1, 2, 0.03],
    }),
  ],
])('reads %j as the command line would', async (texts, values) => {
  expect(await readDocument(study(texts))).toEqual(await readDocument(study(values)));
});

it('names the key of a text that is no such value', async () => {
  await expect(readDocument(study(settings({ order: '3.5' })))).rejects.toThrow(
    /settings.order: .*whole number/,
  );
  await expect(readDocument(study(settings({ regionBoundaries: ['soft'] })))).rejects.toThrow(
    /Name the region/,
  );
});
