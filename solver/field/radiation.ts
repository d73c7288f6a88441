import { addon, borrowing, type ComplexArray } from '../../native/addon.js';
import {
  addMultiple,
  complexArray,
  complexAt,
  difference,
  polar,
  scaled,
  times,
  total,
  type Complex,
} from '../../common/complex.js';
import { gaussLegendre } from '../../geometry/measure.js';
import { InputError } from '../../common/input-error.js';
import {
  between,
  boundsOf,
  distance,
  dot,
  pointAt,
  scale,
  type Vector,
} from '../../geometry/vector.js';
import { formulationOf } from '../physics/formulations.js';
import type { Load } from './load.js';
import { pointSourceFarField, withImages } from './point-sources.js';
import { sumLayers, type Scene, type Solution } from './solution.js';
import type { Solver } from './solve.js';
import {
  loudestDirection,
  MOST_RINGS_KEPT,
  resampled,
  ringAzimuths,
  ringHeights,
  ringsFor,
} from './sphere-grid.js';
import { directTraces } from './surface-field.js';
import { isShown, withWallImages, type Zone } from '../layout/arrangement.js';
import { greenSources, sourcePositions, sourcesByDomain } from './incident.js';
import { coefficientsAt } from '../equation/coefficients.js';
import type { System } from '../equation/system.js';
import { firstNodes } from '../surface/patches.js';

const MOST_RINGS = 1000;

/** For a plane wave, in m². The first two add up to the third, as far as the solution is right. */
export interface CrossSections {
  scattering: number;
  absorption: number;
  extinction: number;
}

/** For sources or a vibration, with the sources' own sound. Amplitudes are peak values. */
export interface Radiation {
  /** W. */
  radiatedPower: number;
  absorbedPower: number;
  /** dB, toward `axis`. */
  directivityIndex: number;
  axis: Vector;
  /** Where no axis was given: the far field on a grid of `sphere-grid.ts`, with its phase counted from `centre`. */
  pattern?: { centre: Vector; values: ComplexArray };
}

export function crossSectionsOf(
  scene: Scene,
  solution: Solution,
  direction: Vector,
): CrossSections {
  const { directions, weights } = sphereRule(scene, []);
  const forward = scatteredFarField(scene, solution, Float64Array.from(scale(direction, -1)));
  return {
    scattering: integrate(weights, scatteredFarField(scene, solution, directions)),
    absorption: absorbed(scene, solution),
    // The optical theorem.
    extinction: (4 * Math.PI * forward[1]) / scene.system.wavenumber,
  };
}

/** Without an axis, the directivity index is that of the loudest direction. */
export function radiationOf(
  scene: Scene,
  solution: Solution,
  load: Exclude<Load, { kind: 'planeWave' }>,
  axis?: Vector,
): Radiation {
  const { walls, isInterior } = scene.system.arrangement;
  const twiceImpedance = 2 * scene.medium.density * scene.medium.soundSpeed;
  // A structure that is pushed gives power to the fluid, and takes none from it.
  const isPushed = load.kind === 'vibration' && !!(load.forces ?? load.pressures);
  const absorbedPower =
    absorbed(scene, isPushed ? { ...solution, yielded: undefined } : solution) / twiceImpedance;
  if (isInterior)
    return { radiatedPower: 0, absorbedPower, directivityIndex: 0, axis: axis ?? [1, 0, 0] };
  const farField = (receivers: Float64Array): ComplexArray =>
    wholeFarField(scene, solution, load, receivers);
  const { directions, weights, spacing, centre } = sphereRule(scene, sourcePositions(load).flat());
  const amplitudes = farField(directions);
  const rings = Math.round(Math.PI / spacing);
  const centred = complexArray(weights.length, (at) =>
    times(
      complexAt(amplitudes, at),
      polar(1, scene.system.wavenumber * dot(pointAt(directions, at), centre)),
    ),
  );
  const isKept = !axis && rings <= MOST_RINGS_KEPT;
  // The square has twice the harmonics.
  const finer = isKept
    ? resampled(centred, ringHeights(2 * rings), ringAzimuths(2 * rings))
    : centred;
  const squares = new Float64Array(finer.length / 2).map(
    (_, at) => finer[2 * at] ** 2 + finer[2 * at + 1] ** 2,
  );
  let toward = axis ?? loudestDirection(squares, farField);
  const integral = integrate(weights, amplitudes);
  if (integral === 0)
    throw new InputError('Nothing radiates: the sources or velocities come to zero.');
  for (const wall of walls)
    toward = toward.with(wall.axis, wall.sign * Math.abs(toward[wall.axis])) as Vector;
  return {
    radiatedPower: integral / twiceImpedance,
    absorbedPower,
    directivityIndex:
      10 * Math.log10(integrate([4 * Math.PI], farField(Float64Array.from(toward))) / integral),
    axis: toward,
    pattern: isKept ? { centre, values: centred } : undefined,
  };
}

/** With the sound that point sources send directly. */
export function wholeFarField(
  scene: Scene,
  solution: Solution,
  load: Load,
  receivers: Float64Array,
): ComplexArray {
  const scattered = scatteredFarField(scene, solution, receivers);
  if (load.kind !== 'pointSources' || load.withoutDirect) return scattered;
  return total(
    scattered,
    pointSourceFarField(
      withImages(greenSources(sourcesByDomain(scene, load)[0]), scene.system.arrangement.walls),
      scene.system.domains[0].wavenumber,
      receivers,
    ),
  );
}

/**
 * The scattered or radiated pressure far away is amplitude × e^(ikr)/r: in Pa·m, which for a plane
 * wave of 1 Pa is in metres. Beyond a plane it is the image of that on the fluid's side.
 */
export function scatteredFarField(
  { system, team }: Solver,
  solution: Solution,
  receivers: Float64Array,
): ComplexArray {
  const { density: whole, passing } = solution;
  return sumLayers(
    system,
    0,
    { ...solution, density: passing ? difference(whole, passing) : whole },
    (equation, density) =>
      borrowing(addon().createVectors(density, 1), (vectors) =>
        addon().fullFarField(equation, team, receivers, vectors),
      ),
  );
}

/** ∫ conj(p) q dS / k over what faces the medium. It is 2ρc × (the reactive power + i × the power that leaves the surface). */
export function surfaceFlow(scene: Scene, solution: Solution): Complex {
  const { spaces, recess } = scene.system.arrangement;
  return flowThrough(scene, solution, ({ front }) => Number([0, recess].includes(spaces[front])));
}

/** What the walls and the sheets draw, and what flows into each lossy fluid and not out again. The open medium is left out. */
export function absorbed(scene: Scene, solution: Solution): number {
  const { arrangement, domains } = scene.system;
  if (!formulationOf(scene.system).isDirect) return 0;
  const loss = (space?: number): number =>
    Number(
      space !== undefined &&
        (space > 0 || arrangement.isInterior) &&
        domains[arrangement.spaces[space]].wavenumber.im > 0,
    );
  const intoWalls = flowThrough(
    scene,
    { density: solution.density, flux: solution.yielded },
    ({ back }) => Number(back === undefined),
  );
  const intoSheets = flowThrough(
    scene,
    solution,
    ({ back }) => 1 - loss(back),
    fallsOf(scene.system, solution),
  );
  const intoFluids = flowThrough(scene, solution, ({ front, back }) => loss(front) - loss(back));
  return intoFluids.im + intoSheets.im - intoWalls.im;
}

/** The pressure behind each sheet less that at its front, times √weight. */
function fallsOf(
  { map, patches, arrangement, domains }: System,
  { density }: Solution,
): ComplexArray {
  const [falls, firsts] = [new Float64Array(density.length), firstNodes(patches.orders)];
  map.faces.forEach((face, patch) => {
    const { back, isSecond } = arrangement.zones[patches.regions[patch]];
    if (back === undefined || !isSecond) return;
    const { d } = coefficientsAt(domains[arrangement.spaces[back]].coefficients, patch);
    addMultiple(
      falls.subarray(2 * firsts[face], 2 * firsts[face + 1]),
      scaled(d, -1),
      density.subarray(2 * firsts[patch], 2 * firsts[patch + 1]),
    );
  });
  return falls;
}

function flowThrough(
  { system }: Scene,
  solution: Solution,
  weightOf: (zone: Zone) => number,
  otherPressure?: ComplexArray,
): Complex {
  const { pressure: own, flux } = directTraces(system, solution);
  const pressure = otherPressure ?? own;
  const weights = system.arrangement.zones.map((zone) =>
    isShown(zone) ? weightOf(zone) / system.wavenumber : 0,
  );
  let [re, im] = [0, 0];
  system.map.patchOf.forEach((patch, node) => {
    const [weight, at] = [weights[system.patches.regions[patch]], 2 * node];
    re += weight * (pressure[at] * flux[at] + pressure[at + 1] * flux[at + 1]);
    im += weight * (pressure[at] * flux[at + 1] - pressure[at + 1] * flux[at]);
  });
  return { re, im };
}

/** Gauss in height and even in azimuth: exact for |f|² of whatever fits round the body and `others`. */
export function sphereRule(
  { system }: Scene,
  others: Iterable<number>,
): { directions: Float64Array; weights: number[]; spacing: number; centre: Vector } {
  const body = boundsOf(system.patches.geometry.points);
  const { walls } = system.arrangement;
  const { min, max } = withWallImages(boundsOf([...body.min, ...body.max, ...others]), walls);
  const rings = ringsFor((system.wavenumber * distance(min, max)) / 2);
  if (rings > MOST_RINGS) {
    throw new InputError(
      'The sources or the planes lie too many wavelengths from the body to integrate the power over all directions.',
    );
  }
  const spacing = Math.PI / rings;
  const samples = gaussLegendre(rings).flatMap(([node, weight]) =>
    Array.from({ length: 2 * rings }, (_, step) => {
      const [height, ring] = [2 * node - 1, 2 * Math.sqrt(node * (1 - node))];
      // The pattern is symmetric in each plane, and only the fluid's side counts.
      return {
        direction: [ring * Math.cos(step * spacing), ring * Math.sin(step * spacing), height],
        weight: (2 * weight * spacing) / 2 ** walls.length,
      };
    }),
  );
  return {
    directions: Float64Array.from(samples.flatMap(({ direction }) => direction)),
    weights: samples.map(({ weight }) => weight),
    spacing,
    centre: between(min, max, 0.5),
  };
}

function integrate(weights: number[], amplitudes: ComplexArray): number {
  return weights.reduce(
    (sum, weight, index) =>
      sum + weight * (amplitudes[2 * index] ** 2 + amplitudes[2 * index + 1] ** 2),
    0,
  );
}
