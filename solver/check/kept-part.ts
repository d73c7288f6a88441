// Chooses the pieces that the next level refines, by measuring what the others hold of each value's error.
import type { ComplexArray } from '../../native/addon.js';
import { complexArray, difference, joined, split } from '../../common/complex.js';
import type { Scene } from '../field/solution.js';
import { solveTransposedVectors } from '../field/solve.js';
import type { Corrector, Solved } from './correction.js';
import { contributions, markLargest } from './marking.js';
import { leadersOfPieces, markedAlike } from './pieces.js';
import { errorsAfter, moduli, overallError, type Observation } from './value-errors.js';

/** Patches that are not refined may hold this share of the accuracy, or the second where their level is there already. */
const [MOST_KEPT, MOST_KEPT_AGAIN] = [0.4, 0.6];
/** After a slight miss they may hold more, as long as this share of the others' error leaves that share of the accuracy. */
const [LEFT_BY_REFINING, AIMED_SHARE] = [0.3, 0.9];
/** The shares of the dual-weighted residual that are tried as spared. Much of it cancels in a value. */
const SPARED_SHARES = [0.6, 0.3, 0.1, 0.03, 0.01, 0.003];
const [MOST_CANCELLED, MOST_TRIES] = [4, 4];

/** What was asked of each load. */
export interface Observer<Result extends Observation> {
  observe: (solved: Solved, index: number) => Result;
  /** From the solutions of all the loads to those that are observed. */
  combine?: (solved: Solved[]) => Solved[];
  /** The g on the factored patches with Σ g σ = Σ weight × value. Without one, all are refined. */
  functional?: (weights: ComplexArray, index: number) => ComplexArray | undefined;
  /** Replaces the scales, where the values of different loads are judged together. */
  commonScales?(results: Result[], indices: number[]): Float64Array[];
}

export function observeAll<Result extends Observation>(
  observer: Observer<Result>,
  solved: Solved[],
): Result[] {
  return (observer.combine?.(solved) ?? solved).map(observer.observe);
}

/** A level's answers, of which some miss. Each list is by load. */
interface Missed<Result> {
  accuracy: number;
  mostError: number;
  solved: Solved[];
  results: Result[];
  /** From the level before. */
  changes: ComplexArray[];
  errors: Float64Array[];
  scales: Float64Array[];
  /** What each piece changed in the equation when it was last refined, load after load. */
  residuals: ComplexArray;
  /** Those of a next level that was made for other loads. */
  earlierMarks?: Uint8Array;
}

/** The pieces that the next level refines, and the residuals and the errors that the others keep. */
export interface Kept {
  marks: Uint8Array;
  residuals: ComplexArray;
  errors: Float64Array[];
}

/** Marks as few of the corrector's pieces as will do. */
export function keptPart<Result extends Observation>(
  factored: Scene,
  corrector: Corrector,
  observer: Observer<Result>,
  missed: Missed<Result>,
): Kept {
  const { accuracy, mostError, solved, results, errors, scales, residuals, earlierMarks } = missed;
  const { pieces, system, amplification } = corrector.level;
  const keptBy = (marks: Uint8Array): Kept => {
    const own = residuals.map((part, at) =>
      marks[system.map.patchOf[(at >> 1) % system.unknowns]] ? 0 : part,
    );
    const without = split(corrector.precondition(own), solved.length).map((change, index) => {
      const { solution } = solved[index];
      return corrector.solved({ ...solution, density: difference(solution.density, change) });
    });
    const effects = observeAll(observer, without).map(({ values }, index) =>
      moduli(difference(values, results[index].values)),
    );
    return {
      marks,
      residuals: own,
      errors: effects.map((each, at) => errorsAfter(each, scales[at], 0)),
    };
  };
  const [all, allScales] = [joined(errors), joined(scales)];
  const holdsUnder = (share: number, kept: Kept): boolean =>
    joined(kept.errors).every((error, at) => {
      const allowed = mostError * allScales[at];
      const foreseen = error + LEFT_BY_REFINING * (all[at] - error);
      return (
        all[at] <= allowed ||
        error <= share * accuracy * allScales[at] ||
        foreseen <= AIMED_SHARE * allowed
      );
    });
  // A level that was made for other loads may leave out the patches that matter to these.
  const again = earlierMarks && keptBy(earlierMarks);
  if (again && holdsUnder(MOST_KEPT_AGAIN, again)) return again;

  const functionals = missed.changes.flatMap(
    (change, at) =>
      observer.functional?.(missWeights(change, errors[at], scales[at], mostError), at) ?? [],
  );
  if (functionals.length === solved.length) {
    const duals = corrector.fromFactored.prolong(
      solveTransposedVectors(factored, joined(functionals)),
    );
    const parts = contributions(
      pieces.orders,
      split(duals, solved.length),
      split(residuals, solved.length),
    );
    // Near a resonance the factors may belittle an effect, so no cancelling is counted on there.
    const mostSpared =
      ((amplification > 1 ? 1 : MOST_CANCELLED) * MOST_KEPT * accuracy) /
      overallError(all, allScales);
    const leaders = leadersOfPieces(pieces, factored.system);
    const tried = SPARED_SHARES.filter((share) => share <= mostSpared).slice(0, MOST_TRIES);
    for (const spared of tried) {
      const marks = markedAlike(markLargest(parts, spared), leaders);
      const kept = keptBy(marks.map((mark, piece) => mark | (earlierMarks?.[piece] ?? 0)));
      if (holdsUnder(MOST_KEPT, kept)) return kept;
    }
  }
  return {
    marks: new Uint8Array(pieces.orders.length).fill(1),
    residuals: new Float64Array(residuals.length),
    errors: errors.map(({ length }) => new Float64Array(length)),
  };
}

/** A value that the refinement did not aim at may have gained nothing, but has lost nothing. */
export function withKept(
  fresh: Float64Array[],
  kept: Float64Array[],
  earlier: Float64Array[],
): Float64Array[] {
  return fresh.map((own, load) =>
    own.map((error, at) => Math.min(error + kept[load][at], Math.max(error, earlier[load][at]))),
  );
}

/** Weights whose sum with the changes adds up the relative changes of the values that missed. */
function missWeights(
  changes: ComplexArray,
  errors: Float64Array,
  scales: Float64Array,
  accuracy: number,
): ComplexArray {
  return complexArray(errors.length, (at) => {
    const [re, im] = [changes[2 * at], changes[2 * at + 1]];
    const size = errors[at] > accuracy * scales[at] ? 1 / (Math.hypot(re, im) * scales[at]) : 0;
    return Number.isFinite(size) ? { re: size * re, im: -size * im } : { re: 0, im: 0 };
  });
}
