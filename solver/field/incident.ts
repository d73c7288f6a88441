// The sound that would be there without the body, with its reflections from any planes.
import { complexArray, scaled, type Complex } from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import { placeText, reflected } from '../../geometry/planes/half-space.js';
import { distance, dot, pointAt, type Vector } from '../../geometry/vector.js';
import { addon, type ComplexArray } from '../../native/addon.js';
import { wallBefore, wallsIn, wallText, type Wall } from '../layout/arrangement.js';
import { immersion, OUTSIDE, type Immersion } from './immersion.js';
import type { Load } from './load.js';
import { pointSourceField, waveAfter, withImages, type PointSources } from './point-sources.js';
import type { Solver } from './solve.js';

type Source = { position: Vector; strength: Complex };

export function greenSources(sources: Source[]): PointSources {
  return {
    points: Float64Array.from(sources.flatMap(({ position }) => position)),
    strengths: complexArray(sources.length, (source) =>
      scaled(sources[source].strength, 4 * Math.PI),
    ),
  };
}

export function sourcePositions(load: Load): Vector[] {
  return load.kind === 'pointSources' ? load.sources.map(({ position }) => position) : [];
}

const placed = new WeakMap<Load, Source[][]>();

/** The point sources that lie in each domain. */
export function sourcesByDomain(solver: Solver, load: Load): Source[][] {
  const { domains } = solver.system;
  if (load.kind !== 'pointSources') return domains.map(() => []);
  if (domains.length === 1) return [load.sources];
  const known = placed.get(load);
  if (known) return known;
  const found = immersion(solver, Float64Array.from(sourcePositions(load).flat())).domains;
  const lists = domains.map((_, domain) => load.sources.filter((__, at) => found[at] === domain));
  placed.set(load, lists);
  return lists;
}

/** In the medium. It is zero beyond a plane. */
export function incidentPressure(
  load: Load,
  wavenumber: Complex,
  walls: Wall[],
  points: Float64Array,
): ComplexArray {
  if (load.kind === 'vibration') return new Float64Array((2 * points.length) / 3);
  const values =
    load.kind === 'pointSources'
      ? pointSourceField(
          withImages(
            greenSources(load.sources.filter(({ position }) => !wallBefore(walls, position))),
            walls,
          ),
          wavenumber,
          points,
        )
      : complexArray(points.length / 3, (point) =>
          waveAt(pointAt(points, point), load.direction, wavenumber, walls),
        );
  return walls.length > 0
    ? values.map((part, at) => (wallBefore(walls, pointAt(points, at >> 1)) ? 0 : part))
    : values;
}

function waveAt(point: Vector, direction: Vector, wavenumber: Complex, walls: Wall[]): Complex {
  if (walls.length === 0) return waveAfter(wavenumber, -dot(direction, point));
  const [direct, image] = [point, reflected(point, walls[0])].map((place) =>
    waveAt(place, direction, wavenumber, walls.slice(1)),
  );
  const sign = walls[0].isSoft ? -1 : 1;
  return { re: direct.re + sign * image.re, im: direct.im + sign * image.im };
}

export interface IncidentSound {
  /** What a scattered pressure is counted from. */
  inMedium: ComplexArray;
  /** The direct pressure of the sources in each point's own domain. */
  direct: ComplexArray;
}

export function incidentSound(
  solver: Solver,
  load: Load,
  points: Float64Array,
  immersed: Immersion,
): IncidentSound {
  const { arrangement, domains } = solver.system;
  const inMedium = incidentPressure(load, domains[0].wavenumber, arrangement.walls, points);
  if (domains.length === 1) return { inMedium, direct: inMedium };
  const fields = sourcesByDomain(solver, load).map((sources, domain) =>
    domain === 0 && load.kind === 'planeWave'
      ? inMedium
      : pointSourceField(
          withImages(greenSources(sources), wallsIn(arrangement, domain)),
          domains[domain].wavenumber,
          points,
        ),
  );
  return { inMedium, direct: inMedium.map((_, at) => fields[immersed.domains[at >> 1]][at]) };
}

/** Refuses a source that is not in a fluid, and warns of one that these patches cannot follow. */
export function inspectSources(solver: Solver, load: Load): string[] {
  const positions = sourcePositions(load);
  if (positions.length === 0) return [];
  const { arrangement, surface } = solver.system;
  const buried = positions[
    immersion(solver, Float64Array.from(positions.flat())).shares.findIndex(
      (share) => share < OUTSIDE,
    )
  ] as Vector | undefined;
  if (buried) {
    const wall = wallBefore(arrangement.walls, buried);
    const where = wall
      ? `on the wrong side of ${wallText(wall)}`
      : arrangement.isInterior
        ? 'outside the interior, or on or in a wall'
        : 'inside the body or on its surface';
    throw new InputError(`The source at ${placeText(buried)} is ${where}.`);
  }
  const { points, weights } = addon().surfaceNodes(surface);
  const close = positions.find((position) =>
    weights.some(
      (weight, node) =>
        Math.abs(points[3 * node] - position[0]) ** 2 < 2 * weight &&
        distance(pointAt(points, node), position) ** 2 < 2 * weight,
    ),
  );
  return close
    ? [
        `The source at ${placeText(close)} is nearer to the surface than the nodes there resolve, so the field beside it is rough. Refine around it.`,
      ]
    : [];
}
