// Rough costs of a structure, from the spheres of test/solver/structure/elastic.test.ts.
import { sum } from '../../geometry/measure.js';
import { unknownCount } from '../surface/patches.js';
import type { Part } from './structure.js';

/** For each unknown. A shell's are for each doubling of their number too. */
const BYTES = { solid: 45_000, shell: 500 };
const SECONDS = { solid: 3e-4, shell: 8e-6 };
/** The factors, and those of the check's first level. */
const WITH_CHECK = 2.6;

function sizeOf({ kind, patches: { orders } }: Exclude<Part, { kind: 'modes' }>): number {
  if (kind === 'solid') return 4 * unknownCount(orders);
  const unknowns = 3 * orders.length * orders[0] ** 2;
  return unknowns * Math.log2(unknowns);
}

/** Its factors, with the workspace that makes them. */
export function partBytes(part: Part): number {
  return part.kind === 'modes' ? 0 : BYTES[part.kind] * sizeOf(part);
}

export function structureCosts(parts: Part[]): { bytes: number; seconds: number } {
  const seconds = parts.map((part) =>
    part.kind === 'modes' ? 0 : SECONDS[part.kind] * sizeOf(part),
  );
  return { bytes: WITH_CHECK * sum(parts.map(partBytes)), seconds: WITH_CHECK * sum(seconds) };
}
