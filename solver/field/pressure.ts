import { gather } from '../../geometry/edit-mesh.js';
import { addon, type ComplexArray } from '../../native/addon.js';
import { formulationOf } from '../physics/formulations.js';
import { INSIDE, OUTSIDE, type Immersion } from './immersion.js';
import type { IncidentSound } from './incident.js';
import { sumLayers, type Scene, type Solution } from './solution.js';
import { summingTolerance } from './solve.js';

export interface Pressures {
  /** Pa. Both are 0 at a point that is void. */
  scattered: ComplexArray;
  total: ComplexArray;
  /** 1 for a point with no pressure: inside a solid, beyond a plane, or at a source itself. */
  isVoid: Uint8Array;
}

/** At x, y, z triples in metres, however close to the surface, or on it. */
export function pressuresOf(
  scene: Scene,
  solution: Solution,
  { inMedium, direct }: IncidentSound,
  points: Float64Array,
  { shares, domains }: Immersion,
): Pressures {
  const { system, team } = scene;
  const scattered = new Float64Array(direct.length);
  system.domains.forEach((_, domain) => {
    const own = [...domains.keys()].filter(
      (point) => domains[point] === domain && shares[point] >= INSIDE,
    );
    if (own.length === 0) return;
    const places = gather(points, own, 3);
    const field = sumLayers(system, domain, solution, (equation, density) =>
      addon().evaluateField(equation, team, places, density, summingTolerance(scene)),
    );
    own.forEach((point, at) => scattered.set(field.subarray(2 * at, 2 * at + 2), 2 * point));
  });
  const total = new Float64Array(scattered.length);
  const isSoft = !formulationOf(system).isDirect;
  const isVoid = Uint8Array.from(shares, (fluid, point) => {
    const lacksPressure =
      fluid < INSIDE ||
      !Number.isFinite(inMedium[2 * point] + direct[2 * point] + direct[2 * point + 1]);
    // On the surface, the integrals give the pressure times the share of fluid.
    const factor = fluid > OUTSIDE ? 1 : isSoft ? 0 : 1 / fluid;
    for (const part of [2 * point, 2 * point + 1]) {
      total[part] = lacksPressure ? 0 : factor * (direct[part] + scattered[part]);
      if (factor !== 1 || lacksPressure || direct[part] !== inMedium[part])
        scattered[part] = lacksPressure ? 0 : total[part] - inMedium[part];
    }
    return Number(lacksPressure);
  });
  return { scattered, total, isVoid };
}
