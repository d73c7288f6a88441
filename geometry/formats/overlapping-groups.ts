// A file may put a face in several groups, while a triangle has one region. So the faces that share
// all their groups make a region, and each group's name stands for the regions that it covers.
import { DEFAULT_REGION, keepTriangles, unusedName, withRegionNames } from '../edit-mesh.js';
import { firstUnorderedOccurrences } from '../first-occurrences.js';
import { regionAreas } from '../measure.js';
import { pointAt } from '../vector.js';
import type { FileMesh } from './format.js';

/** No name holds it. */
const SEPARATOR = '\0';

/** What a reader calls the region of faces in all these groups. A name may be such a label itself. */
export function groupsLabel(...names: (string | undefined)[]): string {
  return names.filter(Boolean).join(SEPARATOR);
}

export function groupsIn(label: string): string[] {
  return [...new Set(label.split(SEPARATOR))];
}

/** Each region is named after the smallest of its groups. */
export function withGroups(given: FileMesh): FileMesh {
  const labelled = withoutRepeats(given);
  const isPlain = labelled.regionNames.every((label) => !label.includes(SEPARATOR));
  if (isPlain && new Set(labelled.regionNames).size === labelled.regionNames.length)
    return labelled;
  const mesh = keepTriangles(labelled);
  const areas = regionAreas(mesh);
  const lists = mesh.regionNames.map(groupsIn);
  const sizes = new Map<string, number>();
  lists.forEach((names, region) => {
    for (const name of names) sizes.set(name, (sizes.get(name) ?? 0) + areas[region]);
  });
  // Among groups of the same faces, the file's first gives the name.
  const ranks = new Map(
    [...sizes].sort(([, a], [, b]) => a - b).map(([name], rank) => [name, rank]),
  );
  const keys = lists.map((names) =>
    groupsLabel(...names.sort((a, b) => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0))),
  );
  const names = namesOfOverlaps([...new Set(keys)], [...sizes.keys()]);
  const members = new Map<string, string[]>([...sizes.keys()].map((name) => [name, []]));
  for (const [key, region] of names)
    for (const name of groupsIn(key)) members.get(name)?.push(region);
  const regionNames = keys.map((key) => names.get(key) ?? key);
  const groups = [
    ...[...members].map(([name, regions]) => ({ name, regions })),
    ...(given.groups ?? []).map(({ name, regions }) => ({
      name,
      regions: [...new Set(regions.flatMap((region) => members.get(region) ?? []))],
    })),
  ];
  return {
    ...given,
    ...withRegionNames(mesh, regionNames),
    materials: given.materials?.map((stated) => ({
      ...stated,
      region: regionNames[mesh.regionNames.indexOf(stated.region)] ?? stated.region,
    })),
    groups: groups.filter(({ name, regions }) => regions.length > 1 || regions[0] !== name),
  };
}

/** Of the parts of one smallest group, that in the fewest others keeps its name. The rest are `small.other`. */
function namesOfOverlaps(keys: string[], groupNames: string[]): Map<string, string> {
  const [names, keepers] = [new Map<string, string>(), new Map<string, string[]>()];
  const taken = [...groupNames];
  for (const groups of keys.map(groupsIn).sort((a, b) => a.length - b.length)) {
    const [smallest] = groups;
    const keeper = keepers.get(smallest);
    const other = keeper && groups.find((group) => !keeper.includes(group));
    const name = other ? unusedName(`${smallest}.${other}`, taken) : smallest;
    if (other) taken.push(name);
    else keepers.set(smallest, groups);
    names.set(groupsLabel(...groups), name);
  }
  return names;
}

/**
 * A format with one label for each face lists the face again for each further group. A copy that
 * faces the other way is the side of another body, and stays.
 */
function withoutRepeats(mesh: FileMesh): FileMesh {
  if (mesh.regionNames.length < 2 || mesh.solidOfFace) return mesh;
  const first = firstUnorderedOccurrences(mesh.triangles, 3);
  const turn = (face: number): number => {
    const [a, b, c] = pointAt(mesh.triangles, face);
    return Math.sign((b - a) * (c - b) * (a - c));
  };
  const isRepeat = (face: number): boolean =>
    mesh.regions[face] !== mesh.regions[first[face]] && turn(face) === turn(first[face]);
  if (!first.some((_, face) => isRepeat(face))) return mesh;
  const [regions, regionNames] = [mesh.regions.slice(), [...mesh.regionNames]];
  const numbers = new Map<string, number>();
  first.forEach((leader, face) => {
    if (!isRepeat(face)) return;
    const both = [regions[leader], regions[face]].map((region) => regionNames[region]);
    const label = groupsLabel(...both.filter((name) => name !== DEFAULT_REGION));
    regions[leader] = numbers.get(label) ?? regionNames.push(label) - 1;
    numbers.set(label, regions[leader]);
  });
  return {
    ...mesh,
    ...keepTriangles({ ...mesh, regions, regionNames }, (face) => !isRepeat(face)),
  };
}
