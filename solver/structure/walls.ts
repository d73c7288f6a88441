// All the walls of a structure, with their ports end to end.
import {
  complexArray,
  complexAt,
  joined,
  split,
  times,
  type ComplexVector,
} from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import { formatLength } from '../../geometry/format-length.js';
import { placeText } from '../../geometry/planes/half-space.js';
import { addon, type ComplexArray, type Team } from '../../native/addon.js';
import type { System } from '../equation/system.js';
import { releaseFactors } from '../factor/factors.js';
import type { PointForce } from '../field/load.js';
import type { Medium } from '../settings.js';
import { HIGHEST_ORDER } from '../surface/patches.js';
import { footFinder, type Foot } from './feet.js';
import { modalWall, moveModes, type ModalWall } from './modal-wall.js';
import { moveShell, shellWall, type ShellWall } from './shell-wall.js';
import { moveSolid, solidWall, type SolidWall } from './solid-wall.js';
import type { Part } from './structure.js';
import { addAcross, type Wall } from './wall.js';
import { wettingOf } from './wetting.js';

/** A force may lie this share of the structure's radius from its surface. */
const FARTHEST_FORCE = 0.1;

export interface Surroundings {
  system: System;
  medium: Medium;
  regionNames: string[];
  team: Team;
  tolerance: number;
}

export interface Walls {
  walls: Wall[];
  radius: number;
}

/** The caller releases them. */
export function factorWalls(
  { system, medium, regionNames, team, tolerance }: Surroundings,
  parts: Part[],
): Walls {
  const wetting = wettingOf(system, medium, team, tolerance);
  const made: Walls = { walls: [], radius: wetting.radius };
  try {
    for (const part of parts)
      made.walls.push(
        part.kind === 'solid'
          ? solidWall(part, wetting)
          : part.kind === 'shell'
            ? shellWall(part, wetting)
            : modalWall(part, wetting, regionNames),
      );
    return made;
  } catch (error) {
    releaseWalls(made);
    throw error;
  }
}

export function releaseWalls({ walls }: Walls): void {
  for (const { handles, factors } of walls) {
    handles.forEach((handle) => addon().release(handle));
    if (factors) releaseFactors(factors);
  }
}

/** The same elements, `steps` orders higher. Nothing where there are no such orders. */
export function raisedParts({ walls }: Walls, steps: number): Part[] | undefined {
  const parts = walls.map(({ part }) =>
    part.kind === 'modes'
      ? part
      : {
          ...part,
          patches: { ...part.patches, orders: part.patches.orders.map((order) => order + steps) },
        },
  );
  const isTooHigh = (part: Part): boolean =>
    part.kind !== 'modes' && part.patches.orders.some((order) => order > HIGHEST_ORDER + 1);
  return parts.some(isTooHigh) ? undefined : parts;
}

export function portCount({ walls }: Walls): number {
  return walls.reduce((sum, { layers }) => sum + layers.length / 2, 0);
}

/** Each wall's own ports, as views. */
function byWall({ walls }: Walls, atPorts: ComplexArray): ComplexArray[] {
  let end = 0;
  return walls.map(({ layers }) => atPorts.subarray(end, (end += layers.length)));
}

/** The load on the ports of a pressure at the fluid's nodes. */
export function gathered(all: Walls, atNodes: ComplexArray): ComplexArray {
  const atPorts = new Float64Array(2 * portCount(all));
  byWall(all, atPorts).forEach((own, at) =>
    addAcross(all.walls[at].contact, own, atNodes, 'ports'),
  );
  return atPorts;
}

export function spread(all: Walls, atPorts: ComplexArray, nodes: number): ComplexArray {
  const atNodes = new Float64Array(2 * nodes);
  byWall(all, atPorts).forEach((own, at) =>
    addAcross(all.walls[at].contact, own, atNodes, 'nodes'),
  );
  return atNodes;
}

/** z w */
export function layerPressure({ walls }: Walls, motion: ComplexArray): ComplexArray {
  const layers = joined(walls.map((wall) => wall.layers));
  return complexArray(motion.length / 2, (port) =>
    times(complexAt(layers, port), complexAt(motion, port)),
  );
}

/** w for each g, and for the point forces of each, if it has any. */
export function motionsOf(
  all: Walls,
  team: Team,
  loads: ComplexArray[],
  forces: PointForce[][] = [],
): ComplexArray[] {
  const pushes = forces.map((own) => own.map((force) => placed(all, force)));
  const moved = all.walls.map((wall, at) => {
    const own = joined(loads.map((load) => byWall(all, load)[at]));
    const onWall = pushes.map((list) => list.filter((push) => push.wall === wall));
    const { kind } = wall.part;
    return split(
      kind === 'solid'
        ? moveSolid(wall as SolidWall, team, own, onWall)
        : kind === 'shell'
          ? moveShell(wall as ShellWall, team, own, onWall)
          : moveModes(wall as ModalWall, own),
      loads.length,
    );
  });
  return loads.map((_, load) => joined(moved.map((own) => own[load])));
}

const finders = new WeakMap<Wall, ReturnType<typeof footFinder>>();

function placed(
  { walls, radius }: Walls,
  { position, force }: PointForce,
): { wall: Wall; foot: Foot; force: ComplexVector } {
  const feet = walls.flatMap((wall) => {
    if (wall.part.kind === 'modes') return [];
    const footOf = finders.get(wall) ?? footFinder(wall.part.patches);
    finders.set(wall, footOf);
    return { wall, foot: footOf(position), force };
  });
  const nearest = feet.sort((a, b) => a.foot.distance - b.foot.distance).at(0);
  if (nearest && nearest.foot.distance <= FARTHEST_FORCE * radius) return nearest;
  throw new InputError(
    `The force at ${placeText(position)} lies on no solid or shell${nearest ? `: the nearest is ${formatLength(nearest.foot.distance)} away` : ''}. Its place is in metres, unless it has a unit.`,
  );
}
