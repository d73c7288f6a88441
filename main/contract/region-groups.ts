// The name of a group that materials split into regions stands for all of them.
import type { Body } from '../../geometry/mesh.js';
import type { Settings } from '../../solver/settings.js';

export function byRegion<Entry extends object>({ report }: Body, entries: Entry[]): Entry[] {
  return entries.flatMap((entry) => {
    const group = report.groups?.find(({ name }) => 'region' in entry && name === entry.region);
    return group ? group.regions.map((region) => ({ ...entry, region })) : [entry];
  });
}

export function withRegions<Given extends Pick<Settings, 'regionBoundaries' | 'localRefinements'>>(
  body: Body,
  settings: Given,
): Given {
  if (!body.report.groups) return settings;
  const { regionBoundaries, localRefinements } = settings;
  return {
    ...settings,
    regionBoundaries: regionBoundaries && byRegion(body, regionBoundaries),
    localRefinements: localRefinements && byRegion(body, localRefinements),
  };
}
