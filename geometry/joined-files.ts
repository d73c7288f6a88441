// One mesh from the several files of a body.
import { parse } from 'node:path';
import { bodyFromMesh } from './body.js';
import { unusedName } from './edit-mesh.js';
import { faceLabel, withCurvedFaces } from './formats/cad-faces.js';
import type { FileMesh } from './formats/format.js';
import { mergeMeshes } from './merge-meshes.js';
import type { BodyReport, Mesh, StatedMaterial } from './mesh.js';
import { mirrorBody } from './planes/mirror.js';

/** Each region and group is named after its file, and CAD faces are numbered on from file to file. */
export function joinedFiles(paths: string[], parts: FileMesh[]): FileMesh {
  const [regionNames, taken]: string[][] = [[], []];
  const solidOfFace = new Map<string, string>();
  const groups: NonNullable<BodyReport['groups']> = [];
  const materials: StatedMaterial[] = [];
  const meshes = parts.map((part, at): Mesh => {
    const mesh = wholeOf(paths[at], part);
    const own = new Set(part.solidOfFace?.values() ?? mesh.regionNames);
    const [stem, names] = [parse(paths[at]).name, new Map<string, string>()];
    const renamed = (name: string): string => {
      const whole =
        names.get(name) ??
        unusedName(own.size === 1 && own.has(name) ? stem : `${stem}.${name}`, taken);
      if (!names.has(name)) taken.push(whole);
      names.set(name, whole);
      return whole;
    };
    const labels = new Map<string, string>();
    for (const [face, solid] of part.solidOfFace ?? []) {
      const label = faceLabel(solidOfFace.size + 1);
      labels.set(face, label);
      solidOfFace.set(label, renamed(solid));
    }
    const first = regionNames.length;
    for (const name of mesh.regionNames) regionNames.push(labels.get(name) ?? renamed(name));
    for (const { name, regions } of part.groups ?? [])
      groups.push({ name: renamed(name), regions: regions.map(renamed) });
    for (const stated of part.materials ?? [])
      materials.push({ ...stated, region: renamed(stated.region) });
    return { ...mesh, regions: mesh.regions.map((region) => first + region), regionNames };
  });
  return {
    ...mergeMeshes(meshes),
    repairs: parts.flatMap(({ repairs = [] }) => repairs),
    ...(solidOfFace.size > 0 && { solidOfFace }),
    ...(groups.length > 0 && { groups }),
    ...(materials.length > 0 && { materials }),
  };
}

function wholeOf(path: string, part: FileMesh): Mesh {
  if (part.solidOfFace) return withCurvedFaces(bodyFromMesh(path, part).mesh);
  return part.mirrors?.length
    ? mirrorBody(bodyFromMesh(path, part), part.mirrors, false).mesh
    : part;
}
