import { addon, type ComplexArray } from '../../native/addon.js';
import { difference, joined, norm, split, total } from '../../common/complex.js';
import type { Load } from '../field/load.js';
import { drivingsOf, type Scene, type Solution } from '../field/solution.js';
import { paritiesOf, solveVectors } from '../field/solve.js';
import { gmres } from './gmres.js';
import { productOf, type Level } from './level.js';
import { Transfer } from './transfer.js';
import { byParity } from '../equation/parities.js';
import { addVolumeRows } from '../equation/volume-rows.js';

const MOST_STEPS = 80;
/** A correction this small, as a share of the tolerance, is lost in the product's own error. */
const NEGLIGIBLE = 0.1;
/** A rough product errs on a correction of this relative size about as the true one does on the solution. */
const LARGEST_ROUGH_CHANGE = 0.05;

type Action = 'multiply' | 'multiplyRoughly' | 'solveOwnBlocks';

/** A solution on a finer level. */
export interface Corrected extends Solution {
  /** What the level's equation left of the guess. */
  residual: ComplexArray;
  /** What GMRES left undone, as a share of the correction. */
  unsettled: number;
}

/** Solves a level's equation by GMRES, with the factors as preconditioner. */
export class Corrector {
  /** The same surroundings, on the level's patches. Its factors are not the level's. */
  readonly scene: Scene;
  readonly fromFactored: Transfer;

  constructor(
    private readonly factored: Scene,
    readonly level: Level,
  ) {
    const { system, pieces, tolerance } = level;
    this.scene = { ...factored, system, tolerance: 10 * tolerance };
    this.fromFactored = new Transfer(factored.system, system, pieces.owners, pieces.corners);
  }

  /** Stops when `mostLeft` of the correction is undone. It is told the correction's relative size. */
  correct(loads: Load[], guesses: ComplexArray, mostLeft: (change: number) => number): Corrected[] {
    const count = loads.length;
    const drivings = drivingsOf(this.scene, loads);
    const residuals = difference(
      joined(drivings.map(({ rightHandSide }) => rightHandSide)),
      this.multiply(guesses),
    );
    const starts = split(guesses, count);
    const sizes = starts.map(norm);
    const least = (index: number): number => NEGLIGIBLE * this.level.tolerance * sizes[index];
    // What GMRES leaves is amplified like any other error, though its residual does not show that.
    const { amplification } = this.level;
    const changes = split(this.precondition(residuals), count);
    const isSmall =
      amplification === 1 &&
      changes.every((change, index) => norm(change) < LARGEST_ROUGH_CHANGE * sizes[index]);
    const solved = gmres(
      (vectors) =>
        this.precondition(this.multiply(vectors, isSmall ? 'multiplyRoughly' : 'multiply')),
      changes,
      (index, left, size) =>
        left <= Math.max((mostLeft(size / sizes[index]) * size) / amplification, least(index)),
      MOST_STEPS,
    );
    return solved.map(({ solution, residual }, index) => ({
      density: total(starts[index], solution),
      flux: drivings[index].flux,
      passing: drivings[index].passing,
      residual: split(residuals, count)[index],
      unsettled: residual <= least(index) ? 0 : (amplification * residual) / norm(solution),
    }));
  }

  private multiply(vectors: ComplexArray, action: Action = 'multiply'): ComplexArray {
    return addVolumeRows(this.level.system, vectors, this.withProducts(vectors, action));
  }

  private withProducts(vectors: ComplexArray, action: Action): ComplexArray {
    const { factored, level } = this;
    return byParity(level.system, paritiesOf(factored), vectors, (parity, part) =>
      addon()[action](productOf(factored, level, parity), factored.team, part),
    );
  }

  /**
   * P A⁻¹ R r + (I − P R) B⁻¹ (I − P R) r: the factors solve for what their patches can hold, and
   * each fine patch's own block B for the rest.
   */
  private precondition(residuals: ComplexArray): ComplexArray {
    const transfer = this.fromFactored;
    const coarse = transfer.restrict(residuals);
    const detail = this.withProducts(
      difference(residuals, transfer.prolong(coarse)),
      'solveOwnBlocks',
    );
    const solver = { ...this.factored, isPlain: this.level.amplification === 1 };
    const smooth = difference(solveVectors(solver, coarse), transfer.restrict(detail));
    return total(transfer.prolong(smooth), detail);
  }
}
