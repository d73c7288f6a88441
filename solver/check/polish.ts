// Very loose factors are quick to make, and precondition the check as well as tight ones. But their own
// error would pass for that of the patches, so it is first taken out with one product.
import { difference, total } from '../../common/complex.js';
import { addon, borrowing, type ComplexArray } from '../../native/addon.js';
import { byParity } from '../equation/parities.js';
import { withOperator, withParity } from '../equation/system.js';
import { paritiesOf, solveVectors, type Solver } from '../field/solve.js';

const FINEST_IN_SINGLE = 1e-6;

export function polished(
  solver: Solver,
  rightHandSides: ComplexArray,
  densities: ComplexArray,
): ComplexArray {
  const { system, team, tolerance } = solver;
  const products = byParity(system, paritiesOf(solver), densities, (parity, part) =>
    withParity(system, parity, (equation) =>
      withOperator(equation, (operator) =>
        borrowing(
          addon().createProduct(operator, team, tolerance >= FINEST_IN_SINGLE, Infinity),
          (product) => addon().multiply(product, team, part, tolerance, 1),
        ),
      ),
    ),
  );
  return total(densities, solveVectors(solver, difference(rightHandSides, products)));
}
