// The faces of a body in panels, each of which has one region, and one space on each side.
import { groupBy } from '../../common/group-by.js';
import { InputError } from '../../common/input-error.js';
import { cornerPoints, twinEdges } from '../../geometry/adjacency.js';
import { sum } from '../../geometry/measure.js';
import type { Mesh } from '../../geometry/mesh.js';
import { orientShells, type Orientation } from '../../geometry/repair/orient.js';
import { findSpaces, type Spaces } from '../../geometry/spaces/spaces.js';
import { add, scale, type Vector } from '../../geometry/vector.js';
import { holdsFluid, isSheetBoundary, letsSoundPass } from '../equation/conditions.js';
import type { Materials } from './materials.js';

export interface Panel {
  shell: number;
  faces: number[];
  /** m². */
  area: number;
  location: Vector;
  /** At the front of its faces, and at their back. */
  spaces: [number, number];
  /** Likewise. They differ where two parts lie on each other. */
  regions: [number, number];
  /** The region whose condition lets sound through. Absent for a wall. */
  passage?: number;
}

/** A surface with its spaces. */
export interface Division extends Spaces, Orientation {
  mesh: Mesh;
  panels: Panel[];
  /** By face. */
  panelOf: Uint32Array;
}

/** Turns the mesh's faces in place. */
export function divide(mesh: Mesh, materials: Materials): Division {
  const { names, boundaries, layers = [] } = materials;
  const orientation = orientShells(mesh, twinEdges(mesh.triangles));
  const found = findSpaces(mesh, orientation);
  // A region keeps its number through the mirroring of its rim.
  const regionOf = mesh.regionNames.map((name) =>
    names.indexOf(names.includes(name) ? name : name.replace(/(\.inner)+\d*$/, '')),
  );
  const keyOf = (face: number): number =>
    orientation.shellOf[face] * names.length + regionOf[mesh.regions[face]];
  const panelOf = new Uint32Array(mesh.regions.length);
  const panels = [...groupBy(mesh.regions.keys(), keyOf).values()].map((faces, at): Panel => {
    const [shell, region] = [orientation.shellOf[faces[0]], regionOf[mesh.regions[faces[0]]]];
    for (const face of faces) panelOf[face] = at;
    return {
      shell,
      faces,
      area: sum(faces.map((face) => orientation.areas[face])),
      location: scale(cornerPoints(mesh, faces[0]).reduce(add), 1 / 3),
      spaces: found.sides[shell],
      regions: [region, region],
      passage: letsSoundPass(boundaries[region]) ? region : undefined,
    };
  });
  if (layers.length > 0) settleLayers(panels, materials);
  return { ...found, ...orientation, mesh, panels, panelOf };
}

/** Gives each side of a layered panel the region of the part that it faces, and decides whether sound passes. */
function settleLayers(panels: Panel[], materials: Materials): void {
  const { names, layers = [], parts = [], isMeant } = materials;
  const layerOf = new Map(
    layers.map((layer) => [
      names.indexOf(layer.region),
      layer.names.map((name) => names.indexOf(name)),
    ]),
  );
  const single = panels.filter(({ regions }) => !layerOf.has(regions[0]));
  const partOf = (region: number): string =>
    parts.find(({ regions }) => regions.includes(names[region]))?.name ?? names[region];
  const shareOf = (region: number, space: number): number => {
    const walls = single.filter(({ spaces }) => spaces.includes(space));
    const own = walls.filter(({ regions }) => partOf(regions[0]) === partOf(region));
    return sum(own.map(({ area }) => area)) / (sum(walls.map(({ area }) => area)) || 1);
  };
  const isWhole = (region: number): boolean =>
    single.every(({ regions }) => regions[0] !== region) &&
    [...layerOf.values()].filter((pair) => pair.includes(region)).length === 1;
  for (const panel of panels) {
    const [own] = panel.regions;
    const pair = layerOf.get(own);
    if (!pair || (!pair.includes(own) && isMeant(own))) continue;
    const [first, second] = pair.map(
      (region) => shareOf(region, panel.spaces[0]) - shareOf(region, panel.spaces[1]),
    );
    panel.regions = first >= second ? [pair[0], pair[1]] : [pair[1], pair[0]];
    panel.passage = passageOf(pair, materials, isWhole);
  }
}

/**
 * Sound passes if both regions let it. A sheet also decides alone, if it is all in this one contact and
 * the other region is not said to be a wall there. So a block of wool does not open the wall that it lies on.
 */
function passageOf(
  pair: number[],
  { names, boundaries, isMeant }: Materials,
  isWhole: (region: number) => boolean,
): number | undefined {
  const passing = pair.filter((region) => letsSoundPass(boundaries[region]));
  if (passing.length < 2) {
    const [own, wall] = [passing.at(0), pair.find((region) => !passing.includes(region)) ?? 0];
    const decides = own !== undefined && isSheetBoundary(boundaries[own]) && isWhole(own);
    return decides && !(isMeant(wall) && isWhole(wall)) ? own : undefined;
  }
  const sheets = pair.filter(
    (region) => !holdsFluid(boundaries[region]) && boundaries[region] !== 'open',
  );
  if (new Set(sheets.map((region) => JSON.stringify(boundaries[region]))).size > 1)
    throw new InputError(
      `The regions ${pair.map((region) => JSON.stringify(names[region])).join(' and ')} lie on each other, and are two different sheets. Make one of them open.`,
    );
  return sheets.at(0) ?? pair[0];
}

export function isLayered({ regions }: Panel): boolean {
  return regions[0] !== regions[1];
}
