// What a body's report and its regions say of the groups of faces that lie inside others.
import { unusedName } from '../edit-mesh.js';
import type { Mesh, NestedShell } from '../mesh.js';
import { OPEN_SPACE, type Spaces } from './spaces.js';

/** The kinds of finding for sound surfaces inside another, which are kept, and for faulty ones. */
export const ENCLOSED = 'enclosed-shells';
export const DROPPED_INSIDE = 'dropped-shells';

/** A region that has triangles at several depths of nesting is split, so each depth can have its own material. */
export function withRegionsByDepth(
  mesh: Mesh,
  shellOf: Uint32Array,
  { spaces, hostOf }: Spaces,
): Mesh {
  const depthOf = (shell: number): number =>
    hostOf[shell] === OPEN_SPACE ? 0 : 1 + depthOf(spaces[hostOf[shell]].group);
  const depths = shellOf.map(depthOf);
  const least = mesh.regionNames.map(() => Infinity);
  mesh.regions.forEach((region, face) => (least[region] = Math.min(least[region], depths[face])));
  const regionNames = [...mesh.regionNames];
  const added = new Map<string, number>();
  const regions = mesh.regions.map((region, face) => {
    if (depths[face] === least[region]) return region;
    const key = `${region} ${depths[face]}`;
    const stem = `${mesh.regionNames[region]}${'.inner'.repeat(depths[face] - least[region])}`;
    const number = added.get(key) ?? regionNames.push(unusedName(stem, regionNames)) - 1;
    added.set(key, number);
    return number;
  });
  return { ...mesh, regions, regionNames };
}

/** The outer wall of each enclosed space, and the place in this list of the one around it. */
export function nestingOf(
  { regions, regionNames }: Mesh,
  shellOf: Uint32Array,
  { spaces, sides, hostOf }: Spaces,
): NestedShell[] {
  const names = spaces.map(() => new Set<string>());
  regions.forEach((region, face) => {
    for (const space of sides[shellOf[face]])
      if (space !== hostOf[shellOf[face]]) names[space].add(regionNames[region]);
  });
  return spaces.slice(1).map(({ grossVolume, group }, at) => ({
    regions: [...names[at + 1]],
    volume: grossVolume,
    inside: hostOf[group] === OPEN_SPACE ? undefined : hostOf[group] - 1,
  }));
}
