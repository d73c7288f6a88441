// Checks the values that were asked for on ever finer levels, until they settle.
import type { ComplexArray } from '../../native/addon.js';
import { complexArray, difference, joined, norm, split } from '../../common/complex.js';
import type { Load } from '../field/load.js';
import { drivingsOf, type Scene, type Solution } from '../field/solution.js';
import { solveTransposedVectors, solveVectors } from '../field/solve.js';
import { sum } from '../../geometry/measure.js';
import { Corrector, type Corrected } from './correction.js';
import { amplificationOf, firstLevel, nextLevel, releaseLevel, type Level } from './level.js';
import { contributions, markLargest } from './marking.js';
import { closeSources, leadersOfPieces, markedAlike } from './pieces.js';
import { polished } from './polish.js';
import { placeIn, Transfer } from './transfer.js';
import { errorsAfter, moduli, overallError, type Observation } from './value-errors.js';
import { sourcePositions } from '../field/incident.js';

const MOST_LEVELS = 6;
/** The share of the accuracy that may be left in patches that are not refined. */
const SPARED_SHARE = 0.25;
/** A level serves again where it leaves out no more than this many times that share. */
const MOST_SPARED_AGAIN = 2;
/** GMRES may leave this share of a correction undone. With more than the second, it has failed. */
const MOST_LEFT = 0.07;
const FAILED = 0.2;
/** It may leave this much for each of many waves. That takes one step, without which an edge is missed. */
const MOST_LEFT_OF_MANY = 0.7;
/** No error is stated under this share of the accuracy, which the fast sums alone may cost. */
export const NOISE_SHARE = 0.01;

export interface CheckRequest {
  /** The relative error to aim at. */
  accuracy: number;
  /** False to leave the factors' own values, and only measure their error. */
  isCorrected: boolean;
  mostBytes: number;
  /** Made earlier, and still the caller's. */
  first?: Level;
  /** The depth of the level at work and its unknowns, for another thread to show. */
  status: Uint32Array;
}

/** A solution, and the patches that it lies on. */
export interface Solved {
  scene: Scene;
  solution: Solution;
  /** The density at the factored patches' nodes. */
  atFactoredNodes: () => ComplexArray;
}

/** What was asked of each load. */
export interface Observer<Result extends Observation> {
  observe: (solved: Solved, index: number) => Result;
  /** The g on the factored patches with Σ g σ = Σ weight × value. Without one, all are refined. */
  functional?: (weights: ComplexArray, index: number) => ComplexArray | undefined;
  /** Replaces the scales, where the values of different loads are judged together. */
  commonScales?(results: Result[], indices: number[]): Float64Array[];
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

/** The factors' own solutions. Loose factors get one step of iterative refinement. */
export function solveFactored(scene: Scene, loads: Load[]): Solved[] {
  const drivings = drivingsOf(scene, loads);
  const rightHandSides = joined(drivings.map(({ rightHandSide }) => rightHandSide));
  const own = solveVectors(scene, rightHandSides);
  const densities = scene.isLoose ? polished(scene, rightHandSides, own) : own;
  return split(densities, drivings.length).map((density, index) => ({
    scene,
    solution: { density, flux: drivings[index].flux, passing: drivings[index].passing },
    atFactoredNodes: () => density,
  }));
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

  /** The factors' own solutions, and rough ones on the first level, whose scene is `finer`. */
  improve(loads: Load[]): { own: Solution[]; better: Solution[]; finer: Scene } {
    const own = solveFactored(this.scene, loads).map(({ solution }) => solution);
    const densities = own.map(({ density }) => density);
    if (this.correctors.length === 0) this.start(loads, amplificationOf(this.scene, densities));
    const [corrector] = this.correctors;
    this.request.status.set([1, corrector.level.system.unknowns]);
    const guesses = corrector.fromFactored.prolong(joined(densities));
    return {
      own,
      better: corrector.correct(loads, guesses, () => MOST_LEFT_OF_MANY),
      finer: corrector.scene,
    };
  }

  settle<Result extends Observation>(loads: Load[], observer: Observer<Result>): Settled<Result> {
    const { accuracy, isCorrected, status } = this.request;
    let solved = solveFactored(this.scene, loads);
    const densities = solved.map(({ solution }) => solution.density);
    if (this.correctors.length === 0) this.start(loads, amplificationOf(this.scene, densities));
    let results = solved.map(observer.observe);
    let errors: Float64Array[] = results.map(({ scales }) => new Float64Array(scales.length));
    // Each piece's share of the error that is left.
    let shares: Float64Array | undefined;
    for (let depth = 1, lastError = 0; ; depth++) {
      const corrector = this.correctors[depth - 1];
      const { level } = corrector;
      status.set([depth, level.system.unknowns]);
      const guesses = this.transferTo(depth).prolong(
        joined(solved.map(({ solution }) => solution.density)),
      );
      const corrected = corrector.correct(loads, guesses, () => MOST_LEFT);
      solved = corrected.map((solution) => ({
        scene: corrector.scene,
        solution,
        atFactoredNodes: () => corrector.fromFactored.sample(solution.density),
      }));
      const before = results;
      results = solved.map(observer.observe);
      const scales =
        observer.commonScales?.(results, [...loads.keys()]) ??
        results.map((result) => result.scales);
      const changes = results.map(({ values }, index) => difference(values, before[index].values));
      const unsettled = Math.max(...corrected.map((each) => each.unsettled));
      const kept = this.keptShares(depth, shares);
      const keptShare = sum(kept);
      errors = changes.map((change, index) =>
        errorsAfter(moduli(change), scales[index], NOISE_SHARE * accuracy).map((fresh, at) => {
          const old = errors[index][at];
          // Refinement aims at the values that missed, so the others may keep all their error.
          const wasAimedAt = keptShare === 0 || old > accuracy * scales[index][at];
          const own = fresh * (1 + unsettled + Math.max(unsettled - MOST_LEFT, 0) / FAILED);
          return wasAimedAt ? own + keptShare * old : Math.max(own, old);
        }),
      );
      if (!isCorrected) {
        const whole = changes.map((change, index) =>
          moduli(change).map((size, at) => Math.hypot(size, errors[index][at])),
        );
        return { results: before, errors: whole, scales };
      }
      const error = overallError(joined(errors), joined(scales), results[0].weights);
      const settled = { results, errors, scales };
      if (error <= accuracy || depth === MOST_LEVELS || unsettled > FAILED) return settled;

      const misses = changes.map((change, index) =>
        missWeights(change, errors[index], scales[index], accuracy),
      );
      shares = this.errorShares(
        corrector,
        observer,
        misses,
        corrected,
        kept,
        Math.min((keptShare * lastError) / error, 1),
      );
      lastError = error;
      const spared = shares ? Math.min((SPARED_SHARE * accuracy) / error, 0.1) : 0;
      const earlier = this.marks.at(depth - 1);
      // A level that was made for other loads may leave out the patches that matter to these.
      if (!earlier || unmarkedShare(earlier, shares) > MOST_SPARED_AGAIN * spared) {
        const marks = markedAlike(
          markLargest(shares ?? new Float64Array(level.parents.length), spared),
          leadersOfPieces(level.pieces, this.scene.system),
        ).map((mark, piece) => mark | (earlier?.[piece] ?? 0));
        this.dropAbove(depth);
        status.set([depth + 1, 0]);
        // The factors may be tuned off a resonance that the finer solution is on.
        const gain = Math.max(
          ...corrected.map(({ density }, index) => norm(density) / norm(densities[index])),
          1,
        );
        const amplification =
          gain > 2 ? amplificationOf(this.scene, densities, gain) : level.amplification;
        const next = nextLevel(this.scene, level, amplification, marks, error);
        if (typeof next === 'number') return { ...settled, lackingBytes: next };
        this.marks.push(marks);
        this.correctors.push(new Corrector(this.scene, this.own(next), this.loadCount));
      }
    }
  }

  private start(loads: Load[], amplification: number): void {
    const { scene, request } = this;
    const { accuracy, mostBytes, first } = request;
    const close = closeSources(scene.system.patches, loads.flatMap(sourcePositions));
    // Only the very level that would be made, so that an answer does not depend on what came before.
    const isSame = first?.accuracy === accuracy && first.amplification === amplification;
    const level =
      isSame && close.length === 0 && !scene.isTransposed
        ? { ...first, mostBytes }
        : this.own(firstLevel(scene, { accuracy, amplification, mostBytes }, close));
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
    if (depth === 1) return fromFactored;
    const last = this.correctors[depth - 2].level;
    const corners = new Float64Array(level.pieces.corners.length);
    for (let at = 0; at < corners.length; at += 2) {
      const parent = level.parents[Math.floor(at / 6)];
      const [u, v] = level.pieces.corners.subarray(at, at + 2);
      corners.set(placeIn(last.pieces.corners.subarray(6 * parent, 6 * parent + 6), [u, v]), at);
    }
    return new Transfer(last.system, level.system, level.parents, corners);
  }

  /** For each piece of a level: its share of the earlier error if it was not refined, and else 0. */
  private keptShares(depth: number, shares?: Float64Array): Float64Array {
    const { parents } = this.correctors[depth - 1].level;
    if (depth === 1) return new Float64Array(parents.length);
    const marks = this.marks[depth - 2];
    return Float64Array.from(parents, (parent) => {
      return marks[parent] ? 0 : (shares?.[parent] ?? 1 / marks.length);
    });
  }

  /** Where the error lies now, in shares of 1. `keptWeight` of it is in the unrefined pieces. */
  private errorShares(
    { level, fromFactored }: Corrector,
    { functional }: Pick<Observer<Observation>, 'functional'>,
    misses: ComplexArray[],
    corrected: Corrected[],
    kept: Float64Array,
    keptWeight: number,
  ): Float64Array | undefined {
    const functionals = misses.flatMap((weights, index) => functional?.(weights, index) ?? []);
    if (functionals.length < misses.length) return undefined;
    const duals = fromFactored.prolong(solveTransposedVectors(this.scene, joined(functionals)));
    const fresh = contributions(
      level.pieces.orders,
      split(duals, misses.length),
      corrected.map(({ residual }) => residual),
    );
    const [freshSum, keptSum] = [sum(fresh), sum(kept)];
    if (freshSum === 0) return undefined;
    return fresh.map(
      (part, piece) =>
        ((1 - keptWeight) * part) / freshSum + (keptWeight * kept[piece]) / (keptSum || 1),
    );
  }
}

/** Without shares, every piece counts alike. */
function unmarkedShare(marks: Uint8Array, shares?: Float64Array): number {
  return sum(
    Float64Array.from(marks, (mark, piece) => (mark ? 0 : (shares?.[piece] ?? 1 / marks.length))),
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
