// The union of the kinds. A boundary is tagged with the name of its kind, and only `partsOf` reads the tag.
import * as z from 'zod';
import type { BoundaryKind } from './kind.js';
import * as kinds from './kinds.js';
import type { Shell, Solid } from './elastic.js';

type Name = keyof typeof kinds;
export type Boundary = z.output<(typeof kinds)[Name]['schema']>;
export type NamedKind = BoundaryKind<Boundary> & { name: string };

const rankOf = ({ isLossless, holdsFluid, isSheet, isElastic }: NamedKind): number =>
  isElastic ? 4 : holdsFluid ? 3 : isSheet ? 2 : isLossless ? 0 : 1;

/** Plain walls come first, then other walls and sheets, then fluids, and structures last. */
export const boundaryKinds = Object.entries<BoundaryKind<Boundary>>(kinds)
  .map(([name, kind]): NamedKind => ({ ...kind, name }))
  .sort((a, b) => rankOf(a) - rankOf(b) || a.noun.localeCompare(b.noun, 'en'));

const byName = new Map(boundaryKinds.map((kind) => [kind.name, kind]));

function kindsNamedIn(written: unknown): NamedKind[] {
  const names = typeof written === 'string' ? [written] : Object.keys(written ?? {});
  return names.flatMap((name) => byName.get(name) ?? []);
}

export interface BoundaryParts {
  kind: NamedKind;
  value: unknown;
  /** The value, where it is a table. They rise in frequency. */
  rows?: { frequency: number }[];
}

export function partsOf(boundary: Boundary): BoundaryParts {
  const [kind] = kindsNamedIn(boundary);
  const value = (boundary as Record<string, unknown>)[kind.name];
  return { kind, value, rows: Array.isArray(value) ? value : undefined };
}

/** The same kind, with the same options. */
export function withValue(boundary: Boundary, value: unknown): Boundary {
  return { ...(boundary as object), [partsOf(boundary).kind.name]: value } as Boundary;
}

const oneKindSchema = z.union(
  boundaryKinds.map(({ schema }) => schema),
  {
    error: ({ input }) =>
      (typeof input === 'object'
        ? kindsNamedIn(input).at(0)?.schema.safeParse(input).error?.issues[0].message
        : undefined) ??
      `The boundary must be one of ${boundaryKinds.map(({ name }) => name).join(', ')}.`,
  },
);

/** A union alone would take one of two kinds, and drop the other. */
export const boundarySchema = z.preprocess((written, context) => {
  const second = kindsNamedIn(written).at(1);
  if (second)
    context.addIssue({
      code: 'custom',
      path: [second.name],
      message: 'A boundary has only one kind.',
    });
  return written;
}, oneKindSchema);

export function solidOf(boundary?: Boundary): Solid | undefined {
  return typeof boundary === 'object' && 'solid' in boundary ? boundary.solid : undefined;
}

export function shellOf(boundary?: Boundary): Shell | undefined {
  return typeof boundary === 'object' && 'shell' in boundary ? boundary.shell : undefined;
}

export function isElastic(boundary: Boundary): boolean {
  return !!partsOf(boundary).kind.isElastic;
}
