// From a rehearsal to bytes and seconds.
import { sum } from '../../geometry/measure.js';
import { boxCost, rootCost } from './box-model.js';
import type { Constants } from './constants.js';
import type { Rehearsal } from './rehearsal.js';

/** A share of the matrices: what one box needs at hand when the rest lies on disk. */
const LEAST_RESIDENT_SHARE = 0.25;
/** The check keeps its vectors, and passes over its whole matrix at each product. */
const LEAST_CHECK_SHARE = 0.5;
const LEAST_RESIDENT_BYTES = 100e6;
const ROOT_PANEL_COLUMNS = 384;
const START_SECONDS = 0.1;
/** Two cores are about 1.8 times as fast as one: `npm run bench -- scaling`. */
const THREAD_POWER = 0.85;

export interface Workload {
  unknowns: number;
  /** Σ (nodes · near radius)² over the patches, which the corrected entries grow with. */
  corrections: number;
  /** On the patches of the check, which are one order higher. */
  checkUnknowns: number;
  /** The cost of all the levels of the check, over that of the first. */
  levels: number;
  /** Of the given mesh, which stays in memory. */
  triangles: number;
  /** The body and its images in every mirror and plane. */
  images: number;
  isSingle: boolean;
  /** Each level of the check is then factored too. */
  hasWallLosses?: boolean;
  /** 1 at the usual tolerance, and 1 more for each further digit, which the check must match. */
  strictness: number;
  threads: number;
}

export interface Costs {
  factorBytes: number;
  /** With all of the workspace in memory, and with as much as can be on disk. */
  workspaceBytes: number;
  leastBytes: number;
  /** The seconds of the quadrature, the elimination and the check, on the reference processor. */
  seconds: number[];
}

export function costsOf(work: Workload, rehearsal: Rehearsal, fit: Constants): Costs {
  const { unknowns, corrections, checkUnknowns, triangles, images, isSingle, strictness, threads } =
    work;
  const { boxes, root, updates, front, farRows } = rehearsal;
  const entryBytes = isSingle ? 8 : 16;
  const ofRoot = rootCost(root, fit);
  const costs = [...boxes.map((box) => boxCost(box, fit)), ofRoot];
  const fixedBytes = fit.processBytes + fit.unknownBytes * unknowns + fit.triangleBytes * triangles;
  // Updates are freed as fast as they are made, but small ones leave gaps.
  const updateBytes = entryBytes * Math.max(updates, fit.deferredShare * ofRoot.entries);
  const threadBytes =
    fit.frontShare * entryBytes * Math.max(front, ROOT_PANEL_COLUMNS * root) +
    fit.farRowBytes * farRows;
  const eliminationBytes =
    fit.correctionEntries * entryBytes * corrections +
    fit.updateShare * updateBytes +
    fit.gapBytes * Math.sqrt(updateBytes) +
    threads * threadBytes;
  const checkBytes =
    (fit.checkUnknownBytes * checkUnknowns + fit.checkCorrectionBytes * corrections) *
    strictness ** fit.checkBytesPower *
    images ** fit.imageBytesPower;
  // The check follows the elimination, and reuses most of its memory.
  const matrixBytes = Math.sqrt(Math.hypot(eliminationBytes ** 2, (work.levels * checkBytes) ** 2));
  const levelShare = work.hasWallLosses ? (work.levels * checkUnknowns) / unknowns : 0;
  const factorBytes = entryBytes * sum(costs.map(({ entries }) => entries));
  const serialSeconds = [
    fit.unknownSeconds * unknowns + fit.correctionSeconds * corrections,
    (1 + levelShare) *
      (isSingle ? 1 : fit.doubleSlowing) *
      sum(costs.map(({ seconds }) => seconds)),
    work.levels *
      (fit.checkUnknownSeconds * checkUnknowns + fit.checkCorrectionSeconds * corrections) *
      strictness ** fit.checkSecondsPower *
      images ** fit.imageSecondsPower,
  ];
  return {
    factorBytes,
    workspaceBytes:
      fixedBytes + matrixBytes + levelShare * (factorBytes + eliminationBytes / work.levels),
    leastBytes:
      fixedBytes +
      Math.max(
        LEAST_RESIDENT_SHARE * eliminationBytes,
        LEAST_CHECK_SHARE * checkBytes,
        Math.min(eliminationBytes, LEAST_RESIDENT_BYTES),
      ),
    seconds: serialSeconds.map((seconds) => START_SECONDS + seconds / threads ** THREAD_POWER),
  };
}
