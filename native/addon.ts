import { createRequire } from 'node:module';
import { distributedFile } from './distributed-file.js';
import { isMainThread } from 'node:worker_threads';

declare const kind: unique symbol;

/** Names an object that the addon owns. Any thread may use it, until one releases it. */
export type Handle<Kind extends string = string> = number & { readonly [kind]: Kind };

/** The threads of one job, with its cancellation flag. */
export type Team = Handle<'team'>;
export type Surface = Handle<'surface'>;
/** Its rows and columns are scaled by √weight, and so are its densities and right-hand sides. */
export type Equation = Handle<'equation'>;
/** An operator's matrix, which can multiply vectors without being formed or factored. */
export type Product = Handle<'product'>;
/** A matrix as the factorization and the check see it: see native/src/operator/operator.hpp. */
export type OperatorHandle = Handle<'operator'>;
/** The part of the matrix that is still to be factored. */
export type Workspace = Handle<'workspace'>;
/** One box on its way out. */
export type Front = Handle<'front'>;
/** The factors that eliminating one box leaves. */
export type Step = Handle<'step'>;
/** Right-hand sides, which a solve turns into densities. */
export type Vectors = Handle<'vectors'>;

/** See native/src/core/krylov.hpp. */
export type KrylovSpace = Handle<'krylov'>;
/** Factored finite elements: see native/src/structure/shell.hpp. */
export type Shell = Handle<'shell'>;

/** Real and imaginary parts in turn. */
export type ComplexArray = Float64Array;

/** A = L U has one factor of L per step in the order of elimination, and of U in the reverse. */
export const SWEEPS = {
  solveLower: 0,
  solveUpper: 1,
  applyUpper: 2,
  applyLower: 3,
  solveUpperTransposed: 4,
  solveLowerTransposed: 5,
} as const;
export type Sweep = (typeof SWEEPS)[keyof typeof SWEEPS];

export interface SurfaceNodes {
  points: Float64Array;
  normals: Float64Array;
  weights: Float64Array;
}

/** How patches of one order are integrated. */
export interface QuadraturePlan {
  /** Targets within this many patch radii of the centre get corrected entries. */
  nearRadius: number;
  /** A piece of a patch is integrated whole once the target is this many of its radii away. */
  separation: number;
  /** Gauss points along each side of a piece. */
  piecePoints: number;
  /** Gauss points along a ray from a patch's own node. */
  radialPoints: number;
  /** Rays per unit of the sinh map along an edge. */
  angularDensity: number;
}

/** One fluid's share of an equation. */
export interface DomainKernel {
  wavenumber: { re: number; im: number };
  /** a, b, c, d and the jump term, per patch. */
  coefficients: ComplexArray;
  /** Per patch: +1 where the normal points into the fluid, −1 out of it, and 0 away from it. */
  sides: Float64Array;
  /** Axis, offset and sign of each plane in which the kernel has an image. */
  mirrors: Float64Array;
}

/** Real entries between some pairs of patches, which are added to those of the kernels. */
export interface LocalBlocks {
  /** The patch of each block's rows, and that of its columns. */
  rows: Uint32Array;
  columns: Uint32Array;
  /** Block after block, and column after column. */
  values: Float64Array;
}

export interface ProxySphere {
  centre: Float64Array;
  radius: number;
  /** Unit vectors to its points. */
  directions: Float64Array;
}

export interface Addon {
  /** Limits BLAS to one thread a call, and checks that two threads may call it at once. */
  initialise(): void;
  /** `kernels` lists the instruction sets that this processor runs, the fastest first. */
  describeMachine(): { blas: string; kernels: string[] };
  /** One cgemm of this size, for the caller to time. */
  multiplySquares(size: number): void;
  selectKernels(name: string): void;
  release(handle: Handle): void;
  /** Returns idle pages to the system. */
  trimMemory(): void;
  /** Takes more pages from the system now, if they will soon be needed. */
  reserveMemory(): void;
  /** Matrices past this many bytes are backed by files in the folder. */
  limitMemory(bytes: number, folder: string): void;
  /** Takes those matrices out of memory until they are next touched. */
  evictMemory(): void;
  /** The bytes of every matrix in the process. */
  bytesInUse(): number;

  createTeam(): Team;
  /** Makes every operation of the team throw an `AbortError` soon. */
  cancel(team: Team): void;
  /** Shares the work of a loop that another thread of the team is in, if one turns up in time. */
  assist(team: Team, microseconds: number): void;
  /** Seconds in the loops that this thread has offered since the last call: see `LoopTimes`. */
  takeLoopTimes(): { wall: number; work: number; span: number };
  /** The fraction done of the team's quadrature. */
  progress(team: Team): number;

  /** Rules and geometry nodes are u, v, weight per point; `nodeRules[p − 1]` is order p. For `faces`, see `UnknownMap`. */
  createSurface(
    controlPoints: Float64Array,
    geometryNodes: Float64Array,
    orders: Uint8Array,
    faces: Uint32Array,
    nodeRules: Float64Array[],
  ): Surface;
  surfaceNodes(surface: Surface): SurfaceNodes;
  /** `plans[p − 1]` is order p. Plane waves and far fields are those of the first domain. */
  createEquation(
    surface: Surface,
    domains: DomainKernel[],
    plans: QuadraturePlan[],
    blocks: LocalBlocks[],
  ): Equation;
  /** (c S + d D) density at points off the surface, however close. The equation has one domain. */
  evaluateField(
    equation: Equation,
    team: Team,
    points: Float64Array,
    density: ComplexArray,
    tolerance: number,
  ): ComplexArray;
  /** √weight × (c + d ∂/∂n) of the field of point sources, projected on the patches near them. */
  sumRows(
    equation: Equation,
    team: Team,
    points: Float64Array,
    strengths: ComplexArray,
  ): ComplexArray;
  /** Every entry that is not the plain kernel, for a peer solver. */
  correctedEntries(
    equation: Equation,
    team: Team,
  ): { rows: Uint32Array; columns: Uint32Array; values: ComplexArray };

  /** Rows of the true matrix times vectors that lie one after another. A tolerance of 0 is exact. */
  evaluateRows(
    operator: OperatorHandle,
    team: Team,
    rows: Uint32Array,
    vectors: ComplexArray,
    tolerance: number,
  ): ComplexArray;
  /** About what a product needs to keep all its near entries. */
  productBytes(operator: OperatorHandle, single: boolean): number;
  /** Runs the quadrature. Near entries past `mostBytes` are integrated again for each product. `earlier` lends those that a refinement left unchanged. */
  createProduct(
    operator: OperatorHandle,
    team: Team,
    single: boolean,
    mostBytes: number,
    earlier?: Product,
  ): Product;
  /** The matrix times vectors that lie one after another. For the last two, see `Compression` in operator.hpp. */
  multiply(
    product: Product,
    team: Team,
    vectors: ComplexArray,
    tolerance: number,
    uses: number,
  ): ComplexArray;
  /** The same, but right only in these rows, which are summed directly. */
  multiplyInRows(
    product: Product,
    team: Team,
    vectors: ComplexArray,
    rows: Uint32Array,
  ): ComplexArray;
  /** The inverse of the matrix's block diagonal, with a block per patch, times those vectors. */
  solveOwnBlocks(product: Product, team: Team, vectors: ComplexArray): ComplexArray;

  /** A rough operator computes its plain entries in single precision. */
  createOperator(equation: Equation, isRough: boolean): OperatorHandle;
  /** Any matrix, by columns, with x, y, z of each unknown. It takes no proxy sphere. */
  createDenseOperator(positions: Float64Array, entries: ComplexArray): OperatorHandle;
  operatorPositions(operator: OperatorHandle): Float64Array;

  /** `solid` has the numbers of a `Solid` in navier_operator.hpp. It can only be factored. */
  createNavierOperator(
    surface: Surface,
    plans: QuadraturePlan[],
    solid: Float64Array,
  ): OperatorHandle;
  /** Its right-hand side for a traction over μ on one patch, with x, y, z at each node. */
  tractionLoad(operator: OperatorHandle, patch: number, traction: ComplexArray): ComplexArray;
  /** The last two have the numbers of a `ShellMaterial` for each element, and of each `Station`. */
  createShell(
    surface: Surface,
    team: Team,
    nodes: Float64Array,
    numbers: Uint32Array,
    materials: Float64Array,
    stations: Float64Array,
  ): Shell;
  /** The motion at each station, for forces at them. Any number of loads may lie one after another. */
  moveShell(
    shell: Shell,
    team: Team,
    forces: ComplexArray,
    pointForces: Float64Array,
  ): ComplexArray;

  createKrylovSpace(): KrylovSpace;
  /** Lessens residuals of this size in place, and gives the changes of their solutions. */
  projectResiduals(
    space: KrylovSpace,
    team: Team,
    residuals: ComplexArray,
    size: number,
  ): ComplexArray;
  /** Overwrites both arrays, and gives the orthonormal products that were new. */
  extendSpace(
    space: KrylovSpace,
    team: Team,
    directions: ComplexArray,
    products: ComplexArray,
    size: number,
  ): ComplexArray;

  /** Computes the corrected entries. `single` keeps updates and factors in single precision. */
  createWorkspace(
    operator: OperatorHandle,
    team: Team,
    cellOfUnknown: Uint32Array,
    cellCount: number,
    single: boolean,
  ): Workspace;
  /** Starts a level: each cell moves into `parentOf[cell]`, which may be itself. */
  regroup(workspace: Workspace, parentOf: Uint32Array): void;
  /** Each Schur update now waits until its blocks are needed. The cells must go whole, and in turn. */
  deferUpdates(workspace: Workspace): void;
  /** The unknowns still active in each cell. */
  cellSizes(workspace: Workspace): Uint32Array;

  /** `shell` lists the other cells that reach into the sphere. Without one, all far rows are used. */
  openFront(
    workspace: Workspace,
    team: Team,
    box: number,
    near: Uint32Array,
    shell: Uint32Array,
    proxy?: ProxySphere,
  ): Front;
  /** The interpolative decomposition of the box's far rows and columns. */
  decompose(front: Front, threshold: number): { skeleton: Uint32Array; redundant: Uint32Array };
  /** Decouples the redundant unknowns from the far field, and thins their couplings to the neighbours. */
  sparsify(front: Front, threshold: number): void;
  /** Block LU and the Schur update. */
  eliminate(front: Front): Step;

  /** In bytes. */
  stepLength(step: Step): number;
  copyStep(step: Step, into: Uint8Array): void;
  /** Checks every size and index, and throws an `InputError` that says what is wrong. */
  parseStep(bytes: Uint8Array, unknowns: number): Step;
  /** The log-determinant of the step's pivot block. */
  logDeterminant(step: Step): ComplexArray;

  /** Inverts a square matrix in place, and returns ln det of it as it was. */
  invert(entries: ComplexArray, size: number): ComplexArray;
  /** The unit vector that a matrix shortens most. Its columns lie in turn, and are overwritten. */
  leastSingularVector(entries: ComplexArray, rows: number): ComplexArray;

  /** The right-hand sides of unit plane waves that come from `directions`. */
  planeWaves(equation: Equation, directions: Float64Array, single: boolean): Vectors;
  /** `values` has `count` vectors, one after another, as `readVectors` returns them. */
  createVectors(values: ComplexArray, count: number, single?: boolean): Vectors;
  readVectors(vectors: Vectors): ComplexArray;
  sweep(step: Step, team: Team, kind: Sweep, vectors: Vectors): void;
  /** The far field of each density in its own direction. */
  pairedFarField(equation: Equation, directions: Float64Array, densities: Vectors): ComplexArray;
  /** The far field of each density in every direction, density by density. */
  fullFarField(
    equation: Equation,
    team: Team,
    directions: Float64Array,
    densities: Vectors,
  ): ComplexArray;
}

let loaded: Addon | undefined;

/** Loads the addon on first use, so that commands which need no LAPACK run without it. */
export function addon(): Addon {
  if (!loaded) {
    const library = load(process.env.ECHOLU_ADDON ?? distributedFile('echolu.node'));
    library.initialise();
    if (process.env.ECHOLU_KERNELS) library.selectKernels(process.env.ECHOLU_KERNELS);
    if (isMainThread) warnOfSlowKernels(library.describeMachine());
    loaded = library;
  }
  return loaded;
}

/** OpenBLAS's kernels for processors without AVX2. */
const OLD_KERNELS =
  /Katmai|Prescott|Core2|Penryn|Dunnington|Nehalem|Atom|Opteron|Barcelona|Sandybridge/i;

function warnOfSlowKernels({ blas, kernels }: ReturnType<Addon['describeMachine']>): void {
  if (OLD_KERNELS.test(blas) && kernels.includes('avx2'))
    process.emitWarning(
      `${blas} leaves this processor's vector units unused, so jobs take several times longer. Set OPENBLAS_CORETYPE=Haswell, or install a newer OpenBLAS.`,
    );
}

function load(path: string): Addon {
  // OpenBLAS reads this once, as it loads. The pool owns the cores, so its threads would only idle.
  const hostsThreads = process.env.OPENBLAS_NUM_THREADS;
  process.env.OPENBLAS_NUM_THREADS = '1';
  try {
    return createRequire(import.meta.url)(path) as Addon;
  } catch (cause) {
    const [reason] = (cause as Error).message.split('\n');
    throw new Error(
      `The solver did not load (${reason}). Is OpenBLAS installed? "npm rebuild echolu" builds it for this machine.`,
      { cause },
    );
  } finally {
    if (hostsThreads === undefined) delete process.env.OPENBLAS_NUM_THREADS;
    else process.env.OPENBLAS_NUM_THREADS = hostsThreads;
  }
}

/** Runs `use`, and then releases the object. */
export function borrowing<Kind extends Handle, Result>(
  handle: Kind,
  use: (handle: Kind) => Result,
): Result {
  try {
    return use(handle);
  } finally {
    addon().release(handle);
  }
}
