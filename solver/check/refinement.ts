// Checks the values that were asked for on ever finer levels, until they settle.
import { difference, joined, norm, split, total } from '../../common/complex.js';
import { sourcePositions } from '../field/incident.js';
import type { Load } from '../field/load.js';
import { drivingsOf, type Scene } from '../field/solution.js';
import { solveVectors } from '../field/solve.js';
import { Corrector, type Solved } from './correction.js';
import { keptPart, observeAll, withKept, type Kept, type Observer } from './kept-part.js';
import {
  amplificationOf,
  firstLevel,
  nextLevel,
  releaseLevel,
  suits,
  type Level,
} from './level.js';
import { closeSources } from './pieces.js';
import { polished } from './polish.js';
import { placeIn, Transfer } from './transfer.js';
import { errorsAfter, moduli, overallError, type Observation } from './value-errors.js';
import { areTerminated, dampedBy } from './termination.js';

export type { Observer, Solved };

const MOST_LEVELS = 6;
/** Up to this many of a level's rows, and this share of them, are cheaper to sum directly than by a product. */
const [MOST_NEW_ROWS, MOST_NEW_SHARE] = [20_000, 0.35];
/** GMRES may leave this share of a correction undone. With more than the second, it has failed. */
const MOST_LEFT = 0.07;
const FAILED = 0.2;
/** No error is stated under this share of the accuracy, which the fast sums alone may cost. */
export const NOISE_SHARE = 0.01;

export interface CheckRequest {
  /** The relative error to aim at. */
  accuracy: number;
  /** What the check may leave of that, beside an error of the shape. */
  mostError: number;
  /** False to leave the factors' own values, and only measure their error. */
  isCorrected: boolean;
  mostBytes: number;
  /** Made earlier, and still the caller's. */
  first?: Level;
  /** The depth of the level at work and its unknowns, for another thread to show. */
  status: Uint32Array;
}

export interface Settled<Result> {
  results: Result[];
  /** Absolute, for each value of each result. */
  errors: Float64Array[];
  /** What those are relative to. */
  scales: Float64Array[];
  /** The bytes that the next level would have needed, where that is why it was not made. */
  lackingBytes?: number;
}

/** The factors' own solutions, after one step of iterative refinement if `isPolished`. */
export function solveFactored(scene: Scene, loads: Load[], isPolished = false): Solved[] {
  const drivings = drivingsOf(scene, loads);
  const rightHandSides = joined(drivings.map(({ rightHandSide }) => rightHandSide));
  const own = solveVectors(scene, rightHandSides);
  const densities = isPolished ? polished(scene, rightHandSides, own) : own;
  return split(densities, drivings.length).map((density, index) => ({
    scene,
    solution: { density, flux: drivings[index].flux, passing: drivings[index].passing },
    atFactoredNodes: () => density,
  }));
}

export function transferBetween(last: Level, level: Level): Transfer {
  const corners = new Float64Array(level.pieces.corners.length);
  for (let at = 0; at < corners.length; at += 2) {
    const parent = level.parents[Math.floor(at / 6)];
    const [u, v] = level.pieces.corners.subarray(at, at + 2);
    corners.set(placeIn(last.pieces.corners.subarray(6 * parent, 6 * parent + 6), [u, v]), at);
  }
  return new Transfer(last.system, level.system, level.parents, corners);
}

/** The levels above one factorization. Later loads climb those that earlier ones made. */
export class Refinement {
  private readonly correctors: Corrector[] = [];
  /** The pieces of each level that were refined for the next. */
  private readonly marks: Uint8Array[] = [];
  private readonly owned: Level[] = [];

  /** The first level, where it was made here and would serve any other question too. */
  private general?: Level;

  private constructor(
    private readonly scene: Scene,
    private readonly request: CheckRequest,
    private readonly loadCount: number,
  ) {}

  /** `loadCount` is about how many loads will be checked. */
  static use<Result>(
    scene: Scene,
    request: CheckRequest,
    loadCount: number,
    use: (refinement: Refinement) => Result,
  ): Result {
    const refinement = new Refinement(scene, request, loadCount);
    try {
      return use(refinement);
    } finally {
      refinement.owned.forEach(releaseLevel);
    }
  }

  /** Hands the first level over to the caller, if the request had none and this one suits others. */
  handOverFirstLevel(): Level | undefined {
    if (this.general) this.owned.splice(this.owned.indexOf(this.general), 1);
    return this.general;
  }

  settle<Result extends Observation>(loads: Load[], observer: Observer<Result>): Settled<Result> {
    const { accuracy, mostError, isCorrected, status } = this.request;
    let solved = solveFactored(this.scene, loads, this.scene.isLoose);
    const densities = solved.map(({ solution }) => solution.density);
    const damped = areTerminated(loads) ? dampedBy(solved) : undefined;
    if (this.correctors.length === 0)
      this.start(loads, amplificationOf(this.scene, densities, 1, damped));
    let results = observeAll(observer, solved);
    let errors: Float64Array[] | undefined;
    let kept: Kept | undefined;
    for (let depth = 1; ; depth++) {
      const corrector = this.correctors[depth - 1];
      const { level } = corrector;
      status.set([depth, level.system.unknowns]);
      const transfer = this.transferTo(depth);
      const guesses = transfer.prolong(joined(solved.map(({ solution }) => solution.density)));
      const corrected = corrector.correct(
        loads,
        guesses,
        () => MOST_LEFT,
        this.fewNewRows(depth, loads.length),
      );
      solved = corrected.map((solution) => corrector.solved(solution));
      const before = results;
      results = observeAll(observer, solved);
      const scales =
        observer.commonScales?.(results, [...loads.keys()]) ??
        results.map((result) => result.scales);
      const changes = results.map(({ values }, index) => difference(values, before[index].values));
      const unsettled = Math.max(...corrected.map((each) => each.unsettled));
      const margin = 1 + unsettled + Math.max(unsettled - MOST_LEFT, 0) / FAILED;
      const fresh = changes.map((change, index) =>
        errorsAfter(moduli(change), scales[index], NOISE_SHARE * accuracy).map(
          (own) => margin * own,
        ),
      );
      if (!isCorrected) {
        const whole = changes.map((change, index) =>
          moduli(change).map((size, at) => Math.hypot(size, fresh[index][at])),
        );
        return { results: before, errors: whole, scales };
      }
      errors = kept && errors ? withKept(fresh, kept.errors, errors) : fresh;
      const error = overallError(joined(errors), joined(scales), results[0].weights);
      const settled = { results, errors, scales };
      if (error <= mostError || depth === MOST_LEVELS || unsettled > FAILED) return settled;

      const residuals = joined(corrected.map(({ residual }) => residual));
      kept = keptPart(this.scene, corrector, observer, {
        ...settled,
        accuracy,
        mostError,
        solved,
        changes,
        residuals: kept ? total(residuals, transfer.prolong(kept.residuals)) : residuals,
        earlierMarks: this.marks.at(depth - 1),
      });
      // What GMRES left stays too, where only the new rows are looked at.
      kept.errors = kept.errors.map((own, at) =>
        own.map((each, value) => each + unsettled * fresh[at][value]),
      );
      if (kept.marks === this.marks.at(depth - 1)) continue;
      this.dropAbove(depth);
      status.set([depth + 1, 0]);
      // The factors may be tuned off a resonance that the finer solution is on.
      const gain = Math.max(
        ...corrected.map(({ density }, index) => norm(density) / norm(densities[index])),
        1,
      );
      const amplification =
        gain > 2 ? amplificationOf(this.scene, densities, gain, damped) : level.amplification;
      const next = nextLevel(this.scene, level, amplification, kept.marks, error);
      if (typeof next !== 'object') return { ...settled, lackingBytes: next };
      this.marks.push(kept.marks);
      this.correctors.push(new Corrector(this.scene, this.own(next), this.loadCount));
    }
  }

  private start(loads: Load[], amplification: number): void {
    const { scene, request } = this;
    const { accuracy, mostBytes, first } = request;
    const close = closeSources(scene.system.patches, loads.flatMap(sourcePositions));
    const demand = { accuracy, amplification, mostBytes };
    const level =
      first && suits(first, demand, scene) && close.length === 0 && !scene.isTransposed
        ? { ...first, mostBytes }
        : this.own(firstLevel(scene, demand, close));
    if (!first && close.length === 0 && !scene.isTransposed) this.general = level;
    this.correctors.push(new Corrector(scene, level, this.loadCount));
  }

  private own(level: Level): Level {
    this.owned.push(level);
    return level;
  }

  private dropAbove(depth: number): void {
    this.marks.length = depth - 1;
    for (const { level } of this.correctors.splice(depth)) {
      this.owned.splice(this.owned.indexOf(level), 1);
      releaseLevel(level);
    }
  }

  /** From the level before. */
  private transferTo(depth: number): Transfer {
    const { level, fromFactored } = this.correctors[depth - 1];
    return depth === 1 ? fromFactored : transferBetween(this.correctors[depth - 2].level, level);
  }

  /** The nodes that are new on a level, where they are so few that their rows cost less than a product. */
  private fewNewRows(depth: number, loadCount: number): Uint32Array | undefined {
    if (depth === 1) return undefined;
    const { parents, system, tightenings } = this.correctors[depth - 1].level;
    if (tightenings > this.correctors[depth - 2].level.tightenings) return undefined;
    const [marks, { patchOf }] = [this.marks[depth - 2], system.map];
    const rows = patchOf.map((_, node) => node).filter((node) => marks[parents[patchOf[node]]]);
    const most = Math.min(MOST_NEW_ROWS, MOST_NEW_SHARE * system.unknowns);
    return rows.length * loadCount <= most ? rows : undefined;
  }
}
