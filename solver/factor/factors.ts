import {
  addon,
  borrowing,
  SWEEPS,
  type Step,
  type Sweep,
  type Team,
  type Vectors,
} from '../../native/addon.js';
import { complexAt, type Complex } from '../../common/complex.js';
import { sharedArray, sharedCopy } from '../shared-arrays.js';
import {
  alignOffset,
  damagedProject,
  readSection,
  writeSection,
  type SectionEntry,
} from '../storage/sections.js';

/** The steps of a factorization in the order of elimination, as every thread sees them. */
export interface Factors {
  unknowns: number;
  /** In bytes; 0 for a step that holds nothing. */
  lengths: Float64Array;
  /** The addon's handle of each step, or else its offset in `file`. */
  places: Float64Array;
  file?: {
    descriptor: number;
    checksums: Uint32Array;
    end: BigInt64Array;
    /** Where this job wrote the steps: 1 for each that has passed its checksum, which it need not do again. */
    verified?: Uint8Array;
  };
}

/** The free end of a project file that is being written. */
export interface FileTail {
  descriptor: number;
  end: number;
}

/** Empty steps, which will be kept in memory or else written to `tail`. */
export function createFactors(unknowns: number, steps: number, tail?: FileTail): Factors {
  return {
    unknowns,
    lengths: sharedArray(Float64Array, steps),
    places: sharedArray(Float64Array, steps),
    file: tail && {
      descriptor: tail.descriptor,
      checksums: sharedArray(Uint32Array, steps),
      verified: sharedArray(Uint8Array, steps),
      end: sharedArray(BigInt64Array, 1).fill(BigInt(tail.end)),
    },
  };
}

export function factorsInFile(
  unknowns: number,
  descriptor: number,
  entries: SectionEntry[],
): Factors {
  const column = (key: 'length' | 'offset' | 'checksum'): number[] =>
    entries.map((entry) => entry[key]);
  const empty = entries.find(({ length }) => length === 0);
  if (empty) throw damagedProject(`section "${empty.name}" is empty`);
  return {
    unknowns,
    lengths: sharedCopy(Float64Array, column('length')),
    places: sharedCopy(Float64Array, column('offset')),
    file: {
      descriptor,
      checksums: sharedCopy(Uint32Array, column('checksum')),
      end: new BigInt64Array(1),
    },
  };
}

export function releaseFactors(factors: Factors): void {
  if (factors.file) return;
  for (const index of filledSteps(factors)) addon().release(factors.places[index] as Step);
}

export function filledSteps({ lengths }: Factors): number[] {
  return [...lengths.keys()].filter((index) => lengths[index] > 0);
}

/** Takes over the step. Threads may store different steps at once. */
export function storeStep(factors: Factors, index: number, step: Step): void {
  if (factors.file) {
    borrowing(step, () => writeStep(factors, index, step));
  } else {
    factors.places[index] = step;
    factors.lengths[index] = addon().stepLength(step);
  }
}

/** From a file, to memory or to another file; or from memory to a file. */
export function copySteps(from: Factors, to: Factors, indices: number[]): void {
  for (const index of indices) {
    if (from.file) storeStep(to, index, readStep(from, index));
    else writeStep(to, index, from.places[index] as Step);
  }
}

export function stepSectionName(index: number): string {
  return `step/${index}`;
}

/** The sections of factors in a file, numbered without the empty steps. */
export function stepEntries(factors: Factors): SectionEntry[] {
  return filledSteps(factors).map((index, number) => ({
    ...entryOf(factors, index),
    name: stepSectionName(number),
  }));
}

export function fileEnd(factors: Factors): number {
  return Number(fileOf(factors).end[0]);
}

/** vectors = A⁻¹ vectors */
export function solveFactors(factors: Factors, team: Team, vectors: Vectors): void {
  sweepTwice(factors, team, vectors, SWEEPS.solveLower, SWEEPS.solveUpper);
}

/** vectors = A⁻ᵀ vectors */
export function solveTransposed(factors: Factors, team: Team, vectors: Vectors): void {
  sweepTwice(factors, team, vectors, SWEEPS.solveUpperTransposed, SWEEPS.solveLowerTransposed);
}

/** vectors = A vectors */
export function applyFactors(factors: Factors, team: Team, vectors: Vectors): void {
  sweepTwice(factors, team, vectors, SWEEPS.applyUpper, SWEEPS.applyLower);
}

/** The imaginary part is in (−π, π]. */
export function logDeterminant(factors: Factors): Complex {
  let [modulus, argument] = [0, 0];
  for (const index of filledSteps(factors)) {
    const { re, im } = withStep(factors, index, (step) =>
      complexAt(addon().logDeterminant(step), 0),
    );
    modulus += re;
    argument += im;
  }
  return { re: modulus, im: Math.atan2(Math.sin(argument), Math.cos(argument)) };
}

function sweepTwice(
  factors: Factors,
  team: Team,
  vectors: Vectors,
  forward: Sweep,
  backward: Sweep,
): void {
  const order = filledSteps(factors);
  for (const kind of [forward, backward]) {
    for (const index of order)
      withStep(factors, index, (step) => addon().sweep(step, team, kind, vectors));
    order.reverse();
  }
}

function withStep<Result>(factors: Factors, index: number, use: (step: Step) => Result): Result {
  return factors.file
    ? borrowing(readStep(factors, index), use)
    : use(factors.places[index] as Step);
}

function writeStep(factors: Factors, index: number, step: Step): void {
  const { descriptor, checksums, end } = fileOf(factors);
  const bytes = threadBuffer(addon().stepLength(step));
  addon().copyStep(step, bytes);
  const offset = Number(Atomics.add(end, 0, BigInt(alignOffset(bytes.length))));
  checksums[index] = writeSection(descriptor, stepSectionName(index), offset, bytes).checksum;
  factors.places[index] = offset;
  factors.lengths[index] = bytes.length;
}

function readStep(factors: Factors, index: number): Step {
  const entry = entryOf(factors, index);
  const { descriptor, verified } = fileOf(factors);
  const bytes = readSection(descriptor, entry, threadBuffer(entry.length), verified?.[index] === 1);
  if (verified) verified[index] = 1;
  try {
    return addon().parseStep(bytes, factors.unknowns);
  } catch (error) {
    if (!(error instanceof Error) || error.name !== 'InputError') throw error;
    throw damagedProject(`section "${entry.name}" ${error.message}`);
  }
}

function entryOf(factors: Factors, index: number): SectionEntry {
  const checksum = fileOf(factors).checksums[index];
  return {
    name: stepSectionName(index),
    offset: factors.places[index],
    length: factors.lengths[index],
    checksum,
  };
}

function fileOf({ file }: Factors): NonNullable<Factors['file']> {
  if (!file) throw new Error('These factors are not in a file.');
  return file;
}

let buffer = new Uint8Array();

/** Kept between calls: a new buffer for each step would pile up ahead of the garbage collector. */
function threadBuffer(length: number): Uint8Array {
  if (buffer.length < length)
    buffer = new Uint8Array(Math.max(length, Math.min(2 * buffer.length, 2 ** 30)));
  return buffer.subarray(0, length);
}
