// Which EchoLU computed a stored result.
import * as z from 'zod';
import manifest from '../../package.json' with { type: 'json' };

/**
 * Raise it with any change that corrects a stored value or its stated error, or that alters what a
 * frame holds. Frequencies and factors of another revision are never resumed.
 */
const NUMERICS_REVISION = 2;

export const THIS_RELEASE = { release: manifest.version, revision: NUMERICS_REVISION };

/** Formats 1 and 2 name no maker, and both were written by 0.1.0. */
export const UNMARKED_RELEASE = { release: '0.1.0', revision: 0 };

export const madeBySchema = z
  .object({ release: z.string().max(100), revision: z.int().nonnegative() })
  .default(UNMARKED_RELEASE);
export type MadeBy = z.infer<typeof madeBySchema>;

export function hasPresentNumerics({ revision }: MadeBy): boolean {
  return revision === NUMERICS_REVISION;
}

export function madeByText({ release, revision }: MadeBy): string {
  return `EchoLU ${release}, numerics revision ${revision}`;
}

/** A description, with its maker where that had other numerics. */
export function marked(description: string, madeBy: MadeBy): string {
  return hasPresentNumerics(madeBy) ? description : `${description} · ${madeByText(madeBy)}`;
}
