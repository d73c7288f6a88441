import {
  addMultiple,
  bilinear,
  complexArray,
  complexAt,
  scaled,
  times,
  total,
  type Complex,
} from '../../common/complex.js';
import { addon, type ComplexArray, type Equation } from '../../native/addon.js';
import { NOTHING, ONE, SINGLE_LAYER, withJump, ZERO } from '../equation/coefficients.js';
import { changedDomain, frontOf, withDomains, type System } from '../equation/system.js';
import { volumeRowsOf, type VolumeRow } from '../equation/volume-rows.js';
import type { Medium } from '../settings.js';
import { patchOfNodes } from '../surface/patches.js';
import { sharesOf } from './immersion.js';
import { greenSources, sourcesByDomain } from './incident.js';
import type { Load, Vibration } from './load.js';
import { pointSourceRightHandSide } from './point-sources.js';
import {
  passingDensity,
  planeWaveRightHandSide,
  projected,
  solveVectors,
  summingTolerance,
  type Solver,
} from './solve.js';
import { normalVelocities } from './vibration.js';

/** A factored body and its surroundings. */
export interface Scene extends Solver {
  medium: Medium;
  regionNames: string[];
}

/** In each domain, the body's field is (c S + d D) density − S flux. */
export interface Solution {
  density: ComplexArray;
  /** The part of ∂p/∂n that is prescribed, times √weight. */
  flux?: ComplexArray;
  /** See `passingDensity`. */
  passing?: ComplexArray;
}

/** What a load puts into the equation. */
export interface Driving extends Omit<Solution, 'density'> {
  rightHandSide: ComplexArray;
}

export function solveFor(scene: Scene, load: Load): Solution {
  const { rightHandSide, ...given } = drivingOf(scene, load);
  return { ...given, density: solveVectors(scene, rightHandSide) };
}

export function drivingOf(scene: Scene, load: Load): Driving {
  const { system, team } = scene;
  if (load.kind === 'planeWave') {
    const rightHandSide = projected(scene, planeWaveRightHandSide(system, load.direction));
    return { rightHandSide, passing: passingDensity(system, rightHandSide) };
  }
  const flux = load.kind === 'vibration' ? prescribedFlux(scene, load) : undefined;
  const values = flux
    ? withDomains(
        system,
        system.domains.map((domain) =>
          changedDomain(domain, (own, side) =>
            withJump({ ...own, c: side > 0 ? ONE : ZERO, d: ZERO }, side),
          ),
        ),
        ({ equation }) =>
          addon().evaluateRows(equation, team, everyRow(system), flux, summingTolerance(scene)),
      )
    : sourcesByDomain(scene, load)
        .flatMap((sources, domain) =>
          sources.length > 0
            ? pointSourceRightHandSide(system, team, greenSources(sources), domain)
            : [],
        )
        .reduce(total);
  for (const row of volumeRowsOf(system))
    addMultiple(
      values,
      flux ? scaled(bilinear(row.values, flux), -1) : sourcesIn(scene, load, row),
      row.column,
    );
  return { rightHandSide: projected(scene, values), flux };
}

/** 4π Σ strength × ψ over the sources in a pocket. */
function sourcesIn(scene: Scene, load: Load, { domain, patches, valueAt }: VolumeRow): Complex {
  const sources = sourcesByDomain(scene, load)[domain];
  if (sources.length === 0) return ZERO;
  const { points, strengths } = greenSources(sources);
  const shares = sharesOf(scene, domain, points, new Set(patches));
  return bilinear(
    strengths,
    complexArray(sources.length, (source) =>
      shares[source] > 0.5 ? valueAt(sources[source].position) : ZERO,
    ),
  );
}

/** Adds up what `evaluate` gives for each layer of the body's field in one domain. */
export function sumLayers(
  system: System,
  domain: number,
  { density, flux }: Solution,
  evaluate: (equation: Equation, density: ComplexArray) => ComplexArray,
): ComplexArray {
  const values = withDomains(system, [system.domains[domain]], ({ equation }) =>
    evaluate(equation, density),
  );
  if (!flux) return values;
  const single = changedDomain(system.domains[domain], (_, side) =>
    side > 0 ? SINGLE_LAYER : NOTHING,
  );
  const driven = withDomains(system, [single], ({ equation }) => evaluate(equation, flux));
  return values.map((value, part) => value - driven[part]);
}

export function everyRow({ unknowns }: System): Uint32Array {
  return new Uint32Array(unknowns).map((_, row) => row);
}

/** iωρv */
function prescribedFlux(
  { system, medium, regionNames }: Scene,
  vibration: Vibration,
): ComplexArray {
  const velocities = normalVelocities(system, regionNames, vibration);
  const { weights } = addon().surfaceNodes(system.surface);
  const patchOf = patchOfNodes(system.patches.orders);
  const size = system.wavenumber * medium.soundSpeed * medium.density;
  return complexArray(system.unknowns, (node) =>
    times(times(complexAt(velocities, node), frontOf(system, patchOf[node]).density), {
      re: 0,
      im: size * Math.sqrt(weights[node]),
    }),
  );
}
