import {
  addMultiple,
  complexArray,
  complexAt,
  difference,
  modulus,
  norm,
  quotient,
  scaled,
  times,
  type Complex,
} from '../../common/complex.js';
import { gather } from '../../geometry/edit-mesh.js';
import { addon, type ComplexArray, type SurfaceNodes } from '../../native/addon.js';
import { coefficientsAt, ONE, transposed } from '../equation/coefficients.js';
import { rowsTimes, changedDomain, frontOf, withDomains, type System } from '../equation/system.js';
import { isShown } from '../layout/arrangement.js';
import { firstNodes } from '../surface/patches.js';
import type { Load } from './load.js';
import { drivingOf, type Scene, type Solution } from './solution.js';
import { solveVectors, summingTolerance } from './solve.js';

const MOST_CORRECTIONS = 8;
const FLUX_RESIDUAL = 1e-3;

/** Values at the nodes, patch by patch. */
export interface SurfaceField extends SurfaceNodes {
  /** Total, in Pa. */
  pressure: ComplexArray;
  /** Outward normal, in m/s. */
  velocity: ComplexArray;
}

/** p, and q = ∂p/∂n over the density of its fluid in units of the medium's. Each is times √weight. */
export interface Traces {
  pressure: ComplexArray;
  flux: ComplexArray;
}

/** On the patches that `shownPatches` gives. */
export function surfaceFieldOf(
  { system, medium }: Scene,
  { pressure, flux }: Traces,
): SurfaceField {
  const { points, normals, weights } = addon().surfaceNodes(system.surface);
  const { patches, arrangement } = system;
  const { patchOf } = system.map;
  const shown = [...patchOf.keys()].filter((node) =>
    isShown(arrangement.zones[patches.regions[patchOf[node]]]),
  );
  const unscaled = (values: ComplexArray, factor: Complex): ComplexArray =>
    complexArray(shown.length, (at) =>
      times(complexAt(values, shown[at]), scaled(factor, 1 / Math.sqrt(weights[shown[at]]))),
    );
  // v = q / iωρ
  const velocity = unscaled(flux, {
    re: 0,
    im: -1 / (system.wavenumber * medium.soundSpeed * medium.density),
  });
  return {
    points: gather(points, shown, 3),
    normals: gather(normals, shown, 3),
    weights: gather(weights, shown, 1),
    pressure: unscaled(pressure, ONE),
    velocity,
  };
}

/**
 * p = d σ and q = −c σ, beside any q that is prescribed. Where two patches coincide, the first gets
 * both. On a free sheet p is the front's less the back's. Not for the combined-field equation.
 */
export function directTraces(system: System, { density, flux: prescribed }: Solution): Traces {
  const [pressure, flux] = [new Float64Array(density.length), new Float64Array(density.length)];
  forEachTrace(system, ({ own, first, toPressure, toFlux, fluid }) => {
    addMultiple(own(pressure), toPressure, own(density));
    addMultiple(first(flux), toFlux, own(density));
    if (prescribed) addMultiple(first(flux), quotient(ONE, fluid), own(prescribed));
  });
  return { pressure, flux };
}

/** The g for which Σ g σ is the sum of the density's traces times these weights. */
export function traceFunctional(system: System, weights: Partial<Traces>): ComplexArray {
  const functional = new Float64Array(2 * system.unknowns);
  forEachTrace(system, ({ own, first, toPressure, toFlux }) => {
    if (weights.pressure) addMultiple(own(functional), toPressure, own(weights.pressure));
    if (weights.flux) addMultiple(own(functional), toFlux, first(weights.flux));
  });
  return functional;
}

interface PatchTrace {
  /** The values on the patch, and on the first patch of its face. */
  own: (values: ComplexArray) => ComplexArray;
  first: (values: ComplexArray) => ComplexArray;
  toPressure: Complex;
  toFlux: Complex;
  /** The density of the fluid at its front, over the medium's. */
  fluid: Complex;
}

function forEachTrace(system: System, visit: (trace: PatchTrace) => void): void {
  const firsts = firstNodes(system.patches.orders);
  system.map.faces.forEach((face, patch) => {
    const front = frontOf(system, patch);
    const { b, c: single, d, jump } = coefficientsAt(front.coefficients, patch);
    const { isFree } = system.arrangement.zones[system.patches.regions[patch]];
    const c = isFree && modulus(b) > 0 ? quotient(jump, b) : single;
    const length = 2 * (firsts[patch + 1] - firsts[patch]);
    visit({
      own: (values) => values.subarray(2 * firsts[patch], 2 * firsts[patch] + length),
      first: (values) => values.subarray(2 * firsts[face], 2 * firsts[face] + length),
      toPressure: d,
      toFlux: quotient(scaled(c, -1), front.density),
      fluid: front.density,
    });
  });
}

/**
 * On a body that is soft all over, q solves (½ + S′ − iηS) q = (∂/∂n − iη) p_incident. That is the
 * transpose of the factored equation but for its quadrature. Lends `use` the scene whose density is −q.
 */
export function withSoftFluxScene<Result>(scene: Scene, use: (scene: Scene) => Result): Result {
  const domains = scene.system.domains.map((domain) => changedDomain(domain, transposed));
  return withDomains(scene.system, domains, (system) =>
    use({ ...scene, system, isTransposed: true }),
  );
}

export function softTraces(density: ComplexArray): Traces {
  return { pressure: new Float64Array(density.length), flux: density.map((part) => -part) };
}

/** The transposed factors leave a few per cent of that density, which this removes. */
export function polished(scene: Scene, load: Load, density: ComplexArray): ComplexArray {
  const { system, team } = scene;
  const wanted = drivingOf(scene, load).rightHandSide;
  for (let correction = 0; correction < MOST_CORRECTIONS; correction++) {
    const excess = difference(rowsTimes(system, team, density, summingTolerance(scene)), wanted);
    if (norm(excess) <= FLUX_RESIDUAL * norm(wanted)) break;
    density = difference(density, solveVectors(scene, excess));
  }
  return density;
}
