// Where a body or one of its parts is put, as values and as typed text.
import * as z from 'zod';
import { between } from '../../common/schemas.js';
import { AXES } from '../../geometry/planes/half-space.js';
import { wholeBetween } from '../../solver/settings.js';
import { unitSchema } from './units.js';

export { AXES };
export { turned, type Placement, type Turn } from '../../geometry/parts/placement.js';

export const MOST_PARTS = 101;

const coordinate = between(-1e9, 1e9, 'A move must be a finite length.');
const shiftSchema = z.tuple([coordinate, coordinate, coordinate]);

export const turnSchema = z.object({ axis: z.enum(AXES), degrees: z.number() });
export const copiesSchema = z.object({
  count: wholeBetween(1, 10_000, 'number of copies'),
  step: shiftSchema.refine((step) => step.some(Boolean), {
    error: 'The copies would all lie in one place. Give the step from each to the next.',
  }),
});

export const placementSchema = z.object({
  rotate: z.array(turnSchema).max(100).optional(),
  move: shiftSchema.optional(),
  copies: copiesSchema.optional(),
});

export const partOptionsSchema = placementSchema.extend({
  name: z.string().min(1).max(200).optional(),
  unit: unitSchema.optional(),
});
export type PartOptions = z.infer<typeof partOptionsSchema>;

export const partSchema = partOptionsSchema.extend({
  source: z.string().describe('A mesh file, or a shape: text'),
});
export type Part = z.infer<typeof partSchema>;

interface Sources {
  source: string;
  others?: string[];
  /** For the source, and then for each of the others. */
  placements?: PartOptions[];
}

/** Written parts follow the source and the others. */
export function withParts<Body extends Partial<Sources>>({
  parts,
  ...given
}: Body & { parts?: Part[] }): Body & Sources {
  const body = given as Body;
  if (!parts?.length) return { ...body, source: body.source ?? '' };
  const plain = [...(body.source === undefined ? [] : [body.source]), ...(body.others ?? [])];
  const [source, ...others] = [...plain, ...parts.map((part) => part.source)];
  return {
    ...body,
    source,
    others: others.length > 0 ? others : undefined,
    placements: [...plain.map(() => ({})), ...parts.map((part) => partOptionsSchema.parse(part))],
  };
}

/** The reverse, for a study file. */
export function asParts({ placements, ...body }: Sources): object {
  if (!placements) return body;
  const parts = [body.source, ...(body.others ?? [])].map((source, at) => ({
    source,
    ...placements.at(at),
  }));
  return { ...body, source: undefined, others: undefined, parts };
}
