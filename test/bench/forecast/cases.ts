// Bodies, materials and tolerances of every kind, for the fit of the forecast.
import { join } from 'node:path';
import { projectRoot } from '../../support/project-root.js';
import { torusJob, withProject } from '../measure.js';

const example = (words: string) => join(projectRoot, 'assets/examples', words);

const JOBS = [
  torusJob(20, 4),
  torusJob(20, 6),
  torusJob(14, 8),
  torusJob(40, 4, 12.3, 1e-4),
  torusJob(50, 3, 3, 1e-3),
  ...['5', '15 --threads 1', '30', '25 --boundary soft', '8 --tolerance 1e-8'].map(
    (words) => `shape:sphere,radius=1 --wavenumber ${words}`,
  ),
  ...['1', '2.5', '3 --boundary soft', '1.5 --sea-surface 20', '1 --accuracy 0.1%'].map((words) =>
    example(`submarine.msh --wavenumber ${words}`),
  ),
  example('aircraft.msh --wavenumber 8'),
  example('loudspeaker.msh --medium air --frequency 500'),
  example('loudspeaker.msh --medium air --frequency 5kHz --boundary cabinet=impedance:2-1i'),
  example('head.msh --medium air --frequency 2kHz --threads 1'),
  example('head.msh --medium air --frequency 10kHz --smooth 40'),
  example('speaker-half.msh --mirror y --medium air --frequency 12kHz'),
  example('muffler-quarter.msh --mirror y,z --interior --medium air --frequency 1kHz'),
  example('herring.toml --frequency 25kHz --boundary body=flesh --boundary swimbladder=soft'),
  example('swimbladder.stl --unit mm --frequency 200kHz --boundary soft'),
  'shape:box,x=1,y=1,z=0.01 --wavenumber 20',
  'shape:cylinder,radius=0.1,length=3 --wavenumber 50',
];

export function forecastCases(): void {
  for (const job of JOBS) withProject(job, () => undefined);
}
