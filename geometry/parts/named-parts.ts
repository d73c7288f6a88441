// One list of region names for the several parts of a body.
import { groupBy } from '../../common/group-by.js';
import { DEFAULT_REGION, unusedName } from '../edit-mesh.js';
import { faceLabel } from '../formats/cad-faces.js';
import type { FileMesh } from '../formats/format.js';
import type { BodyReport, Mesh, StatedMaterial } from '../mesh.js';

export interface NamedParts extends Omit<FileMesh, keyof Mesh>, Pick<BodyReport, 'parts'> {
  /** They all have the same region names. */
  meshes: Mesh[];
}

/**
 * Each region and group is named after its part, and CAD faces are numbered on from part to part.
 * A part's name stands for all its regions, and a region's own name for that region of every part.
 */
export function namedParts(stems: string[], files: FileMesh[]): NamedParts {
  const [regionNames, taken]: string[][] = [[], []];
  const solidOfFace = new Map<string, string>();
  const groups: NonNullable<BodyReport['groups']> = [];
  const aliases: typeof groups = [];
  const parts: typeof groups = [];
  const materials: StatedMaterial[] = [];
  const meshes = files.map((file, at): Mesh => {
    const used = [...new Set(file.regions)].map((region) => file.regionNames[region]);
    const own = new Set(file.solidOfFace?.values() ?? used);
    const [stem, names] = [
      unusedName(
        stems[at],
        parts.map(({ name }) => name),
      ),
      new Map<string, string>(),
    ];
    const renamed = (name: string): string => {
      const whole =
        names.get(name) ??
        unusedName(own.size === 1 && own.has(name) ? stem : `${stem}.${name}`, taken);
      if (!names.has(name)) taken.push(whole);
      names.set(name, whole);
      return whole;
    };
    const labels = new Map<string, string>();
    for (const [face, solid] of file.solidOfFace ?? []) {
      const label = faceLabel(solidOfFace.size + 1);
      labels.set(face, label);
      solidOfFace.set(label, renamed(solid));
    }
    const first = regionNames.length;
    for (const name of file.regionNames) regionNames.push(labels.get(name) ?? renamed(name));
    for (const { name, regions } of file.groups ?? []) {
      groups.push({ name: renamed(name), regions: regions.map(renamed) });
      aliases.push({ name, regions: regions.map(renamed) });
    }
    for (const stated of file.materials ?? [])
      materials.push({ ...stated, region: renamed(stated.region) });
    for (const name of [...own].filter((each) => each !== DEFAULT_REGION))
      for (const alias of [name, `${stem}.${name}`])
        aliases.push({ name: alias, regions: [renamed(name)] });
    parts.push({ name: stem, regions: [...own].map(renamed) });
    const { vertices, triangles, regions, curved } = file;
    return {
      vertices,
      triangles,
      regions: regions.map((region) => first + region),
      regionNames,
      curved,
    };
  });
  const free = [...parts, ...aliases].filter(({ name }) => !taken.includes(name));
  for (const [name, same] of groupBy(free, (alias) => alias.name))
    groups.push({ name, regions: [...new Set(same.flatMap(({ regions }) => regions))] });
  return {
    meshes,
    parts,
    repairs: files.flatMap(({ repairs = [] }) => repairs),
    ...(solidOfFace.size > 0 && { solidOfFace }),
    ...(groups.length > 0 && { groups }),
    ...(materials.length > 0 && { materials }),
  };
}
