import { formatBytes } from '../../main/contract/format.js';
import { addon } from '../../native/addon.js';
import { PROBE_DIRECTION } from '../../solver/accuracy/residual.js';
import { relativeDifference } from '../../solver/complex.js';
import { coefficientsAt } from '../../solver/equation/formulation.js';
import { loadBody } from '../../solver/mesh/load-body.js';
import { multiply, planeWave, withSystem } from '../support/dense-system.js';
import { settingsAt } from '../support/settings.js';
import { runHmat } from './hmat/run.js';
import { printTable, verdict, withProject } from './measure.js';

const torus = 'shape:wiggly-torus,cells=40';

/** hmat-oss on the very matrix that EchoLU factors. */
async function runPeer(wavenumber: number, tolerance: number, peerTolerance: number) {
  const body = await loadBody(torus);
  const settings = settingsAt(wavenumber, 'soft', { order: 4, tolerance });
  const problem = withSystem(body, settings, (system, team) => ({
    wavenumber,
    eta: -coefficientsAt(system.coefficients, 0).c.im,
    ...addon().surfaceNodes(system.surface),
    corrections: addon().correctedEntries(system.equation, team),
    rightHandSide: planeWave(system, PROBE_DIRECTION),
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

export async function againstPeer(): Promise<void> {
  const job = `${torus} --order 4 --wavenumber 0.97 --boundary soft --tolerance 5e-7 --threads 1`;
  const ours = withProject(job, (summary) => summary);
  const peer = await runPeer(0.97, 5e-7, 4e-6);
  const row = (
    name: string,
    own: number,
    other: number,
    show: (value: number) => string,
    bound: number,
  ) => [
    name,
    show(own),
    show(other),
    (own / other).toFixed(2),
    `≤ ${bound} ${verdict(own / other <= bound)}`,
  ];
  printTable(
    `Torus, order 4, n = 32,000, one core, against hmat-oss ${peer.version} on ${peer.blasKernel}`,
    [
      ['', 'EchoLU', 'hmat-oss', 'Ratio', 'Target'],
      row(
        'Factorization',
        ours.seconds.factor,
        peer.seconds,
        (value) => `${value.toFixed(1)} s`,
        0.5,
      ),
      row('Stored factors', ours.factorBytes, peer.storedBytes, formatBytes, 0.5),
      row('Peak memory', ours.peakBytes, peer.peakBytes, formatBytes, 0.5),
      [
        'Residual',
        ours.residual.toExponential(1),
        peer.residual.toExponential(1),
        '',
        `≤ 5e-7 ${verdict(ours.residual <= 5e-7)}`,
      ],
    ],
  );
}
