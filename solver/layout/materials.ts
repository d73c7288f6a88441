// What the user said of a body's regions and spaces, whatever the frequency.
import type { Body, BodyReport } from '../../geometry/mesh.js';
import { allBoundaries } from '../equation/conditions.js';
import type { Boundary, Settings } from '../settings.js';
import { seamsOf } from '../../geometry/region-groups.js';

export type LayoutSettings = Pick<
  Settings,
  'boundary' | 'regionBoundaries' | 'fills' | 'wallLosses' | 'planes' | 'baffle' | 'interior'
> &
  Partial<Pick<Settings, 'medium'>>;

export interface Materials extends Pick<BodyReport, 'layers' | 'parts'> {
  names: string[];
  /** See `allBoundaries`. */
  boundaries: Boundary[];
  /** Whether it was given a condition of its own. */
  isMeant: (region: number) => boolean;
}

export function materialsOf({ mesh, report }: Body, settings: LayoutSettings): Materials {
  const names = mesh.regionNames;
  const meant = new Set(settings.regionBoundaries?.map(({ region }) => region));
  for (const seam of seamsOf(report)) meant.delete(seam);
  return {
    names,
    boundaries: allBoundaries(settings, names),
    isMeant: (region) => meant.has(names[region]),
    layers: report.layers,
    parts: report.parts,
  };
}
