import { dot, type Vector } from '../vector.js';
import { facetNormal, facetsOf } from '../facets.js';
import type { Mesh, NestedShell } from '../mesh.js';
import { RayCaster } from '../ray-caster.js';
import type { Contact } from './contacts.js';
import type { Orientation } from './orient.js';
import { unusedName } from '../edit-mesh.js';

/** Along no axis or diagonal of a modelled part. */
const SKEW: Vector = [0.5377, 0.3188, 0.7806];

/** The kinds of finding for sound surfaces inside another, which are kept, and for faulty ones. */
export const ENCLOSED = 'enclosed-shells';
export const DROPPED_INSIDE = 'dropped-shells';

/** For each shell that lies wholly inside a solid one, the smallest such. */
export function enclosingShells(
  mesh: Mesh,
  { shells, shellOf }: Orientation,
  contacts: Contact[],
): Map<number, number> {
  const enclosed = new Map<number, number>();
  if (shells.length < 2 || !shells.some((shell) => shell.solid)) return enclosed;
  const { corners, perTriangle } = facetsOf(mesh, 4);
  const shellOfFacet = (facet: number): number => shellOf[Math.floor(facet / perTriangle)];
  const boxes = new RayCaster(shellBoxes(corners, shells.length, shellOfFacet));
  const meeting = new Set(contacts.flatMap(({ shells: [a, b] }) => [`${a} ${b}`, `${b} ${a}`]));
  let caster: RayCaster | undefined;
  shells.forEach(({ location }, shell) => {
    const hosts = new Set(
      boxes
        .around(location, 0)
        .filter(
          (other) => other !== shell && shells[other].solid && !meeting.has(`${shell} ${other}`),
        ),
    );
    if (hosts.size === 0) return;
    caster ??= new RayCaster(corners);
    // A point is inside a shell when the nearest wall of that shell is seen from behind.
    for (const { facet } of caster.hits(location, SKEW)) {
      const host = shellOfFacet(facet);
      if (!hosts.delete(host) || dot(facetNormal(corners, facet), SKEW) <= 0) continue;
      if (shells[host].volume <= shells[enclosed.get(shell) ?? host].volume)
        enclosed.set(shell, host);
    }
  });
  return enclosed;
}

/** Per shell, a facet that spans its bounding box: the lower corner, the upper, and the upper again. */
function shellBoxes(
  corners: Float64Array,
  count: number,
  shellOfFacet: (facet: number) => number,
): Float64Array {
  const boxes = new Float64Array(9 * count).map((_, index) =>
    index % 9 < 3 ? Infinity : -Infinity,
  );
  for (let facet = 0; facet < corners.length / 9; facet++) {
    const box = 9 * shellOfFacet(facet);
    for (let entry = 0; entry < 9; entry++) {
      const at = box + (entry % 3);
      boxes[at] = Math.min(boxes[at], corners[9 * facet + entry]);
      boxes[at + 3] = boxes[at + 6] = Math.max(boxes[at + 3], corners[9 * facet + entry]);
    }
  }
  return boxes;
}

export function depthOf(shell: number, parents: Map<number, number>): number {
  const parent = parents.get(shell);
  return parent === undefined ? 0 : 1 + depthOf(parent, parents);
}

/** A region that has triangles at several depths of nesting is split, so each depth can have its own material. */
export function withRegionsByDepth(
  mesh: Mesh,
  shellOf: Uint32Array,
  parents: Map<number, number>,
): Mesh {
  const depths = shellOf.map((shell) => depthOf(shell, parents));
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

/** The regions of each shell, and the place in this list of the shell around it. */
export function nestingOf(
  { regions, regionNames }: Mesh,
  { shells, shellOf }: Orientation,
  parents: Map<number, number>,
): NestedShell[] {
  const names = shells.map(() => new Set<string>());
  regions.forEach((region, face) => names[shellOf[face]].add(regionNames[region]));
  return names.map((own, shell) => ({
    regions: [...own],
    volume: shells[shell].volume,
    inside: parents.get(shell),
  }));
}
