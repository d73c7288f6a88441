import {
  addMultiple,
  bilinear,
  complexArray,
  complexAt,
  joined,
  scaled,
  split,
  times,
  total,
  type Complex,
} from '../../common/complex.js';
import { addon, type ComplexArray, type Equation } from '../../native/addon.js';
import { NOTHING, ONE, SINGLE_LAYER, withJump, ZERO } from '../equation/coefficients.js';
import { byParity } from '../equation/parities.js';
import {
  changedDomain,
  factoredUnknowns,
  frontOf,
  rowsTimes,
  withDomains,
  withParity,
  type Domain,
  type System,
} from '../equation/system.js';
import { volumeRowsOf, type VolumeRow } from '../equation/volume-rows.js';
import type { Medium } from '../settings.js';
import { sharesOf } from './immersion.js';
import { greenSources, sourcesByDomain } from './incident.js';
import type { Load, Vibration } from './load.js';
import { pointSourceRightHandSide } from './point-sources.js';
import {
  paritiesOf,
  passingDensity,
  planeWaveRightHandSide,
  projected,
  summingTolerance,
  type Solver,
} from './solve.js';
import { normalVelocities } from './vibration.js';
import type { Walls } from '../structure/walls.js';

/** A factored body and its surroundings. */
export interface Scene extends Solver {
  medium: Medium;
  regionNames: string[];
  /** Its structure, if it has one, factored on these patches. */
  walls?: Walls;
}

/** In each domain, the body's field is (c S + d D) density − S flux. */
export interface Solution {
  density: ComplexArray;
  /** The part of ∂p/∂n that is prescribed, times √weight. */
  flux?: ComplexArray;
  /** The share of that which a structure yields to the sound. */
  yielded?: ComplexArray;
  /** See `passingDensity`. */
  passing?: ComplexArray;
}

/** What a load puts into the equation. */
export interface Driving extends Omit<Solution, 'density'> {
  rightHandSide: ComplexArray;
}

export function drivingOf(scene: Scene, load: Load): Driving {
  return drivingsOf(scene, [load])[0];
}

/** Vibrations that move the same nodes share one treecode and one near quadrature. */
export function drivingsOf(scene: Scene, loads: Load[]): Driving[] {
  const { system } = scene;
  const fluxes = loads.map((load) =>
    load.kind === 'vibration' ? prescribedFlux(scene, load) : undefined,
  );
  const driven = singleLayers(
    scene,
    fluxes.filter((flux) => flux !== undefined),
  );
  let vibration = 0;
  return loads.map((load, at) => {
    if (load.kind === 'planeWave') {
      const rightHandSide = projected(scene, planeWaveRightHandSide(system, load.direction));
      return { rightHandSide, passing: passingDensity(system, rightHandSide) };
    }
    const flux = fluxes[at];
    const values = flux ? driven[vibration++] : sourceRightHandSide(scene, load);
    for (const row of flux ? [] : volumeRowsOf(system))
      addMultiple(values, sourcesIn(scene, load, row), row.column);
    if (flux) addVolumeFlux(system, flux, values);
    return { rightHandSide: projected(scene, values), flux };
  });
}

export function addVolumeFlux(system: System, flux: ComplexArray, values: ComplexArray): void {
  for (const row of volumeRowsOf(system))
    addMultiple(values, scaled(bilinear(row.values, flux), -1), row.column);
}

/** The kernel of every row's view of S flux, from the patches that may have one. */
export function singleLayerDomains(
  { domains }: System,
  hasFlux: (patch: number) => boolean = () => true,
): Domain[] {
  return domains.map((domain) =>
    changedDomain(domain, (own, side, patch) =>
      withJump({ ...own, c: side > 0 && hasFlux(patch) ? ONE : ZERO, d: ZERO }, side),
    ),
  );
}

/** Every row's view of S flux, for each flux. */
function singleLayers(scene: Scene, fluxes: ComplexArray[]): ComplexArray[] {
  if (fluxes.length === 0) return [];
  const { system, team } = scene;
  const domains = singleLayerDomains(system);
  // Skeletons that serve different parts of the surface at once would cost more than they save.
  const blocks = new Map<string, number[]>();
  fluxes.map(supportOf).forEach((support, at) => {
    if (!blocks.get(support)?.push(at)) blocks.set(support, [at]);
  });
  const layers: ComplexArray[] = [];
  withDomains(system, domains, (single) => {
    for (const block of blocks.values()) {
      const values = byParity(
        system,
        paritiesOf(scene),
        joined(block.map((at) => fluxes[at])),
        (parity, part) =>
          withParity(single, parity, (equation) =>
            rowsTimes(
              { equation, unknowns: factoredUnknowns(system) },
              team,
              part,
              summingTolerance(scene),
            ),
          ),
      );
      split(values, block.length).forEach((layer, at) => (layers[block[at]] = layer));
    }
  });
  return layers;
}

/** The nodes at which the values start or stop being zero. */
function supportOf(values: ComplexArray): string {
  const ends: number[] = [];
  for (let at = 0; at < values.length; at += 2) {
    const isZero = values[at] === 0 && values[at + 1] === 0;
    if (isZero === (ends.length % 2 === 1)) ends.push(at);
  }
  return ends.join();
}

function sourceRightHandSide(scene: Scene, load: Load): ComplexArray {
  return sourcesByDomain(scene, load)
    .flatMap((sources, domain) =>
      sources.length > 0
        ? pointSourceRightHandSide(scene.system, scene.team, greenSources(sources), domain)
        : [],
    )
    .reduce(total);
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

/** iωρv */
export function prescribedFlux(
  { system, medium, regionNames }: Scene,
  vibration: Vibration,
): ComplexArray {
  const velocities = normalVelocities(system, regionNames, vibration);
  const { weights } = addon().surfaceNodes(system.surface);
  const { patchOf } = system.map;
  const size = system.wavenumber * medium.soundSpeed * medium.density;
  return complexArray(system.unknowns, (node) =>
    times(times(complexAt(velocities, node), frontOf(system, patchOf[node]).density), {
      re: 0,
      im: size * Math.sqrt(weights[node]),
    }),
  );
}
