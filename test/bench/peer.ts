import { formatBytes } from '../../main/contract/format.js';
import { addon } from '../../native/addon.js';
import { PROBE_DIRECTION } from '../../solver/accuracy/residual.js';
import { relativeDifference } from '../../common/complex.js';
import { coefficientsAt } from '../../solver/equation/coefficients.js';
import { planeWaveRightHandSide } from '../../solver/field/solve.js';
import { loadBody } from '../../geometry/load-body.js';
import { multiply, withSystem } from '../support/dense-system.js';
import { settingsAt } from '../support/settings.js';
import { runHmat } from './hmat/run.js';
import { printTable, secondsOf, torusJob, verdict, withProject } from './measure.js';

const torus = 'shape:wiggly-torus,cells=40';

/** The second are too sparse on any circle to be interpolated, so each is solved. */
const DIRECTIONS = [
  ['1,000 directions on a circle', '--azimuth 0:359.64:0.36'],
  ['1,000 all over the sphere', '--azimuth 0:351:9 --elevation=-72:72:6'],
];

/** hmat-oss on the very matrix that EchoLU factors. */
async function runPeer(wavenumber: number, tolerance: number, peerTolerance: number) {
  const body = await loadBody(torus);
  const settings = settingsAt(wavenumber, 'soft', { order: 4, tolerance });
  const problem = withSystem(body, settings, (system, team) => ({
    wavenumber,
    eta: -coefficientsAt(system.domains[0].coefficients, 0).c.im,
    ...addon().surfaceNodes(system.surface),
    corrections: addon().correctedEntries(system.equation, team),
    rightHandSide: planeWaveRightHandSide(system, PROBE_DIRECTION),
  }));
  const result = await runHmat(problem, peerTolerance);
  const product = withSystem(body, settings, (system, team) =>
    multiply(system, team, result.solution),
  );
  return {
    ...result,
    seconds: result.assemblySeconds + result.luSeconds,
    residual: relativeDifference(product, problem.rightHandSide),
  };
}

function ratioRow(
  name: string,
  own: number,
  other: number,
  show: (value: number) => string,
  bound: number,
) {
  return [
    name,
    show(own),
    show(other),
    (own / other).toFixed(3),
    `≤ ${bound} ${verdict(own / other <= bound)}`,
  ];
}

const inSeconds = (value: number) => `${value.toFixed(1)} s`;

async function compare(
  wavenumber: number,
  tolerance: number,
  peerTolerance: number,
  isHeadline: boolean,
) {
  const ours = withProject(
    `${torusJob(40, 4, wavenumber, tolerance)} --threads 1`,
    (summary, project) => ({
      ...summary,
      solving: (isHeadline ? DIRECTIONS : []).map(([name, angles]) => ({
        name,
        seconds: secondsOf(`solve ${project} --monostatic ${angles} --threads 1`),
      })),
    }),
  );
  const peer = await runPeer(wavenumber, tolerance, peerTolerance);
  const [stored, peak] = isHeadline ? [0.3, 0.5] : [1, 1];
  printTable(
    `Torus, order 4, n = 32,000, k = ${wavenumber}, one core, against hmat-oss ${peer.version} on ${peer.blasKernel}`,
    [
      ['', 'EchoLU', 'hmat-oss', 'Ratio', 'Target'],
      ratioRow(
        'Factorization',
        ours.seconds.factor,
        peer.seconds,
        inSeconds,
        isHeadline ? 0.125 : 0.25,
      ),
      ratioRow('Stored factors', ours.factorBytes, peer.storedBytes, formatBytes, stored),
      ratioRow('Peak memory', ours.peakBytes, peer.peakBytes, formatBytes, peak),
      ...(isHeadline
        ? [
            ratioRow(
              'Quadrature, against its factorization',
              ours.seconds.quadrature,
              peer.seconds,
              inSeconds,
              0.08,
            ),
            ...ours.solving.map(({ name, seconds }) =>
              ratioRow(`${name}, against the same`, seconds, peer.seconds, inSeconds, 0.2),
            ),
          ]
        : []),
      [
        'Residual',
        ours.residual.toExponential(1),
        peer.residual.toExponential(1),
        '',
        `≤ ${tolerance} ${verdict(ours.residual <= tolerance)}`,
      ],
    ],
  );
}

export const againstPeer = () => compare(0.97, 5e-7, 4e-6, true);

/** At 8 points per wavelength. */
export const againstPeerAtHighFrequency = () => compare(12.3, 1e-4, 2e-4, false);

/** As on a processor without AVX-512. Both solvers run in processes of their own, which inherit this. */
export async function againstPeerWithAvx2(): Promise<void> {
  Object.assign(process.env, { OPENBLAS_CORETYPE: 'Haswell', ECHOLU_KERNELS: 'avx2' });
  try {
    await againstPeer();
  } finally {
    delete process.env.OPENBLAS_CORETYPE;
    delete process.env.ECHOLU_KERNELS;
  }
}
