// From the names that the user gives to the regions of the body. A group's name stands for all its regions.
import { InputError } from '../../common/input-error.js';
import { regionIndex } from '../../geometry/edit-mesh.js';
import type { Body } from '../../geometry/mesh.js';
import { regionsNamed, seamsOf } from '../../geometry/region-groups.js';
import type { Boundary, Settings } from '../../solver/settings.js';
import { driversOf, type Question } from './question.js';
import { statedBoundaries } from './stated-materials.js';

/** Without a condition for the whole body, a region has the one that its file states, or is rigid. */
export type GivenSettings<Whole extends Pick<Settings, 'boundary'> = Omit<Settings, 'frequency'>> =
  Omit<Whole, 'boundary'> & { boundary?: Boundary };

type RegionSettings = Pick<Settings, 'medium' | 'regionBoundaries' | 'localRefinements'> & {
  boundary?: Boundary;
};

function nameIn(entry: object): string | undefined {
  return 'region' in entry && typeof entry.region === 'string' ? entry.region : undefined;
}

/** A region that several names cover follows the one of least area, among these entries and their rivals. */
export function byRegion<Entry extends object>(
  { report }: Body,
  entries: Entry[],
  rivals: object[] = [],
): Entry[] {
  if (!report.groups) return entries;
  const areas = new Map(report.regions.map(({ name, area }) => [name, area]));
  const [sizes, least] = [new Map<string, number>(), new Map<string, number>()];
  for (const name of [...entries, ...rivals].flatMap((entry) => nameIn(entry) ?? [])) {
    const regions = regionsNamed(report, name);
    const size = regions.toSorted().reduce((sum, region) => sum + (areas.get(region) ?? 0), 0);
    sizes.set(name, size);
    for (const region of regions) least.set(region, Math.min(least.get(region) ?? size, size));
  }
  return entries.flatMap((entry) => {
    const name = nameIn(entry);
    if (name === undefined) return [entry];
    return regionsNamed(report, name)
      .filter((region) => least.get(region) === sizes.get(name))
      .map((region) => ({ ...entry, region }));
  });
}

/** The index of a port, which is one region. */
export function portIndex({ mesh, report }: Body, name: string): number {
  const regions = regionsNamed(report, name);
  if (regions.length > 1)
    throw new InputError(
      `${JSON.stringify(name)} cannot be a port, since it is split into the regions ${regions.map((region) => JSON.stringify(region)).join(', ')}. Name all its faces as one new region.`,
    );
  return regionIndex(mesh.regionNames, regions[0]);
}

export function withRegions<Given extends RegionSettings>(
  body: Body,
  settings: Given,
): Given & { boundary: Boundary } {
  const { boundary, regionBoundaries, localRefinements, medium } = settings;
  const seams = seamsOf(body.report);
  const own = regionBoundaries && byRegion(body, regionBoundaries);
  // A face between two volumes of a file is no part of the surface that the whole body's condition is for.
  const isOpen = ({ region }: { region: string }): boolean =>
    (boundary === undefined || seams.has(region)) && !own?.some((each) => each.region === region);
  for (const { region, material } of body.report.materials?.filter(isOpen) ?? [])
    if (typeof material === 'object' && 'lacks' in material)
      throw new InputError(
        `Give the region ${JSON.stringify(region)} a boundary condition: ${material.lacks}.`,
      );
  const stated = statedBoundaries(body, medium).filter(isOpen);
  return {
    ...settings,
    boundary: boundary ?? 'rigid',
    ...(own && { regionBoundaries: own }),
    ...(stated.length > 0 && { regionBoundaries: [...stated, ...(own ?? [])] }),
    ...(localRefinements && { localRefinements: byRegion(body, localRefinements) }),
  };
}

/** The whole numbers that a study uses as names of regions. On a CAD body they are its faces. */
export function facesUsed(
  { regionBoundaries = [], localRefinements = [] }: RegionSettings,
  questions: Question[],
): number[] {
  const names = [
    ...[...regionBoundaries, ...localRefinements].map(nameIn),
    ...questions.flatMap(({ excitation, result }) => [
      ...(excitation.kind === 'vibration'
        ? [
            ...excitation.velocities,
            ...(excitation.pistons ?? []),
            ...(excitation.pressures ?? []),
            excitation.field ?? {},
          ].map(nameIn)
        : []),
      ...driversOf({ excitation }).flatMap(({ regions }) => Object.keys(regions)),
      ...(result.kind === 'transmissionLoss' ? [result.inlet, result.outlet] : []),
    ]),
  ];
  return [...new Set(names)].filter((name = '') => /^[1-9]\d*$/.test(name)).map(Number);
}
