import { addon, type ComplexArray, type Product, type Team } from '../../native/addon.js';
import { difference, joined, norm, split, total } from '../../common/complex.js';
import type { Load } from '../field/load.js';
import { drivingsOf, type Scene, type Solution } from '../field/solution.js';
import { paritiesOf, solveVectors } from '../field/solve.js';
import { gmres } from './gmres.js';
import { productOf, type Level } from './level.js';
import { Transfer } from './transfer.js';
import { byParity } from '../equation/parities.js';
import { copyCount } from '../layout/copies.js';
import { addVolumeRows } from '../equation/volume-rows.js';

const MOST_STEPS = 80;
/** A correction this small, as a share of the tolerance, is lost in the product's own error. */
const NEGLIGIBLE = 0.1;
/** A rough product errs on a correction of this relative size about as the true one does on the solution. */
const LARGEST_ROUGH_CHANGE = 0.05;

/** GMRES takes about this many steps, where nothing amplifies its errors and where something does. */
const [PLAIN_STEPS, AMPLIFIED_STEPS] = [3, 10];
/** A product of one more vector costs this share of a product of one. */
const SHARE_PER_VECTOR = 0.15;
/** What is left may be amplified to this share of the correction, or to the second of the accuracy. */
const [MOST_AMPLIFIED, MOST_AMPLIFIED_OF_ACCURACY] = [3e-3, 0.03];

/** A solution, and the patches that it lies on. */
export interface Solved {
  scene: Scene;
  solution: Solution;
  /** The density at the factored patches' nodes. */
  atFactoredNodes: () => ComplexArray;
  /** The flux there, where a structure has made it. */
  fluxAtFactoredNodes?: () => ComplexArray | undefined;
  /** Of a terminated load: what it has in common with the others. */
  network?: Network;
}

/** See termination.ts. Each list is by load. */
export interface Network {
  solutions: Solution[];
  /** The force of the air on every load's pattern. */
  reactions: ComplexArray[];
}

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
    /** About how many loads it will correct. */
    private readonly loadCount: number,
  ) {
    const { system, pieces, tolerance } = level;
    this.scene = { ...factored, system, tolerance: 10 * tolerance };
    this.fromFactored = new Transfer(factored.system, system, pieces.owners, pieces.corners);
  }

  /**
   * Stops when `mostLeft` of the correction is undone. It is told the correction's relative size.
   * With `newRows`, the guesses are known to solve all the others.
   */
  correct(
    loads: Load[],
    guesses: ComplexArray,
    mostLeft: (change: number) => number,
    newRows?: Uint32Array,
  ): Corrected[] {
    const { tolerance, roughTolerance, amplification, accuracy } = this.level;
    const count = loads.length;
    const drivings = drivingsOf(this.scene, loads);
    const uses = 1 + SHARE_PER_VECTOR * (this.loadCount - 1);
    const exactly = (vectors: ComplexArray): ComplexArray =>
      this.multiply(vectors, tolerance, (amplification > 1 ? AMPLIFIED_STEPS : 1) * uses);
    const rightHandSides = joined(drivings.map(({ rightHandSide }) => rightHandSide));
    const residuals = newRows
      ? this.residualsIn(newRows, rightHandSides, guesses)
      : difference(rightHandSides, exactly(guesses));
    const [starts, ownResiduals] = [split(guesses, count), split(residuals, count)];
    const sizes = starts.map(norm);
    const changes = split(this.precondition(residuals), count);
    const isSmall =
      amplification === 1 &&
      changes.every((change, index) => norm(change) < LARGEST_ROUGH_CHANGE * sizes[index]);
    const least = (index: number): number => NEGLIGIBLE * tolerance * sizes[index];
    // What GMRES leaves is amplified like any other error, though its residual does not show that.
    const harmless = (index: number, size: number): number =>
      amplification === 1
        ? Infinity
        : Math.max(
            MOST_AMPLIFIED * size,
            MOST_AMPLIFIED_OF_ACCURACY * accuracy * this.scene.signalShare * sizes[index],
          ) / amplification;
    const solved = gmres(
      (vectors) =>
        this.precondition(
          isSmall ? this.multiply(vectors, roughTolerance, PLAIN_STEPS * uses) : exactly(vectors),
        ),
      changes,
      (index, left, size) =>
        left <=
        Math.max(
          Math.min(mostLeft(size / sizes[index]) * size, harmless(index, size)),
          least(index),
        ),
      MOST_STEPS,
    );
    return solved.map(({ solution, residual }, index) => {
      const isSettled = residual <= harmless(index, norm(solution));
      return {
        density: total(starts[index], solution),
        flux: drivings[index].flux,
        passing: drivings[index].passing,
        residual: ownResiduals[index],
        unsettled:
          residual <= least(index)
            ? 0
            : ((isSettled ? 1 : amplification) * residual) / norm(solution),
      };
    });
  }

  solved(solution: Solution): Solved {
    const atFactoredNodes = (): ComplexArray => this.fromFactored.sample(solution.density);
    const fluxAtFactoredNodes = (): ComplexArray | undefined =>
      solution.yielded && solution.flux && this.fromFactored.sample(solution.flux);
    return { scene: this.scene, solution, atFactoredNodes, fluxAtFactoredNodes };
  }

  private residualsIn(
    rows: Uint32Array,
    rightHandSides: ComplexArray,
    guesses: ComplexArray,
  ): ComplexArray {
    const { system } = this.level;
    const ofPart = rows.subarray(0, rows.length / copyCount(system.arrangement));
    const products = this.withProducts(guesses, (...given) =>
      addon().multiplyInRows(...given, ofPart),
    );
    addVolumeRows(system, guesses, products);
    const residuals = new Float64Array(guesses.length);
    for (let first = 0; first < residuals.length; first += 2 * system.unknowns)
      for (const row of rows)
        for (let at = first + 2 * row; at < first + 2 * row + 2; at++)
          residuals[at] = rightHandSides[at] - products[at];
    return residuals;
  }

  multiply(vectors: ComplexArray, tolerance: number, uses: number): ComplexArray {
    const products = this.withProducts(vectors, (...given) =>
      addon().multiply(...given, tolerance, uses),
    );
    return addVolumeRows(this.level.system, vectors, products);
  }

  private withProducts(
    vectors: ComplexArray,
    act: (product: Product, team: Team, part: ComplexArray) => ComplexArray,
  ): ComplexArray {
    const { factored, level } = this;
    return byParity(level.system, paritiesOf(factored), vectors, (parity, part) =>
      act(productOf(factored, level, parity), factored.team, part),
    );
  }

  /**
   * P A⁻¹ R r + (I − P R) B⁻¹ (I − P R) r: the factors solve for what their patches can hold, and
   * each fine patch's own block B for the rest. A level with factors of its own needs neither.
   */
  precondition(residuals: ComplexArray): ComplexArray {
    const { factors } = this.level;
    if (factors) {
      const odd = Object.fromEntries(
        paritiesOf(this.factored)
          .slice(1)
          .map((parity) => [parity, factors[parity]]),
      );
      return solveVectors(
        { ...this.scene, factors: factors[0], odd, isTransposed: false },
        residuals,
      );
    }
    const transfer = this.fromFactored;
    const coarse = transfer.restrict(residuals);
    const detail = this.withProducts(difference(residuals, transfer.prolong(coarse)), (...given) =>
      addon().solveOwnBlocks(...given),
    );
    const solver = { ...this.factored, isPlain: this.level.amplification === 1 };
    const smooth = difference(solveVectors(solver, coarse), transfer.restrict(detail));
    return total(transfer.prolong(smooth), detail);
  }
}
