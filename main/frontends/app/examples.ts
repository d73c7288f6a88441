import { packageFile } from '../../../native/distributed-file.js';
import type { Settings } from '../../../solver/settings.js';
import { defaultTolerance } from '../../contract/factorization.js';
import { media } from '../../contract/media.js';
import { jobs, type Example } from './jobs.js';

export const defaultSettings: Settings = {
  frequency: 1000,
  medium: media.water,
  boundary: 'rigid',
  tolerance: defaultTolerance,
};

/** After the jobs come bodies that factor in a few seconds. */
export const examples: Example[] = [
  ...jobs(defaultSettings),
  {
    id: 'submarine',
    name: 'Submarine',
    description: 'A rigid hull with a sail, 62 m long, at 150 Hz',
    body: { source: packageFile('assets/examples/submarine.msh') },
    settings: { ...defaultSettings, frequency: 150 },
  },
  {
    id: 'aircraft',
    name: 'Aircraft',
    description: 'A light jet, 12 m long, in air at 125 Hz',
    body: { source: packageFile('assets/examples/aircraft.msh') },
    settings: { ...defaultSettings, frequency: 125, medium: media.air },
  },
  {
    id: 'loudspeaker',
    name: 'Cabinet',
    description: 'A cabinet in air at 2 kHz, with a driver region to vibrate',
    body: { source: packageFile('assets/examples/loudspeaker.msh') },
    settings: { ...defaultSettings, frequency: 2000, medium: media.air },
  },
  {
    id: 'swimbladder',
    name: 'Swimbladder',
    description: 'Gas-filled, so soft, at the 38 kHz of a fisheries echosounder',
    body: { source: packageFile('assets/examples/swimbladder.stl'), unit: 'mm' },
    settings: { ...defaultSettings, frequency: 38_000, boundary: 'soft' },
  },
  {
    id: 'sphere',
    name: 'Rigid sphere',
    description: '1 m in radius at 2 kHz, to compare with the exact series',
    body: { source: 'shape:sphere,radius=1' },
    settings: { ...defaultSettings, frequency: 2000 },
  },
  {
    id: 'cylinder',
    name: 'Rigid cylinder',
    description: '2 m long at 4 kHz, with a broadside lobe and end-face echoes',
    body: { source: 'shape:cylinder,radius=0.25,length=2' },
    settings: { ...defaultSettings, frequency: 4000 },
  },
];
