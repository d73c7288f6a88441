// The faces of a body that are a structure, wet or dry, and how each lies between its two spaces.
import { InputError } from '../../common/input-error.js';
import { flipTriangle, partOf } from '../../geometry/edit-mesh.js';
import { formatLength } from '../../geometry/format-length.js';
import { sum } from '../../geometry/measure.js';
import type { Body, Mesh } from '../../geometry/mesh.js';
import { inset } from '../../geometry/inset.js';
import { splitMesh } from '../../geometry/planes/split-mesh.js';
import { BACK, FRONT } from '../../geometry/spaces/fans.js';
import { OPEN_SPACE } from '../../geometry/spaces/spaces.js';
import { isElastic, shellOf, solidOf } from '../boundaries/boundary.js';
import { wallsOf, type Zone } from './arrangement.js';
import type { FilledSpaces } from './filled-spaces.js';
import type { LayoutSettings } from './materials.js';
import type { Panel } from './panels.js';

/** Of the radius that a closed shell's volume and area imply. Beyond it, a shell's theory is several per cent off. */
const THICKEST_SHARE = 0.15;

export interface Skeleton {
  /** Its regions are the body's. A solid, or a shell, lies behind its faces. */
  mesh: Mesh;
  /** By face: 1 where it is the middle of a shell instead, since its two sides are alike. */
  isMiddle: Uint8Array;
}

/** The faces that are no structure stay, since they hold the others. Refuses a structure that cannot be as it is given. */
export function skeletonOf(
  given: Body,
  filled: FilledSpaces,
  settings: LayoutSettings,
  onBaffle: Map<number, number>,
): Skeleton {
  const { panels, panelOf, materials } = filled;
  const { boundaries, names } = materials;
  requireWholeSolids(given, filled, onBaffle);
  requireThinShells(filled);
  const faces = panels.map((panel) => onBaffle.get(panel.shell) ?? faceOf(filled, panel));
  const whole = structuredClone(filled.mesh);
  // Twice the region, and one more for a middle, so that both outlast the cuts.
  whole.regions = panelOf.map((at, face) => {
    const { regions, spaces } = panels[at];
    const region = regions.find((each) => isElastic(boundaries[each])) ?? regions[0];
    if (
      shellOf(boundaries[region]) &&
      spaces[0] === spaces[1] &&
      !onBaffle.has(panels[at].shell) &&
      isWet(filled, spaces[0])
    )
      throw new InputError(
        `Region ${JSON.stringify(names[region])} is a shell with the same fluid on both sides, and a free edge. Draw it as a thin solid, or let it end on a baffle.`,
      );
    if (faces[at] === BACK) flipTriangle(whole, face);
    return 2 * region + Number(faces[at] === undefined);
  });
  const walled = partOf(whole, (face) => panels[panelOf[face]].passage === undefined);
  // The images that close a body on a plane are no structure.
  const mesh = (filled.body === given ? [] : wallsOf(settings)).reduce(
    (left, wall) => splitMesh(left, wall).front,
    walled,
  );
  return {
    mesh: { ...mesh, regions: mesh.regions.map((both) => both >> 1), regionNames: names },
    isMiddle: Uint8Array.from(mesh.regions, (both) => both & 1),
  };
}

function isWet({ fillers }: FilledSpaces, space: number): boolean {
  return fillers[space] !== undefined;
}

/** The side that a structure faces: the only wet one, or else the outer. Nothing where the two are alike. */
function faceOf(filled: FilledSpaces, { spaces: sides, regions }: Panel): number | undefined {
  const [front, back] = sides.map((space) => filled.spaces[space].depth);
  if (solidOf(filled.materials.boundaries[regions[0]])) {
    const solid = solidSpaces(filled);
    return solid.has(sides[BACK]) ? FRONT : BACK;
  }
  if (sides.includes(OPEN_SPACE) && sides[0] !== sides[1]) {
    const open = sides.indexOf(OPEN_SPACE);
    return isWet(filled, OPEN_SPACE) ? open : 1 - open;
  }
  return front === back ? undefined : front < back ? FRONT : BACK;
}

/** From the outside in, each surface of a solid leads into it, or out of it into a cavity. */
function solidSpaces({ panels, spaces, materials }: FilledSpaces): Set<number> {
  const byDepth = (a: number, b: number): number => spaces[a].depth - spaces[b].depth;
  const solid = new Set<number>();
  const pairs = panels
    .filter(({ regions }) => solidOf(materials.boundaries[regions[0]]))
    .map((panel) => panel.spaces.toSorted(byDepth))
    .sort(([a], [b]) => byDepth(a, b));
  for (const [outer, inner] of pairs) if (!solid.has(outer)) solid.add(inner);
  return solid;
}

function requireWholeSolids(
  given: Body,
  filled: FilledSpaces,
  onBaffle: Map<number, number>,
): void {
  const { panels, materials } = filled;
  const { boundaries, names } = materials;
  const keyOf = ({ regions }: Panel): string =>
    JSON.stringify(solidOf(boundaries[regions[0]]) ?? '');
  const nameOf = ({ regions }: Panel): string => JSON.stringify(names[regions[0]]);
  const solid = solidSpaces(filled);
  for (const panel of panels.filter(({ regions }) => solidOf(boundaries[regions[0]]))) {
    const inside = panel.spaces.filter((space) => solid.has(space));
    if (panel.spaces[0] === panel.spaces[1] || onBaffle.has(panel.shell) || filled.body !== given)
      throw new InputError(
        `Region ${nameOf(panel)} holds a solid, and is not closed. Give the whole surface of the solid, with any part that lies beyond a plane.`,
      );
    if (inside.length !== 1)
      throw new InputError(
        `Region ${nameOf(panel)} lies between two solids. Solids may not touch: join them into one.`,
      );
    if (isWet(filled, inside[0]))
      throw new InputError(
        `Region ${nameOf(panel)} holds a solid, and its inside is given a fluid too. Make it a shell, or draw the wall of its cavity.`,
      );
    const other = panels.find(
      (each) => each.spaces.includes(inside[0]) && keyOf(each) !== keyOf(panel),
    );
    if (other)
      throw new InputError(
        `Regions ${nameOf(panel)} and ${nameOf(other)} bound one solid, so they need the same material.`,
      );
  }
}

function requireThinShells({ panels, spaces, materials }: FilledSpaces): void {
  for (const panel of panels) {
    const shell = shellOf(materials.boundaries[panel.regions[0]]);
    for (const space of shell ? panel.spaces.filter((each) => each !== OPEN_SPACE) : []) {
      const area = sum(
        panels.filter((each) => each.spaces.includes(space)).map((each) => each.area),
      );
      const radius = (3 * spaces[space].volume) / area;
      if (shell && shell.thickness > THICKEST_SHARE * radius)
        throw new InputError(
          `Region ${JSON.stringify(materials.names[panel.regions[0]])} is too thick for a shell: ${formatLength(shell.thickness)}, round a space whose radius is about ${formatLength(radius)}. A shell may have ${100 * THICKEST_SHARE} % of that. Draw both of its faces, and make it a solid.`,
        );
    }
  }
}

/**
 * The fluid in a shell touches its inner face. So the skin of each sealed space moves in by the
 * thickness, or by half of it on a bulkhead. A skin with an opening must meet its neighbour, and stays.
 */
export function behindShells(mesh: Mesh, zones: Zone[], { materials }: FilledSpaces): Mesh {
  const isOpened = new Set(
    zones.flatMap(({ front, back, isGhost }) => (back !== undefined || isGhost ? [front] : [])),
  );
  const depths = zones.map(({ region, front, encloses }) => {
    const thickness = shellOf(materials.boundaries[region])?.thickness ?? 0;
    const across = zones.filter((other) => other.region === region && other.front !== front);
    if (front === 0 || isOpened.has(front) || !encloses) return 0;
    return across.length > 0 && across.every((other) => other.front > 0)
      ? thickness / 2
      : thickness;
  });
  return depths.some((depth) => depth > 0)
    ? inset(mesh, (face) => depths[mesh.regions[face]])
    : mesh;
}
