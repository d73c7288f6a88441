import { describe, expect, it } from 'vitest';
import { addon, borrowing } from '../../native/addon.js';
import { joined, relativeDifference, split } from '../../common/complex.js';
import { bodyFromMesh } from '../../geometry/body.js';
import { seededRandom } from '../../common/random.js';
import { withOperator } from '../../solver/equation/system.js';
import { multiply, withSystem } from '../support/dense-system.js';
import { boxMesh } from '../support/mesh-generators.js';
import { settingsAt } from '../support/settings.js';

const rod = bodyFromMesh('rod', boxMesh(24, 1, 1));

describe.each(['soft', 'rigid', { impedance: { re: 1, im: 0.5 } }] as const)(
  'on %j',
  (boundary) => {
    const settings = settingsAt(1, boundary, { order: 3, pointsPerWavelength: 16 });

    it.each([
      ['in single precision', 1e-5, true, Infinity],
      ['in double precision', 1e-9, false, Infinity],
      ['with no room for its near entries', 1e-5, true, 0],
    ])('the fast product %s is that of the whole matrix', (_, tolerance, isSingle, room) =>
      withSystem(rod, settings, (system, team) => {
        const random = seededRandom(3);
        const vectors = [0, 1, 2].map(() =>
          new Float64Array(2 * system.unknowns).map(() => random() - 0.5),
        );
        const products = borrowing(
          withOperator(system.equation, (operator) =>
            addon().createProduct(operator, team, isSingle, room),
          ),
          (product) => split(addon().multiply(product, team, joined(vectors), tolerance, 100), 3),
        );
        vectors.forEach((vector, at) =>
          expect(relativeDifference(products[at], multiply(system, team, vector))).toBeLessThan(
            10 * tolerance,
          ),
        );
      }),
    );

    it('a product that borrows near entries from a coarser one is still that of its own matrix', () =>
      withSystem(rod, settings, (coarse, team) => {
        const finer = {
          ...settings,
          localRefinements: [{ centre: [12, 0, 0], radius: 2, times: 1 }],
        };
        withSystem(rod, finer, (system) => {
          expect(system.unknowns).toBeGreaterThan(coarse.unknowns);
          const productOf = ({ equation }, earlier?) =>
            withOperator(equation, (operator) =>
              addon().createProduct(operator, team, true, Infinity, earlier),
            );
          const random = seededRandom(4);
          const vector = new Float64Array(2 * system.unknowns).map(() => random() - 0.5);
          // The lender goes first, as a level does that is made again.
          const borrower = borrowing(productOf(coarse), (lender) => productOf(system, lender));
          const product = borrowing(borrower, (own) =>
            addon().multiply(own, team, vector, 1e-5, 1),
          );
          expect(relativeDifference(product, multiply(system, team, vector))).toBeLessThan(1e-4);
        });
      }));
  },
);

it("inverts a patch's own block", () =>
  withSystem(rod, settingsAt(1, 'rigid', { order: 3, pointsPerWavelength: 16 }), (system, team) => {
    const vector = new Float64Array(2 * system.unknowns).map((_, at) => (at < 12 ? at + 1 : 0));
    const solved = borrowing(
      withOperator(system.equation, (operator) =>
        addon().createProduct(operator, team, false, Infinity),
      ),
      (product) => addon().solveOwnBlocks(product, team, multiply(system, team, vector)),
    );
    expect(relativeDifference(solved.slice(0, 12), vector.slice(0, 12))).toBeLessThan(1e-6);
  }));
