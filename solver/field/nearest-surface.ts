import { quotient, type Complex } from '../../common/complex.js';
import { interpolate, interpolationWeights } from '../../geometry/curved-triangle.js';
import { sum } from '../../geometry/measure.js';
import { RayCaster } from '../../geometry/ray-caster.js';
import {
  add,
  cross,
  distance,
  dot,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vector,
} from '../../geometry/vector.js';
import { addon } from '../../native/addon.js';
import { coefficientsAt, ONE, ZERO } from '../equation/coefficients.js';
import { equivalentRadius } from '../physics/formulation.js';
import { formulationOf } from '../physics/formulations.js';
import { patchCorners, type Patches } from '../surface/patches.js';
import { immersion, INSIDE, type Immersion } from './immersion.js';
import type { Scene } from './solution.js';
import { facetsOf } from '../../geometry/facets.js';
import type { Mesh } from '../../geometry/mesh.js';

/** A source is lifted this far off the surface: in radians of the wave, and in the body's radii. */
const LIFT_IN_RADIANS = 0.03;
const LIFT_IN_RADII = 0.01;
/** A point this far inside, as a share of the lift, was meant to lie on the surface. */
const FORGIVEN_DEPTH = 0.1;
const NEWTON_STEPS = 5;

/** The pressure at a point is `gain` times that at `position`, where a source can stand. */
export interface Receiver {
  position: Vector;
  gain: Complex;
}

/**
 * Undefined inside the body. Close to the surface the boundary condition gives the pressure's slope,
 * so a point there is moved out along the normal, with an error of second order.
 */
export function receiverInFluid(
  { system }: Scene,
  point: Vector,
  share: number,
): Receiver | undefined {
  const radius = equivalentRadius(sum(addon().surfaceNodes(system.surface).weights));
  const lift = Math.min(LIFT_IN_RADIANS / system.wavenumber, LIFT_IN_RADII * radius);
  const foot = footOf(
    system.patches,
    new RayCaster(patchCorners(system.patches)),
    point,
    0.1 * radius,
  );
  const gap = distance(point, foot.point);
  if (share < INSIDE && gap > Math.max(FORGIVEN_DEPTH * lift, system.arrangement.deviation ?? 0))
    return undefined;
  if (gap >= lift) return { position: point, gain: ONE };

  // p ∝ d − c × height, which holds to second order only where the slope is small.
  const { c, d } = formulationOf(system).isDirect
    ? coefficientsAt(system.domains[0].coefficients, foot.patch)
    : { c: ONE, d: ZERO };
  const height = share < INSIDE || gap < 1e-3 * lift ? 0 : gap;
  const [own, lifted] = [height, lift].map((each) => ({
    re: d.re - each * c.re,
    im: d.im - each * c.im,
  }));
  return {
    position: add(foot.point, scale(foot.normal, lift)),
    gain: quotient(own, lifted),
  };
}

/**
 * Fitted patches may cover a point that lies on the surface that the user gave, such as a microphone
 * in an ear. It is moved onto them.
 */
export function uncovered(
  scene: Scene,
  given: Float64Array,
): { points: Float64Array; immersed: Immersion } {
  const {
    patches,
    arrangement: { deviation },
  } = scene.system;
  const immersed = immersion(scene, given);
  if (!deviation || immersed.shares.every((share) => share >= INSIDE))
    return { points: given, immersed };
  const { corners, sags } = facetsOf(
    { regions: patches.regions, curved: patches.geometry } as Mesh,
    3,
  );
  const reach = deviation + 2 * sags.reduce((most, sag) => Math.max(most, sag));
  const [facets, flat] = [new RayCaster(corners), new RayCaster(patchCorners(patches))];
  const points = given.slice();
  immersed.shares.forEach((share, at) => {
    const point = pointAt(given, at);
    if (share >= INSIDE || facets.nearest(point).distance > reach) return;
    const foot = footOf(patches, flat, point, 10 * reach);
    if (distance(foot.point, point) <= 1.5 * deviation) points.set(foot.point, 3 * at);
  });
  return { points, immersed: immersion(scene, points) };
}

/** The nearest place on the curved patches. `bulge` bounds how far they lie from their corners' planes. */
function footOf(
  patches: Patches,
  caster: RayCaster,
  point: Vector,
  bulge: number,
): { point: Vector; normal: Vector; patch: number } {
  const { degree, points } = patches.geometry;
  const nearest = caster.nearest(point);
  const candidates =
    nearest.distance > bulge
      ? [nearest.facet]
      : caster.around(point, 2 * nearest.distance + 1e-3 * bulge);
  const feet = candidates.map((patch) => {
    let [u, v] = [1 / 3, 1 / 3];
    for (let step = 0; ; step++) {
      const {
        point: place,
        tangentU,
        tangentV,
      } = interpolate(points, patch, interpolationWeights(degree, u, v));
      const [normal, offset] = [cross(tangentU, tangentV), subtract(point, place)];
      if (step === NEWTON_STEPS) return { point: place, normal: normalize(normal), patch };
      u = Math.max(u + dot(cross(offset, tangentV), normal) / dot(normal, normal), 0);
      v = Math.max(v + dot(cross(tangentU, offset), normal) / dot(normal, normal), 0);
      [u, v] = [u, v].map((each) => each / Math.max(u + v, 1));
    }
  });
  const best = feet.reduce((a, b) => (distance(b.point, point) < distance(a.point, point) ? b : a));
  // On an edge or at a corner, the mean of the normals that meet there points into the open.
  const alike = feet.filter((foot) => distance(foot.point, best.point) < 1e-4 * bulge);
  return { ...best, normal: normalize(alike.map(({ normal }) => normal).reduce(add)) };
}
