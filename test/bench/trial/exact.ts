import { seededRandom } from '../../../common/random.js';
import { Engine } from '../../../main/engine/engine.js';
import { stopwatch } from '../../../main/engine/stopwatch.js';
import {
  ballWithLosses,
  concentricTube,
  halvedBall,
  screenedSphere,
} from '../../support/assembly-cases.js';
import {
  atPoints,
  baffledPiston,
  hemisphere,
  nestedSpheres,
  room,
  sphereByParts,
  type ExactCase,
} from '../../support/exact-cases.js';
import { valuesOf } from '../../support/revolved-bodies.js';
import { outcomeOf, printOutcome, printOutcomes, type Outcome } from './run.js';

type Draw = (low: number, high: number) => number;

const either = (draw: Draw) => (draw(1, 4) < 2 ? 'rigid' : 'soft');
const lining = (draw: Draw) => ({ re: draw(0.02, 1), im: draw(0.1, 0.5) - 0.3 });
const RIGID = { re: 0, im: 0 };
const sheet = (draw: Draw) => ({ re: draw(0.01, 3), im: -draw(0.01, 3) });

function tube(draw: Draw, resistivity?: number): ExactCase {
  const [radius, impedance] = [draw(0.015, 0.03), sheet(draw)];
  const sizes: [number, number, number] = [radius, radius * draw(1.5, 3.5), radius * draw(3, 12)];
  return concentricTube(
    draw(200, 2500),
    sizes,
    { boundary: { transfer: impedance }, impedance },
    resistivity,
  );
}

const makers: Record<string, (draw: Draw) => ExactCase> = {
  hemisphere: (draw) => hemisphere(draw(0.05, 10), either(draw), either(draw), draw(10, 80)),
  'mirrored sphere': (draw) =>
    sphereByParts(
      draw(0.05, 8),
      either(draw),
      (['x', 'y', 'z'] as const).slice(Math.floor(draw(1, 4)) - 1),
    ),
  'baffled piston': (draw) => baffledPiston(draw(0.01, 12)),
  'rigid sphere room': (draw) => room('sphere', draw(0.01, 6), RIGID),
  'lined sphere room': (draw) => room('sphere', draw(0.01, 6), lining(draw)),
  'rigid box room': (draw) => room('box', draw(0.01, 6), RIGID),
  'lined box room': (draw) => room('box', draw(0.01, 6), lining(draw)),
  bubble: (draw) => nestedSpheres(draw(0.003, 0.1), [[1, draw(0.001, 0.02), 0.23]]),
  'gas sphere': (draw) => nestedSpheres(draw(0.1, 2), [[1, draw(0.001, 0.02), 0.23]]),
  'weak sphere': (draw) =>
    nestedSpheres(draw(0.05, 8), [[1, 1 + draw(0.001, 0.05), 1 + draw(0.001, 0.05)]]),
  'dense drop': (draw) => nestedSpheres(draw(0.05, 6), [[1, draw(2, 900), draw(1.2, 4.5)]]),
  'lossy sphere': (draw) =>
    nestedSpheres(draw(0.05, 5), [[1, draw(0.8, 2), draw(0.6, 1.3), draw(0.1, 5)]]),
  'weak shell': (draw) =>
    nestedSpheres(draw(0.1, 5), [
      [1, 1.002, 1.002],
      [draw(0.4, 0.9), 1.004, 1.004],
    ]),
  'flesh and bladder': (draw) =>
    nestedSpheres(draw(0.01, 4), [
      [1, 1.04, 1.04],
      [draw(0.15, 0.5), 0.0013, 0.23],
    ]),
  'flesh and core': (draw) =>
    atPoints(
      nestedSpheres(draw(0.1, 4), [[1, 1.04, 1.06, 0.5]], {
        radius: draw(0.2, 0.6),
        condition: either(draw),
      }),
      [
        [0.8, 0, 0],
        [0, 0.7, 0.2],
        [-0.9, 0.1, 0],
      ],
    ),
  'assembly: screened sphere': (draw) => screenedSphere(draw(0.05, 5), sheet(draw), draw(0.3, 0.8)),
  'assembly: halved ball': (draw) => halvedBall(draw(0.1, 4), draw(0.3, 30), draw(0.7, 2), 1e-6),
  'assembly: wall losses': (draw) => ballWithLosses(draw(500, 10_000), draw(0.002, 0.01)),
  'assembly: concentric tube': (draw) => tube(draw),
  'assembly: tube in wool': (draw) => tube(draw, draw(3000, 15_000)),
};

/** Planes, mirrors, baffles, interiors, fluids and assemblies at default settings, against exact solutions. */
export async function trialOfExactCases(): Promise<void> {
  const {
    ECHOLU_TRIAL_SEED: seed = '1',
    ECHOLU_TRIAL_BODIES: count = '60',
    ECHOLU_TRIAL_KIND: only = '',
  } = process.env;
  const random = seededRandom(Number(seed));
  const kinds = Object.entries(makers);
  const engine = new Engine();
  const outcomes: Outcome[] = [];
  for (let index = 0; index < Number(count); index++) {
    const [kind, make] = kinds[index % kinds.length];
    const { body, settings, question, right } = make((low, high) => low * (high / low) ** random());
    if (!new RegExp(only).test(kind)) continue;
    const elapsed = stopwatch();
    const factorization = await engine.factor(
      typeof body === 'string' ? await engine.loadBody({ source: body }) : body,
      settings,
      { isSingleUse: index % 2 === 1 },
    );
    const factoring = elapsed();
    outcomes.push(outcomeOf(`${index} ${kind}`, await valuesOf(factorization, question), right));
    factorization.close();
    const { wavenumber, unknowns } = factorization.summary;
    printOutcome(
      outcomes.at(-1),
      `k = ${wavenumber.toPrecision(3)}, n = ${unknowns}, ${factoring.toFixed(1)} + ${(elapsed() - factoring).toFixed(1)} s`,
    );
  }
  await engine.close();
  printOutcomes(`The trial of surroundings and fluids, of seed ${seed}`, outcomes);
}
