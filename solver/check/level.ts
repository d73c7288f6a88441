// A level is a finer discretization of the factored equation. It is only ever multiplied by.
import { addon, type ComplexArray, type Product } from '../../native/addon.js';
import { addMultiple, norm, polar } from '../../common/complex.js';
import { haveSameCondition } from '../equation/coefficients.js';
import { checkingPlans } from '../equation/quadrature-plan.js';
import {
  domainsOf,
  frontOf,
  isHypersingular,
  onSurface,
  releaseSystem,
  withOperator,
  withParity,
  type System,
} from '../equation/system.js';
import { paritiesOf, solveVectors, type Solver } from '../field/solve.js';
import { interpolate, interpolationWeights } from '../../geometry/curved-triangle.js';
import { formulationOf } from '../physics/formulations.js';
import { sharedArray } from '../shared-arrays.js';
import type { Draft } from '../surface/draft.js';
import { FINEST_ORDER } from '../surface/patches.js';
import { patchesOf } from '../surface/pieces.js';
import { singularSides } from '../surface/singular-sides.js';
import type { Corner } from '../surface/subdivide.js';
import type { Vector } from '../../geometry/vector.js';
import {
  draftsOf,
  finer,
  gradedToward,
  refinePieces,
  wholePieces,
  type Refinement,
} from './pieces.js';
import { releaseFactors } from '../factor/factors.js';
import { FACTOR_BYTES_PER_UNKNOWN, factorLevel, type LevelFactors } from './level-factors.js';
import { chosenPatches, copyCount, leadersOf } from '../layout/copies.js';

/**
 * Shares of the accuracy for the smooth rule at the near radius, and for the compression. They are
 * set by `npm run bench -- trial`: the first is large because that rule's errors mostly cancel.
 */
const SMOOTH_RULE_SHARE = 0.03;
const COMPRESSION_SHARE = 1e-3;
/** For the products that solve for a correction, which is wanted to a few per cent. */
const ROUGH_TOLERANCE = 2e-3;
/** Those shares allow for this amplification, and shrink beyond it and from level to level. */
const PLAIN_AMPLIFICATION = 30;
const MILD_AMPLIFICATION = 10;
const INVERSE_ITERATIONS = 2;
const LEVEL_TIGHTENING = 0.3;
/** After a miss by less than this many accuracies, the near entries stay as strict, and most of them serve again. */
const [MILD_MISS, MOST_MILD_LEVELS] = [8, 3];
/** Single precision serves down to this compression. Pivoted Cholesky serves down to the second. */
const FINEST_IN_SINGLE = 3e-8;
const FINEST_QUICK_COMPRESSION = 2.1e-7;
/** What rounding in single precision does to the answer on a plain body, at most. */
const SINGLE_BIAS = 1e-5;
/** The bytes besides the near entries: nodes, skeletons, the patches' own blocks and a Krylov basis. */
const BYTES_PER_UNKNOWN = 2500;

/** What a level is made for. */
export interface Demand {
  accuracy: number;
  /** See `amplificationOf`. */
  amplification: number;
  /** For all the levels together. */
  mostBytes: number;
}

export interface Level extends Refinement, Demand {
  /** 1 for the first that is finer than the factors. */
  depth: number;
  /** How often its near entries were made stricter than the first level's. */
  tightenings: number;
  /** Three flags per factored patch: see `singularSides`. */
  singular: Uint8Array;
  system: System;
  /** The handle of each parity's product, or 0 until one is needed. */
  products: Uint32Array;
  /** With wall losses: see level-factors.ts. */
  factors?: LevelFactors;
  /** The tolerance of its fast sums, and of those for a small correction. */
  tolerance: number;
  roughTolerance: number;
  isSingle: boolean;
  /** With those of the levels before it. */
  bytes: number;
}

/**
 * How much these solutions magnify an error of the matrix: adding ε to its diagonal changes σ by
 * ε A⁻¹σ. That is 2 to 10 on a smooth body, and a million in a resonator. The result is the excess
 * over a plain body, as a power of ten, so that like questions can share a level. `damped` gives
 * what is left of a change once the loads' terminations have answered it.
 */
export function amplificationOf(
  solver: Solver,
  densities: ComplexArray[],
  gain = 1,
  damped?: (change: ComplexArray) => ComplexArray,
): number {
  // One sum stands for them all, since the most amplified part outgrows the rest.
  const sum = new Float64Array(densities[0].length);
  densities.forEach((density, index) =>
    addMultiple(sum, polar(1 / (norm(density) || 1), index * index), density),
  );
  const excessOf = (change: ComplexArray): number => {
    const growth = (gain * norm(change)) / (norm(sum) || 1);
    return 10 ** Math.max(Math.ceil(Math.log10(growth / PLAIN_AMPLIFICATION)), 0);
  };
  const change = solveVectors(solver, sum);
  const excess = excessOf(change);
  // GMRES meets the undamped resonance all the same, and must know that there is one.
  return damped && excess > 1
    ? Math.min(Math.max(excessOf(damped(change)), MILD_AMPLIFICATION), excess)
    : excess;
}

/** Whether any load at all could be amplified, by inverse iteration for the norm of A⁻¹. */
export function mayAmplify(solver: Solver): boolean {
  let vector: ComplexArray = new Float64Array(2 * solver.system.unknowns).map(
    (_, at) => 1 + Math.cos(at * at),
  );
  for (let step = 0; step < INVERSE_ITERATIONS; step++) vector = solveVectors(solver, vector);
  return amplificationOf(solver, [vector]) > 1;
}

/**
 * Every patch gets finer, and those under `sources` much finer. This level is made however little
 * memory there is, since without it nothing would be checked.
 */
export function firstLevel(solver: Solver, demand: Demand, sources: Vector[] = []): Level {
  const { patches, arrangement } = solver.system;
  const singular = singularLeaders(solver.system);
  // The leaders lie on the positive side of each mirror.
  const folded = sources.map(
    (source) =>
      source.map((value, axis) =>
        arrangement.mirrors.includes(axis) ? Math.abs(value) : value,
      ) as Vector,
  );
  const { degree, points } = patches.geometry;
  const pointOf = ({ triangle }: Draft, { u, v }: Corner): Vector =>
    interpolate(points, triangle, interpolationWeights(degree, u, v)).point;
  const lowest = lowestOrder(demand, degree);
  const refinement = refinePieces(wholePieces(patches), solver.system, (draft) =>
    gradedToward(draft, folded, pointOf).flatMap((each) =>
      finer(each, singular, FINEST_ORDER, lowest),
    ),
  );
  return withProduct(
    solver,
    formulateLevel(solver, {
      ...demand,
      ...refinement,
      singular,
      depth: 1,
      tightenings: 0,
      bytes: 0,
    }),
  );
}

/** Only the very level that would be made does, so that an answer does not depend on what came before. */
export function suits(first: Level, { accuracy, amplification }: Demand, solver: Solver): boolean {
  const isFactored = paritiesOf(solver).every(
    (parity) => !first.factors || parity in first.factors,
  );
  return first.accuracy === accuracy && first.amplification === amplification && isFactored;
}

function singularLeaders(system: System): Uint8Array {
  const { patches, arrangement } = system;
  const leaders = [...new Set(leadersOf(patches.regions, arrangement))];
  const differ = (first: number, second: number): boolean => {
    const [own, other] = [leaders[first], leaders[second]];
    return !haveSameCondition(frontOf(system, own).coefficients, own, other);
  };
  const flags = singularSides(chosenPatches(patches, leaders), arrangement, differ);
  const singular = sharedArray(Uint8Array, 3 * patches.orders.length);
  leaders.forEach((patch, at) => singular.set(flags.subarray(3 * at, 3 * at + 3), 3 * patch));
  return singular;
}

/** The marked pieces get finer, after a relative `error`. Where the memory would not do, gives the bytes that would, and nothing where no finer level can be made. */
export function nextLevel(
  solver: Solver,
  last: Level,
  amplification: number,
  isMarked: Uint8Array,
  error: number,
): Level | number | undefined {
  const { patches } = solver.system;
  const demand = { ...last, amplification: Math.max(amplification, last.amplification) };
  const lowest = lowestOrder(demand, patches.geometry.degree);
  const refinement = refinePieces(last.pieces, solver.system, (draft, index) => {
    if (isMarked[index]) return finer(draft, last.singular, FINEST_ORDER, lowest);
    // An error of the smooth rule shows at its targets, not at the patch that made it.
    const isSuspect = demand.amplification > 1 && draft.order < FINEST_ORDER;
    return [isSuspect ? { ...draft, order: Math.max(draft.order + 1, lowest) } : draft];
  });
  const isMild =
    demand.amplification === 1 &&
    error < MILD_MISS * last.accuracy &&
    last.depth < MOST_MILD_LEVELS;
  const level = formulateLevel(solver, {
    ...demand,
    ...refinement,
    depth: last.depth + 1,
    tightenings: last.tightenings + Number(!isMild),
  });
  if (level.bytes > level.mostBytes) {
    releaseSystem(level.system);
    return level.bytes;
  }
  try {
    return withProduct(solver, level, last);
  } catch (error) {
    // The coarser levels found no contact, so this one's strips are too thin to integrate over.
    if (error instanceof Error && error.name === 'InputError') return undefined;
    throw error;
  }
}

export function releaseLevel({ products, system, factors = {} }: Level): void {
  Object.values(factors).forEach(releaseFactors);
  for (const product of products) if (product) addon().release(product as Product);
  releaseSystem(system);
}

/** A low order's smooth rule needs a vast near radius, and on a curved patch none is enough. */
function lowestOrder({ amplification }: Demand, degree: number): number {
  if (amplification === 1) return 2;
  return degree === 1 ? 3 : amplification < 1000 ? 4 : 5;
}

function formulateLevel(
  solver: Solver,
  draft: Omit<Level, 'system' | 'products' | 'tolerance' | 'roughTolerance' | 'isSingle'>,
): Omit<Level, 'products'> {
  const { system: coarse, signalShare, tolerance: ofFactors } = solver;
  const { pieces, accuracy, amplification, depth, tightenings } = draft;
  const patches = patchesOf(
    draftsOf(pieces, coarse.patches),
    coarse.patches.geometry,
    coarse.patches.regions,
  );
  // A small body, a resonator and tight factors each call for more digits than the accuracy has.
  const sensitivity = Math.max(1 / signalShare, amplification / 10, accuracy / (100 * ofFactors));
  const aim = accuracy * LEVEL_TIGHTENING ** (depth - 1);
  const system = onSurface(patches, coarse.arrangement, (nodes) => {
    const { arrangement, domains: fillings } = coarse;
    const coefficients = formulationOf(coarse).finerCoefficients(
      { fillings, arrangement, patches, nodes },
      fillings.map((domain) => domain.coefficients),
      pieces.owners,
    );
    const domains = domainsOf(fillings, coefficients, patches, arrangement);
    const errorAfter = (steps: number): number =>
      (SMOOTH_RULE_SHARE * accuracy * LEVEL_TIGHTENING ** steps) / sensitivity ** 0.25;
    // The rules within the near radius tighten half as fast. On a plain body they wait for a whole
    // step, so that their entries serve again in between.
    const innerSteps = amplification === 1 ? tightenings >> 1 : tightenings / 2;
    const plans = checkingPlans(
      errorAfter(tightenings),
      (3 * errorAfter(innerSteps)) / sensitivity ** 0.5,
      isHypersingular(coarse),
      amplification > MILD_AMPLIFICATION,
    );
    return { ...coarse, patches, domains, plans };
  });
  const wanted = (COMPRESSION_SHARE * aim) / sensitivity;
  const isSingle = wanted >= FINEST_IN_SINGLE && SINGLE_BIAS * amplification <= 0.1 * aim;
  const tolerance = Math.max(wanted, wanted >= FINEST_IN_SINGLE ? FINEST_QUICK_COMPRESSION : 1e-13);
  const bytes =
    paritiesOf(solver).length *
      withParity(system, 0, (equation) =>
        withOperator(equation, (operator) => addon().productBytes(operator, isSingle)),
      ) +
    (BYTES_PER_UNKNOWN + (system.viscous ? FACTOR_BYTES_PER_UNKNOWN : 0)) * system.unknowns;
  const roughTolerance = Math.max(ROUGH_TOLERANCE / sensitivity, tolerance);
  return { ...draft, system, tolerance, roughTolerance, isSingle, bytes: draft.bytes + bytes };
}

function withProduct(solver: Solver, draft: Omit<Level, 'products'>, earlier?: Level): Level {
  const level = {
    ...draft,
    products: sharedArray(Uint32Array, copyCount(draft.system.arrangement)),
  };
  try {
    productOf(solver, level, 0, earlier?.products[0] as Product | undefined);
    if (!level.system.viscous) return level;
    return { ...level, factors: factorLevel(solver, level.system, level.amplification) };
  } catch (error) {
    releaseLevel(level);
    throw error;
  }
}

/** Made when it is first needed. Two jobs may share a level, so the first to finish it wins. */
export function productOf(
  solver: Solver,
  { system, isSingle, bytes, mostBytes, products }: Level,
  parity: number,
  earlier?: Product,
): Product {
  if (Atomics.load(products, parity) === 0) {
    const room =
      bytes <= mostBytes
        ? Infinity
        : (mostBytes - BYTES_PER_UNKNOWN * system.unknowns) / paritiesOf(solver).length;
    const made = withParity(system, parity, (equation) =>
      withOperator(equation, (operator) =>
        addon().createProduct(operator, solver.team, isSingle, room, earlier),
      ),
    );
    if (Atomics.compareExchange(products, parity, 0, made) !== 0) addon().release(made);
  }
  return products[parity] as Product;
}
