import * as z from 'zod';
import type { NamedRegion } from '../../geometry/named-regions.js';

export type { NamedRegion };

const faceError = 'The number of a face is a whole number from 1.';
const name = z.string().trim().min(1, { error: 'A region needs a name.' });
const metres = z.number().min(-1e9).max(1e9);

export const MOST_NAMED_REGIONS = 1000;
export const faceNumberSchema = z.int({ error: faceError }).min(1, { error: faceError });

export const namedRegionSchema = z.union(
  [
    z.object({ name, face: faceNumberSchema }),
    z.object({ name, at: z.tuple([metres, metres, metres]) }),
  ],
  { error: 'A region has a name, and either the number of a face or a point to be at.' },
) satisfies z.ZodType<NamedRegion>;

export const namedRegionsSchema = z.array(namedRegionSchema).max(MOST_NAMED_REGIONS);

/** As `--region` takes it. */
export function namedRegionWords(region: NamedRegion): string {
  return `${region.name}=${'face' in region ? `face:${region.face}` : `at:${region.at.join()}`}`;
}
