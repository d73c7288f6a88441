import { joined } from '../../common/complex.js';
import { immersion } from '../field/immersion.js';
import type { Load } from '../field/load.js';
import { incidentPressure, pressuresOf } from '../field/pressure.js';
import type { Scene } from '../field/solution.js';
import { withSoftFluxScene } from '../field/surface-field.js';
import { formulationOf } from '../physics/formulations.js';
import { ONE, packCoefficients, ZERO } from '../equation/coefficients.js';
import { withCoefficients } from '../equation/system.js';
import { patchOfNodes } from '../surface/patches.js';
import { observeAll, type Checked } from './answers.js';
import type { CheckRequest, Solved } from './ladder.js';
import { moduli, scalesOf, type Observation } from './value-errors.js';

/** A share under this part of the largest is judged against that part. */
const LEAST_SHARE = 0.1;

/**
 * Each region's part of the Helmholtz integral at the points, region by region, and then the
 * incident sound. They add up to the total pressure.
 */
export function scatteringContributions(
  scene: Scene,
  load: Load,
  points: Float64Array,
  request?: CheckRequest,
): Checked & { shares: Float64Array; isVoid: Uint8Array } {
  const immersed = immersion(scene, points);
  const incident = incidentPressure(load, scene.system.wavenumber, points);
  const silence = new Float64Array(incident.length);
  const { total: direct, isVoid } = pressuresOf(
    scene,
    { density: new Float64Array(2 * scene.system.unknowns) },
    incident,
    points,
    immersed,
  );
  const { isDirect } = formulationOf(scene.system);

  const observe = ({ scene: level, solution: { density } }: Solved): Observation => {
    const { system } = level;
    const patchOf = patchOfNodes(system.patches.orders);
    const byRegion = (equation = system.equation): Float64Array[] =>
      scene.regionNames.map((_, region) => {
        const own = density.map((part, at) =>
          system.patches.regions[patchOf[at >> 1]] === region ? part : 0,
        );
        return pressuresOf(
          { ...level, system: { ...system, equation } },
          { density: own },
          silence,
          points,
          immersed,
        ).total;
      });
    // On a soft body the density is −q, and the scattered pressure is its single layer.
    const single = { a: ONE, b: ZERO, c: ONE, d: ZERO, jump: ZERO };
    const shares = isDirect
      ? byRegion()
      : withCoefficients(
          system,
          packCoefficients(system.patches.orders.length, () => single),
          byRegion,
        );
    const values = joined([...shares, direct]);
    const sizes = moduli(values);
    const largest = moduli(joined(shares)).reduce((a, b) => Math.max(a, b));
    return { values, scales: scalesOf(sizes, LEAST_SHARE * largest) };
  };
  const run = (solving: Scene): ReturnType<typeof observeAll> =>
    observeAll(solving, [load], { observe }, request);
  const { results, errors, ...rest } = isDirect ? run(scene) : withSoftFluxScene(scene, run);
  return { ...rest, shares: results[0].values, errors: errors?.[0], isVoid };
}
