// What the mesh says of each driver: which way it moves, how much air it moves, and how many there are.
import { InputError } from '../../../common/input-error.js';
import { edgeNeighbours } from '../../../geometry/adjacency.js';
import { partOf, regionIndex } from '../../../geometry/edit-mesh.js';
import { facetsOf } from '../../../geometry/facets.js';
import type { Body, Mesh } from '../../../geometry/mesh.js';
import { AXES, planeTolerance } from '../../../geometry/planes/half-space.js';
import {
  add,
  dot,
  length,
  normalize,
  pointAt,
  scale,
  triangleNormal,
  type Vector,
} from '../../../geometry/vector.js';
import { isSheetBoundary, regionBoundaries } from '../../../solver/equation/conditions.js';
import type { Vibration } from '../../../solver/field/load.js';
import { wallBefore } from '../../../solver/layout/arrangement.js';
import { layoutOf, type Layout, type LayoutSettings } from '../../../solver/layout/layout.js';
import { modelKey } from '../../../solver/model.js';
import { about, motionOf, type Driver } from '../../contract/drivers.js';
import { media } from '../../contract/media.js';
import { remembered } from '../../contract/remembered.js';
import { pistonRegions } from '../sheet-motion.js';
import { separateCount, type Face } from './separate-cones.js';

/** The resistance that terminates a cone, in ρc × its area. A real motor's is of that order. */
const TERMINATION = 10;
/** Each edge of a curved triangle is cut in this many, which gives an area to 0.1 %. */
const DIVISIONS = 8;
/** Of the regions' area. Less than this moves along the axis only where the axis is wrong. */
const LEAST_ALIGNMENT = 0.1;
/** In radians. An axis that is nearer than this to a mirror plane lies in it. */
const IN_PLANE = 0.01;

export interface Standing {
  body: Body;
  settings: LayoutSettings;
}

export interface Cone {
  /** The regions at a velocity of 1/√resistance. */
  load: Vibration;
  /** In N·s/m. It and the areas are those of all the regions, with their images. */
  resistance: number;
  /** ∫ share × n · axis over one face, in m². It is negative where the axis points into the only face. */
  area: number;
  /** The same of the square. */
  squaredArea: number;
  /** The separate images that the mirrors make of it, itself among them. */
  images: number;
  /** Cones that lie side by side in the regions as they were drawn. */
  separate: number;
  /** Sound meets its back too. */
  hasBack: boolean;
  facing: Vector;
}

const knownOf = remembered<Body, Map<string, { layout: Layout; cones: Map<string, Cone> }>>(
  () => new Map(),
);

function knownFor({ body, settings }: Standing): { layout: Layout; cones: Map<string, Cone> } {
  const [all, key] = [knownOf(body), modelKey(settings) + JSON.stringify(settings.medium)];
  const known = all.get(key) ?? {
    layout: layoutOf(body, settings),
    cones: new Map<string, Cone>(),
  };
  all.clear();
  all.set(key, known);
  return known;
}

/** Refuses a driver whose regions are not there, or do not move along its axis. */
export function conesOf(standing: Standing, drivers: Driver[]): Cone[] {
  const { layout, cones } = knownFor(standing);
  return drivers.map((driver) => {
    const key = JSON.stringify(motionOf(driver));
    try {
      const cone = cones.get(key) ?? coneOf(standing, layout, driver);
      cones.set(key, cone);
      return cone;
    } catch (error) {
      throw error instanceof InputError ? new InputError(about(driver, error.message)) : error;
    }
  });
}

/** The open faces and the sheets that part two spaces, by their place among the regions. */
export function portsOf(standing: Standing): number[] {
  const boundaries = regionBoundaries(standing.settings, standing.body.mesh.regionNames);
  const passed = knownFor(standing).layout.zones.filter(({ back }) => back !== undefined);
  return [...new Set(passed.map(({ region }) => region))].filter(
    (region) => region >= 0 && isSheetBoundary(boundaries[region]),
  );
}

function coneOf({ body, settings }: Standing, layout: Layout, driver: Driver): Cone {
  const entries = Object.entries(driver.regions).map(([region, share]) => ({ region, share }));
  const moved = pistonRegions(body, entries);
  const shares = new Map(
    moved.map(({ region, share, gain }) => [
      regionIndex(body.mesh.regionNames, region),
      share * gain,
    ]),
  );
  const dry = [...shares.keys()].find(
    (region) => !layout.zones.some((zone) => zone.region === region),
  );
  if (dry !== undefined)
    throw new InputError(
      `Sound does not reach its region ${JSON.stringify(body.mesh.regionNames[dry])}. If that faces a sealed box, fill the box with air at a point inside it.`,
    );
  const sides = drawnSides(body);
  const all = facesOf(layout, shares);
  const faces = all.filter(({ centre }) => sides.every((side, axis) => side * centre[axis] >= 0));
  if (faces.length === 0) throw new InputError('Sound reaches none of its regions.');
  const tolerance = planeTolerance(body.mesh);
  const cuts = layout.mirrors.filter((axis) =>
    faces.some(({ corners }) => corners.some((corner) => Math.abs(corner[axis]) <= tolerance)),
  );
  const given = driver.axis ? normalize(driver.axis) : outwardOf(faces, cuts);
  const across = cuts.find((axis) => Math.abs(given[axis]) > IN_PLANE);
  if (across !== undefined)
    throw new InputError(
      `The mirror ${AXES[across]} = 0 cuts it, so its axis must lie in that plane.`,
    );
  const axis = normalize(given.map((part, at) => (cuts.includes(at) ? 0 : part)) as Vector);
  const summed = (weight: (motion: number) => number): number =>
    2 ** layout.mirrors.length *
    faces.reduce((sum, { area, share }) => {
      const size = length(area);
      return size > 0 ? sum + size * weight((share * dot(area, axis)) / size) : sum;
    }, 0);
  const [front, back] = [1, -1].map((sign) => summed((motion) => Math.max(sign * motion, 0)));
  const whole =
    2 ** layout.mirrors.length *
    faces.reduce((sum, each) => sum + each.share * length(each.area), 0);
  if (front + back < LEAST_ALIGNMENT * whole)
    throw new InputError('Its axis lies along its regions, so it would move no air.');
  const hasBack = Math.min(front, back) > Math.max(front, back) / 2;
  const sign = hasBack || front > back ? 1 : -1;
  // What faces the other way on a lone face, as under a rolled surround, takes from its area.
  const area = hasBack ? front : front - back;
  const { density, soundSpeed } = settings.medium ?? media.air;
  const resistance = TERMINATION * density * soundSpeed * Math.abs(area);
  const pistons = moved.map(({ region, share, gain }) => ({
    region,
    velocity: axis.map(
      (part, at) => ((sides[at] || 1) * part * share * gain) / Math.sqrt(resistance),
    ) as Vector,
    mirrored: layout.mirrors,
  }));
  return {
    load: { kind: 'vibration', velocities: [], pistons, isTerminated: true },
    resistance,
    area,
    squaredArea: summed((motion) => Math.max(sign * motion, 0) ** 2),
    images: 2 ** (layout.mirrors.length - cuts.length),
    separate: separateCount(faces, axis),
    hasBack,
    facing: scale(axis, sign),
  };
}

/** By axis: the sign of the side of its mirror that was drawn, or 0 with no mirror. That part comes first in the mesh. */
function drawnSides({ mesh: { vertices, triangles }, report: { mirrors = [] } }: Body): number[] {
  const first = triangles.subarray(0, triangles.length / 2 ** mirrors.length);
  return AXES.map((name, axis) =>
    mirrors.includes(name)
      ? Math.sign(first.reduce((sum, vertex) => sum + vertices[3 * vertex + axis], 0))
      : 0,
  );
}

/** The triangles of these regions that sound meets. */
function facesOf({ body, zones, walls, isOpen }: Layout, shares: Map<number, number>): Face[] {
  const own = (zone: number): boolean => !zones[zone].isGhost && shares.has(zones[zone].region);
  if (!body.mesh.regions.some(own)) return [];
  const kept = [...body.mesh.regions].filter(own);
  const mesh: Mesh = partOf(body.mesh, (triangle) => own(body.mesh.regions[triangle]));
  const { corners: points, perTriangle } = facetsOf(mesh, DIVISIONS);
  const pieces = piecesOf(mesh);
  return kept.flatMap((zone, triangle) => {
    const corners = [0, 1, 2].map((at) =>
      pointAt(mesh.vertices, mesh.triangles[3 * triangle + at]),
    );
    const centre = scale(corners.reduce(add), 1 / 3);
    // A surface that ends on the baffle may be a recess behind it.
    if (!isOpen[zone] && wallBefore(walls, centre)) return [];
    let area: Vector = [0, 0, 0];
    for (let facet = triangle * perTriangle; facet < (triangle + 1) * perTriangle; facet++) {
      const [a, b, c] = [0, 1, 2].map((at) => pointAt(points, 3 * facet + at));
      area = add(area, scale(triangleNormal(a, b, c), 0.5));
    }
    const share = shares.get(zones[zone].region) ?? 0;
    return {
      corners,
      centre,
      area,
      share,
      piece: pieces[triangle],
      isOutside: zones[zone].front === 0,
    };
  });
}

/** For each triangle, the first one that it hangs together with. */
function piecesOf({ triangles, regions }: Mesh): Int32Array {
  const neighbours = edgeNeighbours(triangles);
  const pieces = new Int32Array(regions.length).fill(-1);
  for (const first of regions.keys()) {
    const waiting = [first];
    for (let face = waiting.pop(); face !== undefined; face = waiting.pop()) {
      if (face < 0 || pieces[face] >= 0) continue;
      pieces[face] = first;
      waiting.push(...neighbours.subarray(3 * face, 3 * face + 3));
    }
  }
  return pieces;
}

/** The mean normal of what faces the open. */
function outwardOf(faces: Face[], cuts: number[]): Vector {
  const outer = faces.filter(({ isOutside }) => isOutside);
  const mean = outer
    .reduce<Vector>((sum, { area }) => add(sum, area), [0, 0, 0])
    .map((part, axis) => (cuts.includes(axis) ? 0 : part)) as Vector;
  if (
    !(length(mean) > 2 * LEAST_ALIGNMENT * outer.reduce((sum, { area }) => sum + length(area), 0))
  )
    throw new InputError('Its regions face no one way. Give its axis.');
  return normalize(mean);
}
