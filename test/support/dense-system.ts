import { addon, borrowing, type Team } from '../../native/addon.js';
import { addMultiple, complexAt, split } from '../../common/complex.js';
import {
  formulateSystem,
  releaseSystem,
  rowsTimes,
  type System,
} from '../../solver/equation/system.js';
import type { Body } from '../../geometry/mesh.js';
import { poseProblem } from '../../solver/problem.js';
import type { Settings } from '../../solver/settings.js';
import { discretize } from '../../solver/surface/discretize.js';

/** Lends `use` the uncompressed system that the engine would factor, on this thread. */
export function withSystem<Result>(
  body: Body,
  settings: Settings,
  use: (system: System, team: Team) => Result,
): Result {
  const system = formulateSystem(discretize(body, settings), poseProblem(body, settings));
  try {
    return borrowing(addon().createTeam(), (team) => use(system, team));
  } finally {
    releaseSystem(system);
  }
}

/** The true matrix times a vector. */
export function multiply(system: System, team: Team, vector: Float64Array): Float64Array {
  return rowsTimes(system, team, vector, 0);
}

/** The reference for the factors: the inverse of the whole matrix times a vector, and ln det. */
export function solveDense(system: System, team: Team, vector: Float64Array) {
  const size = system.unknowns;
  const identity = new Float64Array(2 * size * size);
  for (let at = 0; at < size; at++) identity[2 * at * (size + 1)] = 1;
  const columns = multiply(system, team, identity);
  const logDeterminant = addon().invert(columns, size);
  const density = new Float64Array(2 * size);
  split(columns, size).forEach((column, at) => addMultiple(density, complexAt(vector, at), column));
  return { density, logDeterminant };
}
