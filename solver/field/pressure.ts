import { addon, type ComplexArray } from '../../native/addon.js';
import { complexArray, polar } from '../../common/complex.js';
import { dot, pointAt } from '../../geometry/vector.js';
import { formulationOf } from '../physics/formulations.js';
import type { Load } from './load.js';
import { INSIDE, OUTSIDE } from './immersion.js';
import { pointSourceField } from './point-sources.js';
import { greenSources, sumLayers, type Scene, type Solution } from './solution.js';
import { summingTolerance } from './solve.js';

export interface Pressures {
  /** Pa. Both are 0 at a point that is void. */
  scattered: ComplexArray;
  total: ComplexArray;
  /** 1 for a point with no pressure: inside a body, or at a source itself. */
  isVoid: Uint8Array;
}

/** At x, y, z triples in metres, however close to the surface, or on it. `shares` is their immersion. */
export function pressuresOf(
  scene: Scene,
  solution: Solution,
  incident: ComplexArray,
  points: Float64Array,
  shares: Float64Array,
): Pressures {
  const { system, team } = scene;
  const scattered = sumLayers(system, solution, (equation, density) =>
    addon().evaluateField(equation, team, points, density, summingTolerance(scene)),
  );
  const total = new Float64Array(scattered.length);
  const isSoft = !formulationOf(system).isDirect;
  const isVoid = Uint8Array.from(shares, (fluid, point) => {
    const lacksPressure =
      fluid < INSIDE || !Number.isFinite(incident[2 * point] + incident[2 * point + 1]);
    // On the surface, the integrals give the pressure times the share of fluid.
    const factor = fluid > OUTSIDE ? 1 : isSoft ? 0 : 1 / fluid;
    for (const part of [2 * point, 2 * point + 1]) {
      total[part] = lacksPressure ? 0 : factor * (incident[part] + scattered[part]);
      if (factor !== 1 || lacksPressure)
        scattered[part] = lacksPressure ? 0 : total[part] - incident[part];
    }
    return Number(lacksPressure);
  });
  return { scattered, total, isVoid };
}

export function incidentPressure(
  load: Load,
  wavenumber: number,
  points: Float64Array,
): ComplexArray {
  const count = points.length / 3;
  if (load.kind === 'vibration') return new Float64Array(2 * count);
  if (load.kind === 'pointSources') return pointSourceField(greenSources(load), wavenumber, points);
  return complexArray(count, (point) =>
    polar(1, -wavenumber * dot(load.direction, pointAt(points, point))),
  );
}
