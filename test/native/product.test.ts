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
          const vector = noise(system);
          // The lender goes first, as a level does that is made again.
          const borrower = borrowing(productOf(coarse, team), (lender) =>
            productOf(system, team, lender),
          );
          const product = borrowing(borrower, (own) =>
            addon().multiply(own, team, vector, 1e-5, 1),
          );
          expect(relativeDifference(product, multiply(system, team, vector))).toBeLessThan(1e-4);
        });
      }));
  },
);

const plain = settingsAt(1, 'rigid', { order: 3, pointsPerWavelength: 16 });

function productOf({ equation }, team, earlier?) {
  return withOperator(equation, (operator) =>
    addon().createProduct(operator, team, true, Infinity, earlier),
  );
}

function noise({ unknowns }) {
  const random = seededRandom(4);
  return new Float64Array(2 * unknowns).map(() => random() - 0.5);
}

it('is right on a steeply graded surface, as a whole and in chosen rows', () => {
  const localRefinements = [3, 1, 0.3].map((radius) => ({
    centre: [12, 0.5, 0.5],
    radius,
    times: 1,
  }));
  withSystem(rod, { ...plain, localRefinements }, (system, team) => {
    const vector = noise(system);
    const expected = multiply(system, team, vector);
    const rows = Uint32Array.of(0, 17, system.unknowns - 1);
    const inRows = (values) =>
      Float64Array.from([...rows].flatMap((row) => [values[2 * row], values[2 * row + 1]]));
    borrowing(productOf(system, team), (product) => {
      const [whole, some] = [
        addon().multiply(product, team, vector, 1e-5, 100),
        addon().multiplyInRows(product, team, vector, rows),
      ];
      expect(relativeDifference(whole, expected)).toBeLessThan(1e-4);
      expect(relativeDifference(inRows(some), inRows(expected))).toBeLessThan(1e-4);
    });
  });
});

it('borrows from a product with a smaller near radius, and integrates the rest', () =>
  withSystem(rod, plain, (narrow, team) => {
    const plans = narrow.plans.map((plan) => ({ ...plan, nearRadius: 2 * plan.nearRadius }));
    borrowing(addon().createEquation(narrow.surface, narrow.domains, plans, []), (equation) => {
      const vector = noise(narrow);
      const [before, lent, fresh] = borrowing(productOf(narrow, team), (lender) =>
        [
          productOf(narrow, team),
          productOf({ equation }, team, lender),
          productOf({ equation }, team),
        ].map((made) =>
          borrowing(made, (product) => addon().multiply(product, team, vector, 1e-5, 1)),
        ),
      );
      expect(relativeDifference(lent, fresh)).toBeLessThan(
        0.01 * relativeDifference(before, fresh),
      );
    });
  }));

it("inverts a patch's own block", () =>
  withSystem(rod, plain, (system, team) => {
    const vector = new Float64Array(2 * system.unknowns).map((_, at) => (at < 12 ? at + 1 : 0));
    const solved = borrowing(
      withOperator(system.equation, (operator) =>
        addon().createProduct(operator, team, false, Infinity),
      ),
      (product) => addon().solveOwnBlocks(product, team, multiply(system, team, vector)),
    );
    expect(relativeDifference(solved.slice(0, 12), vector.slice(0, 12))).toBeLessThan(1e-6);
  }));
