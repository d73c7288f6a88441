// Cuts the surface to what the equation is solved on: the fluid's side of each plane, and one part of a mirrored body.
import { flipTriangle, partOf } from '../../geometry/edit-mesh.js';
import { measureTriangles, sum } from '../../geometry/measure.js';
import { mergeMeshes } from '../../geometry/merge-meshes.js';
import type { Mesh } from '../../geometry/mesh.js';
import { planeText } from '../../geometry/planes/half-space.js';
import { splitMesh } from '../../geometry/planes/split-mesh.js';
import { fillHoles } from '../../geometry/repair/fill-holes.js';
import type { Arrangement, Zone } from './arrangement.js';
import type { Layout } from './layout.js';
import { foldedPart } from '../../geometry/planes/mirror.js';

/** Cutting welds a mesh, which would join the skins of an assembly. So each is cut alone. */
export function skinsOf(mesh: Mesh, { zones, spaces, isAssembly }: Layout): Mesh[] {
  if (!isAssembly) return [mesh];
  return spaces
    .map((_, space) => partOf(mesh, (face) => zones[mesh.regions[face]].front === space))
    .filter(({ regions }) => regions.length > 0);
}

/**
 * `mesh` has the layout's zones, though it may have been meshed anew. With a baffle there are more:
 * the same again for what is flush and for what is recessed, and then the two of the mouth.
 */
export function cutToFluid(
  given: Mesh,
  layout: Layout,
  hasRim: boolean,
): { mesh: Mesh; arrangement: Arrangement; notes: string[] } {
  const { body, isOpen, walls, mirrors, zones, spaces, fillers, turns, isInterior } = layout;
  let arrangement: Arrangement = { zones, spaces, fillers, turns, walls, mirrors, isInterior };
  let parts = skinsOf(given, layout);
  const notes: string[] = [];
  // An exact shape is always meshed facing outward.
  if (isInterior && body.shape && given !== body.mesh)
    given.regions.forEach((_, face) => flipTriangle(given, face));

  if (isOpen.includes(true)) {
    const halves = parts.map((part) => splitMesh(part, walls[0]));
    const [front, flush, back] = (['front', 'flush', 'back'] as const).map((side) =>
      mergeMeshes(halves.map((half) => half[side])),
    );
    const count = zones.length;
    const shifted = (mesh: Mesh, by: number): Mesh => ({
      ...mesh,
      regions: mesh.regions.map((zone) => zone + by),
    });
    const mouth: Zone = {
      region: -1,
      front: spaces.length,
      back: 0,
      isFlush: true,
      encloses: true,
    };
    arrangement.zones = [...zones, ...zones.map((zone) => ({ ...zone, isFlush: true }))];
    parts = [front, shifted(flush, count)];
    if (back.regions.length > 0) {
      arrangement = {
        ...arrangement,
        zones: [
          ...arrangement.zones,
          ...zones.map((zone, at) => ({ ...zone, front: mouth.front, encloses: isOpen[at] })),
          mouth,
          { ...mouth, isSecond: true },
        ],
        spaces: [...spaces, fillers.length],
        fillers: [...fillers, -1],
        recess: fillers.length,
      };
      parts.push(fillHoles(shifted(back, 2 * count), 3 * count, true).mesh);
    }
  } else {
    for (const wall of walls) {
      const halves = parts.map((part) => splitMesh(part, wall));
      const isCut = halves.some(({ back }) => back.regions.length > 0);
      const [kept, lost] = (['front', 'back'] as const).map((side) =>
        isCut ? sum(halves.map((half) => sum(measureTriangles(half[side]).areas))) : 0,
      );
      if (lost > 0 && !hasRim)
        notes.push(
          `The plane ${planeText(wall)} cuts the body, and the ${Number(((100 * lost) / (kept + lost)).toPrecision(2))} % of its area beyond it is left out.`,
        );
      parts = halves.map(({ front }) => front).filter(({ regions }) => regions.length > 0);
    }
  }
  if (mirrors.length > 0)
    parts = parts
      .filter(({ regions }) => regions.length > 0)
      .map((part) => foldedPart(part, mirrors));
  const regionNames = arrangement.zones.map((_, zone) => given.regionNames[zone % zones.length]);
  return {
    mesh: { ...(parts.length > 1 ? mergeMeshes(parts) : parts[0]), regionNames },
    arrangement,
    notes,
  };
}
