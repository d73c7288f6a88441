import type { BodyReport } from './mesh.js';

type Groups = NonNullable<BodyReport['groups']>;

/** The regions that a name stands for: those of its group, or else itself. */
export function regionsNamed({ groups }: Pick<BodyReport, 'groups'>, name: string): string[] {
  return groups?.find((group) => group.name === name)?.regions ?? [name];
}

/** Without the regions that a change of shape has removed. */
export function groupsAmong(groups: Groups, regionNames: string[]): Groups {
  const present = new Set(regionNames);
  return groups
    .map(({ name, regions }) => ({ name, regions: regions.filter((each) => present.has(each)) }))
    .filter(({ regions }) => regions.length > 0);
}

/** Once `name` has taken faces from the regions `sources`. It is in each group that held them all. */
export function regrouped(groups: Groups, name: string, sources: string[]): Groups {
  return groups.map((group) =>
    group.name === name || sources.every((source) => group.regions.includes(source))
      ? { ...group, regions: [...new Set([...group.regions, name])] }
      : group,
  );
}

/** The regions that lie between two volumes of a file. */
export function seamsOf({ materials = [] }: Pick<BodyReport, 'materials'>): Set<string> {
  return new Set(materials.flatMap(({ region, material }) => (material === 'open' ? region : [])));
}
