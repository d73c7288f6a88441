import { afterAll, describe, expect, it } from 'vitest';
import { addon, borrowing } from '../../native/addon.js';
import { complexArray, complexAt, relativeDifference } from '../../common/complex.js';
import { ONE, packCoefficients, ZERO } from '../../solver/equation/coefficients.js';
import { quadraturePlans } from '../../solver/equation/quadrature-plan.js';
import { rowsTimes } from '../../solver/equation/system.js';
import { loadBody } from '../../geometry/load-body.js';
import { withSystem } from '../support/dense-system.js';
import { settingsAt } from '../support/settings.js';

const sphere = await loadBody('shape:sphere,radius=1');
const k = 1.3;
// On the unit sphere a constant is an eigenfunction of all four operators: with j = sin k / k and
// h = e^{ik}/ik, S has ik·j·h, D and S′ have ik²·j′·h − ½, and H has ik³·j′·h′.
const [j, jSlope] = [Math.sin(k) / k, Math.cos(k) / k - Math.sin(k) / k ** 2];
const [cosine, sine] = [Math.cos(k), Math.sin(k)];
const single = { re: j * cosine, im: j * sine };
const double = { re: k * jSlope * cosine - 0.5, im: k * jSlope * sine };
const hyper = { re: -k * jSlope * (cosine + k * sine), im: k * jSlope * (k * cosine - sine) };
const operators = [
  ['S', { a: ONE, b: ZERO, c: ONE, d: ZERO }, single],
  ['D', { a: ONE, b: ZERO, c: ZERO, d: ONE }, double],
  ['S′', { a: ZERO, b: ONE, c: ONE, d: ZERO }, double],
  ['H', { a: ZERO, b: ONE, c: ZERO, d: ONE }, hyper],
] as const;

const { kernels } = addon().describeMachine();
afterAll(() => addon().selectKernels(kernels[0]));

describe.each(kernels)('the %s kernels', (name) => {
  it.each(operators)('give the eigenvalue of %s on a sphere', (_, coefficients, eigenvalue) => {
    addon().selectKernels(name);
    withSystem(
      sphere,
      settingsAt(k, 'soft', { order: 7, pointsPerWavelength: 45 }),
      (system, team) => {
        const { weights } = addon().surfaceNodes(system.surface);
        const constant = ({ re, im }: typeof ONE) =>
          complexArray(weights.length, (node) => ({
            re: re * Math.sqrt(weights[node]),
            im: im * Math.sqrt(weights[node]),
          }));
        const packed = packCoefficients(system.patches.orders.length, () => ({
          ...coefficients,
          jump: ZERO,
        }));
        const plans = quadraturePlans(1e-8, true).map((plan) => ({ ...plan, nearRadius: 4 }));
        // Five shares no factor with the 28 nodes of a patch, so every kind of node is met.
        const rows = new Uint32Array(system.unknowns)
          .map((_, row) => row)
          .filter((row) => row % 5 === 0);
        const product = borrowing(
          addon().createEquation(
            system.surface,
            [{ ...system.domains[0], coefficients: packed }],
            plans,
            [],
          ),
          (equation) => rowsTimes({ ...system, equation }, team, constant(ONE), 0, rows),
        );
        const exact = constant(eigenvalue);
        const expected = complexArray(rows.length, (row) => complexAt(exact, rows[row]));
        expect(relativeDifference(product, expected)).toBeLessThan(1e-5);
      },
    );
  });
});
