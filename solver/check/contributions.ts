import { joined, split } from '../../common/complex.js';
import { SINGLE_LAYER } from '../equation/coefficients.js';
import { changedDomain, withDomains, type System } from '../equation/system.js';
import { uncovered } from '../field/nearest-surface.js';
import { incidentSound } from '../field/incident.js';
import type { Load } from '../field/load.js';
import { pressuresOf } from '../field/pressure.js';
import type { Scene } from '../field/solution.js';
import { formulationOf } from '../physics/formulations.js';
import type { Checked, Measurement } from './measurement.js';
import type { Solved } from './refinement.js';
import { pointScaler, radiatingBounds } from './lobes.js';
import { moduli, type Observation } from './value-errors.js';

/** A share under this part of the largest at its point is judged against that part. */
const LEAST_SHARE = 0.1;

/**
 * Each region's part of the Helmholtz integral at the points, region by region, and then the
 * incident sound. They add up to the total pressure.
 */
export function contributions(
  scene: Scene,
  { drive: load, points: given }: { drive: Load; points: Float64Array },
): Measurement<Checked & { names: string[]; shares: Float64Array; isVoid: Uint8Array }> {
  const { points, immersed } = uncovered(scene, given);
  const incident = incidentSound(scene, load, points, immersed);
  const nothing = new Float64Array(incident.direct.length);
  const { total: direct, isVoid } = pressuresOf(
    scene,
    { density: new Float64Array(2 * scene.system.unknowns) },
    incident,
    points,
    immersed,
  );
  const { isDirect } = formulationOf(scene.system);
  const { zones, recess } = scene.system.arrangement;
  const regions = [...scene.regionNames.keys(), ...(recess === undefined ? [] : [-1])];

  const scaler = pointScaler(points, radiatingBounds(scene.system));
  const observe = ({ scene: level, solution: { density } }: Solved): Observation => {
    const { patchOf } = level.system.map;
    const byRegion = (system: System): Float64Array[] =>
      regions.map((region) => {
        const own = density.map((part, at) =>
          zones[system.patches.regions[patchOf[at >> 1]]].region === region ? part : 0,
        );
        return pressuresOf(
          { ...level, system },
          { density: own },
          { inMedium: nothing, direct: nothing },
          points,
          immersed,
        ).total;
      });
    // On a soft body the density is −q, and the scattered pressure is its single layer.
    const shares = isDirect
      ? byRegion(level.system)
      : withDomains(
          level.system,
          [changedDomain(level.system.domains[0], () => SINGLE_LAYER)],
          byRegion,
        );
    const values = joined([...shares, direct]);
    const lobes = split(moduli(values), shares.length + 1).map((sizes) =>
      scaler(sizes, scene.system.wavenumber),
    );
    const largest = lobes.slice(0, -1).reduce((a, b) => a.map((size, at) => Math.max(size, b[at])));
    const scales = lobes.map((own) =>
      own.map((size, at) => Math.max(size, LEAST_SHARE * largest[at])),
    );
    return { values, scales: joined(scales) };
  };
  return {
    drives: [load],
    isOfSoftFlux: !isDirect,
    observe,
    answer: ({ results, errors, ...rest }) => ({
      ...rest,
      names: [...regions.map((region) => scene.regionNames[region] ?? '(mouth)'), '(incident)'],
      shares: results[0].values,
      errors: errors?.[0],
      isVoid,
    }),
  };
}
