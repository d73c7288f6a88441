import * as z from 'zod';
import type { BoundaryKind } from './kind.js';

function plainWall<Name extends 'soft' | 'rigid'>(
  name: Name,
  label: string,
  synonyms: string[],
): BoundaryKind<Name> {
  return {
    schema: z.literal(name),
    label,
    noun: name,
    synonyms,
    fields: [],
    start: name,
    isLossless: true,
    conditionAt: () => ({ kind: name }),
    mayBeSpringy: () => false,
    describe: () => name,
  };
}

export const rigid = plainWall('rigid', 'Rigid (∂p/∂n = 0)', ['hard', 'sound-hard', 'neumann']);
export const soft = plainWall('soft', 'Soft (p = 0)', [
  'pressure-release',
  'sound-soft',
  'dirichlet',
]);
