import { addon, borrowing, type Team } from '../../native/addon.js';
import { formulateSystem, releaseSystem, type System } from '../../solver/equation/system.js';
import type { Body } from '../../solver/mesh/mesh.js';
import type { Settings } from '../../solver/settings.js';
import { discretize } from '../../solver/surface/discretize.js';

/** Lends `use` the uncompressed system that the engine would factor, on this thread. */
export function withSystem<Result>(
  body: Body,
  settings: Settings,
  use: (system: System, team: Team) => Result,
): Result {
  const system = formulateSystem(discretize(body, settings), settings, body.mesh.regionNames);
  try {
    return borrowing(addon().createTeam(), (team) => use(system, team));
  } finally {
    releaseSystem(system);
  }
}

export function planeWave({ equation }: System, direction: number[]): Float64Array {
  return borrowing(addon().planeWaves(equation, Float64Array.from(direction), false), (vectors) =>
    addon().readVectors(vectors),
  );
}

/** The true matrix times a vector. */
export function multiply(
  { equation, unknowns }: System,
  team: Team,
  vector: Float64Array,
): Float64Array {
  const rows = Uint32Array.from({ length: unknowns }, (_, row) => row);
  return addon().evaluateRows(equation, team, rows, vector, 0);
}
