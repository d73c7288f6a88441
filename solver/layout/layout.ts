// Finds the fluid on each side of every surface, from the nesting of the body and its surroundings.
import { InputError } from '../../common/input-error.js';
import { twinEdges } from '../../geometry/adjacency.js';
import { flipTriangle, keepTriangles } from '../../geometry/edit-mesh.js';
import { facetNormal, facetsOf } from '../../geometry/facets.js';
import { sumByGroup } from '../../geometry/measure.js';
import type { Body, Mesh } from '../../geometry/mesh.js';
import { AXES, heightIn, placeText, planeTolerance } from '../../geometry/planes/half-space.js';
import { RayCaster } from '../../geometry/ray-caster.js';
import { depthOf, DROPPED_INSIDE, enclosingShells } from '../../geometry/repair/nesting.js';
import { orientShells, type Orientation } from '../../geometry/repair/orient.js';
import { REMOVED_REGIONS } from '../../geometry/reshaped-body.js';
import { pointAt, type Vector } from '../../geometry/vector.js';
import { holdsFluid, regionBoundaries } from '../equation/conditions.js';
import type { Settings } from '../settings.js';
import { plainArrangement, wallsOf, type Arrangement, type Zone } from './arrangement.js';
import {
  beyondWall,
  closedByImages,
  FLUIDS_APART,
  regionsBeyond,
  requireEnclosed,
} from './rims.js';

export interface Layout extends Arrangement {
  /** The surfaces that sound reaches, facing it, before any plane cuts them. Its regions are the zones. */
  body: Body;
  /** By zone: whether it belongs to a surface that ends on the baffle. */
  isOpen: boolean[];
  notes: string[];
  warnings: string[];
}

export const NO_EFFECT = 'lies inside a body that sound does not enter, so it has no effect.';

export type LayoutSettings = Pick<
  Settings,
  'boundary' | 'regionBoundaries' | 'planes' | 'baffle' | 'interior'
>;

/** It does not depend on the frequency. Refuses a body that does not fit its surroundings. */
export function layoutOf(given: Body, settings: LayoutSettings): Layout {
  requireEnclosed(given, settings);
  const names = given.mesh.regionNames;
  const boundaries = regionBoundaries(settings, names);
  const [walls, isInterior] = [wallsOf(settings), !!settings.interior];
  const mirrors = (given.report.mirrors ?? []).map((axis) => AXES.indexOf(axis));
  const common = {
    ...plainArrangement(names.length),
    walls,
    mirrors,
    isInterior,
    isOpen: [],
    notes: [],
    warnings: given.report.repairs
      .filter(({ kind }) => kind === REMOVED_REGIONS)
      .map(({ message }) => `${message}.`),
  };
  const isEntered = isInterior || boundaries.some(holdsFluid);
  if (!isEntered && walls.length === 0 && !given.report.nesting) return { ...common, body: given };
  const dropped = given.report.repairs.find(({ kind }) => kind === DROPPED_INSIDE);
  if (isEntered && dropped)
    throw new InputError(
      `Sound gets inside ${given.name}, where a surface is open or crosses another at ${placeText(dropped.location ?? [])}.`,
    );

  const body = settings.baffle ? given : closedByImages(given, walls);
  const mesh = structuredClone(body.mesh);
  const orientation = orientShells(mesh, twinEdges(mesh.triangles));
  const { shells, shellOf } = orientation;
  const parents = enclosingShells(mesh, orientation, []);
  // A region keeps its number through the mirroring of its rim.
  const regionOf = mesh.regionNames.map((name) =>
    names.includes(name) ? names.indexOf(name) : names.indexOf(name.replace(/(\.inner)+\d*$/, '')),
  );
  const regionsOn = shells.map(() => new Set<number>());
  mesh.regions.forEach((region, face) => regionsOn[shellOf[face]].add(regionOf[region]));

  const [spaces, fillers, domains] = [isInterior ? [] : [0], [-1], new Map<string, number>()];
  const sides = new Map<number, Omit<Zone, 'region'> | undefined>();
  const insides = new Map<number, number | undefined>();
  for (const shell of [...shells.keys()].sort(
    (a, b) => depthOf(a, parents) - depthOf(b, parents),
  )) {
    const [parent, own] = [parents.get(shell), [...regionsOn[shell]]];
    const filler = own.find((region) => holdsFluid(boundaries[region]));
    const subject = `Region ${JSON.stringify(names[filler ?? 0])} holds a fluid`;
    const other = own.find(
      (region) =>
        filler !== undefined &&
        JSON.stringify(boundaries[region]) !== JSON.stringify(boundaries[filler]),
    );
    if (other !== undefined)
      throw new InputError(
        `${subject}, so region ${JSON.stringify(names[other])} of the same closed surface must hold that fluid too. ${FLUIDS_APART}`,
      );
    if (filler !== undefined && !shells[shell].closed)
      throw new InputError(`${subject}, and is not closed.`);
    if (isInterior && parent === undefined) {
      if (filler !== undefined)
        throw new InputError(
          `${subject}, and is the outer wall of the interior. Give that fluid as the medium.`,
        );
      insides.set(shell, spaces.push(0) - 1);
      sides.set(shell, { front: spaces.length - 1, encloses: true });
      continue;
    }
    const front = parent === undefined ? 0 : insides.get(parent);
    if (front === undefined) continue;
    if (filler !== undefined) {
      const key = JSON.stringify([boundaries[filler], depthOf(shell, parents)]);
      domains.set(key, domains.get(key) ?? fillers.push(filler) - 1);
      insides.set(shell, spaces.push(domains.get(key) ?? 0) - 1);
    }
    sides.set(shell, { front, back: insides.get(shell) });
  }

  requireInFluid(
    given,
    mesh,
    orientation,
    settings,
    (shell) => parents.has(shell),
    (shell) => insides.has(shell),
  );
  turnToFluid(mesh, orientation, settings, (shell) => !!sides.get(shell)?.encloses);
  const [zones, isOpen, numbers] = [[] as Zone[], [] as boolean[], new Map<string, number>()];
  const zoneOfFace = mesh.regions.map((region, face) => {
    const [side, open] = [sides.get(shellOf[face]), !shells[shellOf[face]].closed];
    const key = `${region} ${side?.front} ${side?.back} ${side?.encloses} ${open}`;
    if (side && !numbers.has(key)) {
      numbers.set(key, zones.length);
      for (const isSecond of side.back === undefined ? [undefined] : [undefined, true])
        isOpen[zones.push({ ...side, region: regionOf[region], isSecond }) - 1] = open;
    }
    return numbers.get(key) ?? 0;
  });
  const isWet = (face: number): boolean => sides.has(shellOf[face]);
  const wet = {
    ...keepTriangles(mesh, isWet),
    regions: zoneOfFace.filter((_, face) => isWet(face)),
    regionNames: zones.map(({ region }) => names[region]),
  };

  const hidden = [
    ...new Set(regionsOn.flatMap((own, shell) => (sides.has(shell) ? [] : [...own]))),
  ];
  const remark = (region: number): string =>
    `A surface of region ${JSON.stringify(names[region])} ${NO_EFFECT}`;
  const isMeant = (region: number): boolean =>
    !!settings.regionBoundaries?.some((each) => each.region === names[region]);
  return {
    ...common,
    zones,
    spaces,
    fillers,
    isOpen,
    body: { ...body, mesh: wet, shape: given.shape },
    notes: [
      ...hidden.filter((region) => !isMeant(region)).map(remark),
      ...regionsBeyond(given, wallsOf({ planes: settings.planes })).map(
        (name) => `Region ${JSON.stringify(name)} lies in or beyond a plane, so it is left out.`,
      ),
    ].slice(0, 10),
    warnings: [...common.warnings, ...hidden.filter(isMeant).map(remark)],
  };
}

/** Each outermost closed surface must reach into the fluid, or lie in the recess of a baffle. */
function requireInFluid(
  body: Body,
  mesh: Mesh,
  { shells, shellOf }: Orientation,
  settings: LayoutSettings,
  isInner: (shell: number) => boolean,
  isFilled: (shell: number) => boolean,
): void {
  const tolerance = planeTolerance(mesh);
  const hasRecess = shells.some(({ closed }) => !closed);
  const { corners } = facetsOf(mesh, 1);
  for (const wall of wallsOf(settings)) {
    const [highest, lowest] = [
      shells.map(() => -Infinity),
      shells.map((): { height: number; point: Vector } => ({ height: Infinity, point: [0, 0, 0] })),
    ];
    mesh.triangles.forEach((vertex, corner) => {
      const [shell, point] = [shellOf[Math.floor(corner / 3)], pointAt(mesh.vertices, vertex)];
      const height = heightIn(wall, point);
      highest[shell] = Math.max(highest[shell], height);
      if (height < lowest[shell].height) lowest[shell] = { height, point };
    });
    shells.forEach(({ closed }, shell) => {
      const { height, point } = lowest[shell];
      if (!closed || height >= -tolerance) return;
      if (!hasRecess) {
        if (highest[shell] <= tolerance && !isInner(shell)) throw beyondWall(body, wall, point);
        return;
      }
      if (isFilled(shell))
        throw new InputError(
          `A body that holds a fluid reaches behind the baffle at ${placeText(point)}, which is not modelled.`,
        );
      const down = [0, 0, 0].with(wall.axis, -1) as Vector;
      if (
        !new RayCaster(corners)
          .hits(point, down)
          .some(({ facet }) => !shells[shellOf[facet]].closed)
      )
        throw beyondWall(body, wall, point);
    });
  }
}

/** The outer wall of an interior faces inward. A surface that ends on a baffle faces, on the whole, as that does. */
function turnToFluid(
  mesh: Mesh,
  { shells, shellOf }: Orientation,
  { baffle }: LayoutSettings,
  encloses: (shell: number) => boolean,
): void {
  const { corners } = facetsOf(mesh, 1);
  const axis = baffle ? AXES.indexOf(baffle.axis) : 0;
  const facing = sumByGroup(
    Float64Array.from(shellOf, (_, face) => facetNormal(corners, face)[axis]),
    shellOf,
    shells.length,
  );
  shellOf.forEach((shell, face) => {
    if (shells[shell].closed ? encloses(shell) : facing[shell] < 0) flipTriangle(mesh, face);
  });
}
