// The templates of the first screen. Each is a whole study, one press from its plots.
import { packageFile } from '../../../native/distributed-file.js';
import type { Settings } from '../../../solver/settings.js';
import { ANECHOIC, BLADDER, BLADDER_DEPTH, PERFORATE, WOOL } from '../../contract/job-questions.js';
import { mediumText } from '../../contract/material-values.js';
import { media } from '../../contract/media.js';
import type { Forms, PagePart } from '../../contract/page.js';
import type { PlotChoices } from '../../contract/results.js';
import { solids } from '../../contract/solids.js';
import { TWO_WAY } from '../../contract/two-way.js';
import type { BodySource } from '../../engine/engine.js';
import { toleranceFor } from '../../contract/factorization.js';

export interface Example {
  id: string;
  name: string;
  description: string;
  body: BodySource;
  settings: Settings;
  /** A job has its source and its outputs ready. */
  forms?: Forms;
}

const SILENCE: PagePart<'excitation'> = {
  kind: 'planeWaves',
  source: { azimuth: 0, elevation: 0 },
  pointSources: [],
  withDirect: true,
  velocities: [],
};

const PORTS = ['inlet', 'outlet'].map((region) => ({ region, boundary: ANECHOIC }));
const FROM_INLET: PagePart<'excitation'> = {
  ...SILENCE,
  kind: 'vibration',
  velocities: [{ region: 'inlet', velocity: '0.001' }],
};

function job(id: PagePart<'job'>['id'], choices: Record<string, PlotChoices> = {}): Forms {
  return {
    job: { id },
    panels: { step: 'response', view: 'body', side: 'results', isPlotWide: false },
    plot: { output: 0, choices },
  };
}

function asking(
  frequencies: string,
  outputs: PagePart<'response'>['outputs'],
  microphones = '1, 0, 0',
): PagePart<'response'> {
  return { frequencies, outputs, microphones, everyFrequency: false };
}

export function jobs(usual: Settings): Example[] {
  const fileOf = (name: string): string => packageFile(`assets/examples/${name}`);
  const inAir = { ...usual, medium: media.air };
  return [
    {
      id: 'loudspeaker-job',
      name: 'Loudspeaker',
      description:
        'A two-way vented box with a live crossover, from data sheets to CTA-2034 curves',
      body: { source: fileOf('two-way-half.msh'), mirror: ['y'] },
      // Under half a decibel. At 1 % the faint sound behind the cabinet would take most of the time.
      settings: { ...inAir, frequency: 2000, accuracy: 0.05, tolerance: toleranceFor(0.05) },
      forms: {
        convention: { convention: 'engineering' },
        excitation: { ...SILENCE, kind: 'drivers', drivers: TWO_WAY },
        response: asking('20:20kHz:121log', [
          { kind: 'cta2034', texts: {} },
          { kind: 'map', texts: { azimuths: '-180:180:5', elevations: '0' } },
          { kind: 'map', texts: { azimuths: '0', elevations: '-180:180:5' } },
          { kind: 'drivers', texts: {} },
        ]),
        ...job('loudspeaker', {
          'Level at 1 m, horizontal': { form: 'map' },
          'Level at 1 m, vertical': { form: 'map' },
        }),
      },
    },
    {
      id: 'sonar-job',
      name: 'Sonar target',
      description: 'The echo of a coated hull under the sea surface, over aspect and frequency',
      body: { source: fileOf('submarine.msh') },
      settings: {
        ...usual,
        frequency: 100,
        regionBoundaries: [{ region: 'sail', boundary: ANECHOIC }],
        planes: [{ axis: 'z', offset: 20, side: 'below', condition: 'soft' }],
      },
      forms: {
        excitation: { ...SILENCE, source: { azimuth: 90, elevation: -10 } },
        sweep: { kind: 'monostatic', azimuths: '0:360:1', elevations: '-10' },
        response: asking(
          '40:160:2',
          [
            { kind: 'echo', texts: { azimuths: '0:180:2', elevations: '-10' } },
            { kind: 'contributions', texts: {} },
          ],
          '0, 200, -35',
        ),
        ...job('sonar', { 'Echo, horizontal': { form: 'map' } }),
      },
    },
    {
      id: 'fish-job',
      name: 'Fish',
      description: 'Flesh and bladder from an outline, to target strength over tilt and frequency',
      body: { source: fileOf('herring.toml') },
      settings: {
        ...usual,
        frequency: 38_000,
        boundary: { fluid: mediumText.parse('flesh') },
        regionBoundaries: [{ region: 'swimbladder', boundary: BLADDER }],
      },
      forms: {
        excitation: { ...SILENCE, source: { azimuth: 0, elevation: 90 } },
        response: asking('18kHz,38kHz,50kHz', [
          { kind: 'echo', texts: { azimuths: '0', elevations: '45:135:1' } },
          { kind: 'tiltMean', texts: {} },
        ]),
        physics: { fluids: [{ name: 'gas', values: [BLADDER_DEPTH] }] },
        ...job('fish', { 'Echo, vertical': { along: 'elevation', fixed: { frequency: 'all' } } }),
      },
    },
    {
      id: 'calibration-job',
      name: 'Calibration sphere',
      description: 'The target strength of 38.1 mm of elastic tungsten carbide',
      body: { source: 'shape:sphere,radius=19.05mm' },
      settings: {
        ...usual,
        frequency: 38_000,
        medium: { density: 1026.8, soundSpeed: 1477.3 },
        boundary: { solid: solids['tungsten-carbide'] },
      },
      forms: {
        excitation: SILENCE,
        response: asking('18kHz,38kHz,70kHz', [
          { kind: 'echo', texts: { azimuths: '0', elevations: '0' } },
        ]),
        // It has nothing to ask about a body of the user's own.
        ...job(undefined),
      },
    },
    {
      id: 'head-job',
      name: 'Head',
      description: 'The transfer functions to one ear, as SOFA',
      body: { source: fileOf('head.msh'), smooth: 40 },
      settings: { ...inAir, frequency: 2000 },
      forms: {
        response: asking(
          '200:8kHz:200',
          [
            { kind: 'transfer', texts: { azimuths: '0:355:5', elevations: '0' } },
            { kind: 'impulseResponses', texts: { azimuths: '0:355:5', elevations: '0' } },
          ],
          '0, 0.072, 0',
        ),
        ...job('head', { 'Transfer functions': { form: 'map' } }),
      },
    },
    {
      id: 'muffler-job',
      name: 'Muffler',
      description: 'The transmission loss of an expansion chamber between two ports',
      body: { source: fileOf('muffler-quarter.msh'), mirror: ['y', 'z'] },
      settings: {
        ...inAir,
        frequency: 300,
        interior: true,
        regionBoundaries: PORTS,
      },
      forms: {
        excitation: FROM_INLET,
        response: asking('20:2500:10', [{ kind: 'transmissionLoss', texts: {} }]),
        ...job('muffler'),
      },
    },
    {
      id: 'silencer-job',
      name: 'Silencer',
      description: 'The transmission loss of a perforated pipe through a chamber of wool',
      body: { source: fileOf('silencer-quarter.msh'), mirror: ['y', 'z'] },
      settings: {
        ...inAir,
        frequency: 1000,
        interior: true,
        regionBoundaries: [...PORTS, { region: 'perforate', boundary: PERFORATE }],
        fills: [{ at: [0.2, 0.03, 0.03], fluid: WOOL }],
      },
      forms: {
        excitation: FROM_INLET,
        response: asking('50:3000:10', [{ kind: 'transmissionLoss', texts: {} }]),
        ...job('silencer'),
      },
    },
  ];
}
