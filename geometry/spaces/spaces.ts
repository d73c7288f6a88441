// Finds the spaces that a set of faces encloses. A shell is a sheet of faces between junctions, and has
// one space on each side. The sides that face each other across a junction make up a skin.
import { DisjointSets } from '../disjoint-sets.js';
import { facetNormal, facetsOf } from '../facets.js';
import { measureTriangles, sumByGroup } from '../measure.js';
import type { Mesh } from '../mesh.js';
import { RayCaster } from '../ray-caster.js';
import type { Contact } from '../repair/contacts.js';
import type { Orientation } from '../repair/orient.js';
import { dot, type Vector } from '../vector.js';
import { BACK, fansOf, FRONT, type FaceSide, type Fan } from './fans.js';

/** The space that is enclosed by nothing. */
export const OPEN_SPACE = 0;

/** Along no axis or diagonal of a modelled part. */
export const SKEW: Vector = [0.5377, 0.3188, 0.7806];

export interface Space {
  /** m³, within its outer wall, and that less the bodies in it. */
  grossVolume: number;
  volume: number;
  /** The fewest faces between it and the open space. */
  depth: number;
  /** The group that its outer wall belongs to. */
  group: number;
}

export interface Spaces {
  spaces: Space[];
  /** By shell: the space at its front, and the one at its back. */
  sides: [front: number, back: number][];
  /** By shell: one that stands for all those that junctions join it to. */
  groupOf: Uint32Array;
  /** By shell: the space that its group lies in. */
  hostOf: Uint32Array;
  fans: Fan[];
}

/** Groups that `contacts` join are not inside one another. */
export function findSpaces(mesh: Mesh, orientation: Orientation, contacts: Contact[] = []): Spaces {
  const { shells, shellOf } = orientation;
  const fans = shells.some(({ hasJunction }) => hasJunction) ? fansOf(mesh) : [];
  const [skins, groups] = [new DisjointSets(2 * shells.length), new DisjointSets(shells.length)];
  const sideOf = ({ face, side }: FaceSide): number => 2 * shellOf[face] + side;
  for (const { from, to } of fans.flatMap(({ wedges }) => wedges)) {
    skins.join(sideOf(from), sideOf(to));
    groups.join(shellOf[from.face], shellOf[to.face]);
  }
  shells.forEach(({ hasRim, closed, solid, orientable }, shell) => {
    if (hasRim || !orientable || (closed && !solid)) skins.join(2 * shell, 2 * shell + BACK);
  });
  const groupOf = Uint32Array.from(shells.keys(), (shell) => groups.find(shell));

  // A skin has a positive volume as seen from outside its group, and a negative one from within.
  const volumes = new Float64Array(2 * shells.length);
  shellVolumes(mesh, orientation, groupOf, fans.length > 0).forEach((volume, shell) => {
    volumes[skins.find(2 * shell + FRONT)] += volume;
    volumes[skins.find(2 * shell + BACK)] -= volume;
  });
  const outerSkins = Uint32Array.from(shells.keys(), (shell) => skins.find(2 * shell));
  const allSkins = [...volumes.keys()].filter((side) => skins.find(side) === side);
  for (const skin of allSkins) {
    const group = groupOf[skin >> 1];
    if (volumes[skin] > volumes[outerSkins[group]]) outerSkins[group] = skin;
  }
  const spaces: Space[] = [{ grossVolume: Infinity, volume: Infinity, depth: 0, group: -1 }];
  const enclosedBy = new Uint32Array(volumes.length);
  for (const skin of allSkins) {
    const [group, volume] = [groupOf[skin >> 1], -volumes[skin]];
    if (skin !== outerSkins[group])
      enclosedBy[skin] = spaces.push({ grossVolume: volume, volume, depth: Infinity, group }) - 1;
  }

  const enclosedAt = (side: number): number => enclosedBy[skins.find(side)];
  const hosts = hostsOf(mesh, orientation, { spaces, groupOf }, enclosedAt, contacts);
  for (const [group, host] of hosts) spaces[host].volume -= volumes[outerSkins[group]];
  const hostOf = groupOf.map((group) => hosts.get(group) ?? OPEN_SPACE);
  const sides = shells.map((_, shell): [number, number] => [
    enclosedAt(2 * shell + FRONT) || hostOf[shell],
    enclosedAt(2 * shell + BACK) || hostOf[shell],
  ]);
  setDepths(spaces, sides);
  return { spaces, sides, groupOf, hostOf, fans };
}

/** For each space, those that it shares a shell with. */
export function neighboursOf(count: number, sides: [number, number][]): Set<number>[] {
  const neighbours = Array.from({ length: count }, () => new Set<number>());
  for (const [front, back] of sides) {
    if (front === back) continue;
    neighbours[front].add(back);
    neighbours[back].add(front);
  }
  return neighbours;
}

function setDepths(spaces: Space[], sides: [number, number][]): void {
  const neighbours = neighboursOf(spaces.length, sides);
  const reached = new Set([OPEN_SPACE]);
  for (const space of reached)
    for (const next of neighbours[space]) {
      spaces[next].depth = Math.min(spaces[next].depth, spaces[space].depth + 1);
      reached.add(next);
    }
}

/** Signed, and those of a group about one apex. */
function shellVolumes(
  mesh: Mesh,
  { shells, shellOf }: Orientation,
  groupOf: Uint32Array,
  hasJunctions: boolean,
): Float64Array {
  if (!hasJunctions) return Float64Array.from(shells, ({ volume }) => volume);
  const apexes = new Uint32Array(shells.length);
  shellOf.forEach((shell, face) => (apexes[groupOf[shell]] = mesh.triangles[3 * face]));
  const { volumes } = measureTriangles(mesh, (face) => apexes[groupOf[shellOf[face]]]);
  return sumByGroup(volumes, shellOf, shells.length);
}

/** For each group that lies wholly in an enclosed space, the smallest such. `enclosedAt` is 0 on the outside of a group. */
function hostsOf(
  mesh: Mesh,
  { shells, shellOf }: Orientation,
  { spaces, groupOf }: Pick<Spaces, 'spaces' | 'groupOf'>,
  enclosedAt: (side: number) => number,
  contacts: Contact[],
): Map<number, number> {
  const hosts = new Map<number, number>();
  const groups = new Set(groupOf);
  if (groups.size < 2 || spaces.length < 2) return hosts;
  const hollow = new Set(spaces.map(({ group }) => group));
  const { corners, perTriangle } = facetsOf(mesh, 4);
  const shellAt = (facet: number): number => shellOf[Math.floor(facet / perTriangle)];
  const boxes = new RayCaster(
    groupBoxes(corners, shells.length, (facet) => groupOf[shellAt(facet)], groupOf),
  );
  const meeting = new Set(
    contacts.flatMap(({ shells: pair }) => {
      const [a, b] = pair.map((shell) => groupOf[shell]);
      return [`${a} ${b}`, `${b} ${a}`];
    }),
  );
  let caster: RayCaster | undefined;
  for (const group of groups) {
    const { location } = shells[group];
    const around = new Set(
      boxes
        .around(location, 0)
        .filter(
          (other) => other !== group && hollow.has(other) && !meeting.has(`${group} ${other}`),
        ),
    );
    if (around.size === 0) continue;
    caster ??= new RayCaster(corners);
    // The nearest face of each other group shows which of its spaces the point is in.
    for (const { facet } of caster.hits(location, SKEW)) {
      if (!around.delete(groupOf[shellAt(facet)])) continue;
      const space = enclosedAt(2 * shellAt(facet) + sideSeen(corners, facet, SKEW));
      if (spaces[space].grossVolume < spaces[hosts.get(group) ?? OPEN_SPACE].grossVolume)
        hosts.set(group, space);
    }
  }
  return hosts;
}

/** The side of a facet that a ray in this direction meets. */
export function sideSeen(corners: Float64Array, facet: number, direction: Vector): number {
  return dot(facetNormal(corners, facet), direction) > 0 ? BACK : FRONT;
}

/** Per shell, a facet that spans its group's bounding box: the lower corner, the upper, and the upper again. */
function groupBoxes(
  corners: Float64Array,
  count: number,
  groupAt: (facet: number) => number,
  groupOf: Uint32Array,
): Float64Array {
  const boxes = new Float64Array(9 * count).map((_, index) =>
    index % 9 < 3 ? Infinity : -Infinity,
  );
  for (let facet = 0; facet < corners.length / 9; facet++) {
    const box = 9 * groupAt(facet);
    for (let entry = 0; entry < 9; entry++) {
      const at = box + (entry % 3);
      boxes[at] = Math.min(boxes[at], corners[9 * facet + entry]);
      boxes[at + 3] = boxes[at + 6] = Math.max(boxes[at + 3], corners[9 * facet + entry]);
    }
  }
  groupOf.forEach((group, shell) => boxes.copyWithin(9 * shell, 9 * group, 9 * group + 9));
  return boxes;
}
