// Checks the values of a body with a structure. Each level raises the order of every patch of the
// fluid, and of every element of the structure, so the change holds the errors of both.
import { difference, joined } from '../../common/complex.js';
import { sourcePositions } from '../field/incident.js';
import type { Load } from '../field/load.js';
import type { Scene, Solution } from '../field/solution.js';
import { solveVectors, summingTolerance } from '../field/solve.js';
import { sum } from '../../geometry/measure.js';
import { factorWalls, raisedParts, releaseWalls, type Walls } from '../structure/walls.js';
import { Corrector, type Solved } from './correction.js';
import { Coupling, type Coupled } from './coupling.js';
import { observeAll, type Observer } from './kept-part.js';
import { amplificationOf, firstLevel, nextLevel, releaseLevel, type Level } from './level.js';
import { closeSources } from './pieces.js';
import { NOISE_SHARE, transferBetween, type CheckRequest, type Settled } from './refinement.js';
import { errorsAfter, moduli, overallError, type Observation } from './value-errors.js';
import { partBytes } from '../structure/costs.js';

const MOST_LEVELS = 4;
/** The coupled residual, as a share of the accuracy of a plain body. */
const RESIDUAL_SHARE = 0.01;
/** A further level is mostly needed near a resonance, which magnifies the residual too. */
const RESIDUAL_TIGHTENING = 0.1;
/** The solids' factors on each level are this much tighter than on the last. */
const TIGHTENING = 0.4;
/** Of the check's memory. */
const KRYLOV_SHARE = 0.15;
const UNCHECKED_BYTES = 1e9;

interface Rung {
  corrector: Corrector;
  walls: Walls;
  coupling: Coupling;
}

export class ElasticRefinement {
  private readonly rungs: Rung[] = [];
  private readonly base: Coupling;

  constructor(
    private readonly scene: Scene,
    private readonly walls: Walls,
    private readonly request?: CheckRequest,
  ) {
    const rigid = {
      precondition: (residuals: Float64Array): Float64Array => solveVectors(scene, residuals),
    };
    this.base = new Coupling(scene, walls, rigid, summingTolerance(scene), this.krylovBytes);
  }

  private get krylovBytes(): number {
    return this.request ? KRYLOV_SHARE * this.request.mostBytes : UNCHECKED_BYTES;
  }

  release(): void {
    this.base.release();
    for (const { corrector, walls, coupling } of this.rungs) {
      coupling.release();
      releaseWalls(walls);
      releaseLevel(corrector.level);
    }
  }

  /** The factors' own solutions. */
  solve(loads: Load[]): Solved[] {
    const { scene } = this;
    return this.base
      .solve(loads, 3 * scene.tolerance)
      .map((solution) => ({ scene, solution, atFactoredNodes: () => solution.density }));
  }

  settle<Result extends Observation>(loads: Load[], observer: Observer<Result>): Settled<Result> {
    if (!this.request) throw new Error('Nothing was asked of the check.');
    const { accuracy, mostError, isCorrected, status } = this.request;
    let solved = this.solve(loads);
    let results = observeAll(observer, solved);
    if (this.rungs.length === 0) this.start(loads, solved, this.request);
    for (let depth = 1; ; depth++) {
      const { corrector, coupling } = this.rungs[depth - 1];
      status.set([depth, corrector.level.system.unknowns]);
      const transfer =
        depth === 1
          ? corrector.fromFactored
          : transferBetween(this.rungs[depth - 2].corrector.level, corrector.level);
      const guesses = solved.map(({ solution: { density, yielded } }): Solution => ({
        density: transfer.prolong(density),
        yielded: yielded && transfer.prolong(yielded),
      }));
      const coupled: Coupled[] = coupling.solve(
        loads,
        RESIDUAL_SHARE * RESIDUAL_TIGHTENING ** (depth - 1) * accuracy * this.scene.signalShare,
        guesses,
      );
      solved = coupled.map((solution) => corrector.solved(solution));
      const before = results;
      results = observeAll(observer, solved);
      const scales =
        observer.commonScales?.(results, [...loads.keys()]) ??
        results.map((result) => result.scales);
      const changes = results.map(({ values }, at) =>
        moduli(difference(values, before[at].values)),
      );
      // A residual that GCR left counts as an error of its own size.
      const errors = changes.map((change, at) =>
        errorsAfter(change, scales[at], NOISE_SHARE * accuracy * Math.max(coupled[at].excess, 1)),
      );
      if (!isCorrected) {
        const whole = changes.map((change, index) =>
          change.map((size, at) => Math.hypot(size, errors[index][at])),
        );
        return { results: before, errors: whole, scales };
      }
      const error = overallError(joined(errors), joined(scales), results[0].weights);
      const settled = { results, errors, scales };
      if (error <= mostError || depth === MOST_LEVELS) return settled;
      if (depth < this.rungs.length) continue;
      status.set([depth + 1, 0]);
      const { level } = corrector;
      const parts = raisedParts(this.walls, depth + 1);
      if (!parts) return settled;
      const bytes = level.bytes + sum(parts.map(partBytes));
      const isMarked = new Uint8Array(level.pieces.orders.length).fill(1);
      const next = nextLevel(this.scene, { ...level, bytes }, level.amplification, isMarked, error);
      if (typeof next !== 'object') return { ...settled, lackingBytes: next };
      this.climb(next);
    }
  }

  private start(loads: Load[], solved: Solved[], { accuracy, mostBytes }: CheckRequest): void {
    const { scene } = this;
    const close = closeSources(scene.system.patches, loads.flatMap(sourcePositions));
    const amplification = amplificationOf(
      scene,
      solved.map(({ solution }) => solution.density),
    );
    this.climb(firstLevel(scene, { accuracy, amplification, mostBytes }, close));
  }

  /** Takes the level over. */
  private climb(level: Level): void {
    try {
      const corrector = new Corrector(this.scene, level, 1);
      const tolerance = this.scene.tolerance * TIGHTENING ** level.depth;
      const parts =
        raisedParts(this.walls, level.depth) ?? this.walls.walls.map(({ part }) => part);
      const walls = factorWalls({ ...corrector.scene, tolerance }, parts);
      const rigid = {
        precondition: corrector.precondition.bind(corrector),
        multiply: (vectors: Float64Array, uses: number): Float64Array =>
          corrector.multiply(vectors, level.tolerance, uses),
      };
      const coupling = new Coupling(
        corrector.scene,
        walls,
        rigid,
        level.tolerance,
        this.krylovBytes,
      );
      this.rungs.push({ corrector, walls, coupling });
    } catch (error) {
      releaseLevel(level);
      throw error;
    }
  }
}
