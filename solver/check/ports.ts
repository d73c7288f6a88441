// The transmission of a plane wave from one port of an interior to another.
import {
  complexArray,
  complexAt,
  joined,
  modulus,
  plus,
  quotient,
  scaled,
  times,
  type Complex,
} from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import { boundsOf, pointAt, subtract } from '../../geometry/vector.js';
import { addon } from '../../native/addon.js';
import { coefficientsAt } from '../equation/coefficients.js';
import { frontOf } from '../equation/system.js';
import type { Load } from '../field/load.js';
import type { Scene } from '../field/solution.js';
import { directTraces } from '../field/surface-field.js';
import type { Checked, Measurement, Observed } from './measurement.js';
import type { Solved } from './refinement.js';
import { moduli, type Observation } from './value-errors.js';
import { isPassed, type Zone } from '../layout/arrangement.js';

/** A share of the inlet's pressure: an outlet that is 80 dB down has a null. */
const FAINTEST_SHARE = 1e-4;

/**
 * The pressure that leaves by the outlet over the one that enters by the inlet, times the root of
 * their areas' ratio. An outlet of ρc takes one solve. With any other, the outlet is driven too, by
 * just so much that no wave comes back from it.
 */
export function transmission(
  scene: Scene,
  { ports }: { ports: [inlet: number, outlet: number] },
): Measurement<Checked & { ratio: Complex }> {
  const { system, medium, regionNames } = scene;
  const own = ports.map((region) => portOf(scene, region));
  // The velocity of a plane wave of 1 Pa is k/ωρ.
  const velocity = scaled(
    system.domains[0].wavenumber,
    1 / (system.wavenumber * medium.density * medium.soundSpeed),
  );
  const loads = ports.map((region): Load => ({
    kind: 'vibration',
    velocities: [{ region: regionNames[region], velocity }],
  }));
  const isAnechoic = modulus({ ...own[1].admittance, re: own[1].admittance.re - 1 }) < 1e-9;
  const observe = ({ scene: level, solution }: Solved): Observation => {
    const { pressure } = directTraces(level.system, solution);
    const values = complexArray(2, (port) => portOf(level, ports[port]).meanOf(pressure));
    const sizes = moduli(values);
    return {
      values,
      scales: sizes.map((size) => Math.max(size, FAINTEST_SHARE * Math.max(...sizes))),
    };
  };

  const ratioOf = (values: Float64Array): Complex => {
    // The wave into the fluid at a port is (p + ρc u) / 2, where ρc u is the drive less p/ζ.
    const inward = (load: number, port: number): Complex => {
      const { re, im } = times(complexAt(values, 2 * load + port), {
        re: 1 - own[port].admittance.re,
        im: -own[port].admittance.im,
      });
      return { re: (re + Number(load === port)) / 2, im: im / 2 };
    };
    const drive = scaled(quotient(inward(0, 1), inward(1, 1)), -1);
    const combined = (first: Complex, second: Complex): Complex =>
      plus(first, times(drive, second));
    return scaled(
      quotient(
        combined(complexAt(values, 1), complexAt(values, 3)),
        combined(inward(0, 0), inward(1, 0)),
      ),
      Math.sqrt(own[1].area / own[0].area),
    );
  };
  const answer = ({
    results,
    errors,
    outcome,
    warnings,
  }: Observed<Observation>): Checked & { ratio: Complex } => {
    const means = new Float64Array(8);
    means.set(joined(results.map(({ values }) => values)));
    const ratio = ratioOf(means);
    const changes = Array.from(errors ? joined(errors) : [], (error, at) => {
      const { re, im } = ratioOf(means.map((part, index) => part + (index === 2 * at ? error : 0)));
      return Math.hypot(re - ratio.re, im - ratio.im);
    });
    const error = Math.hypot(...changes);
    const crossModes = own.flatMap(({ width }, port) =>
      system.wavenumber * width > Math.PI
        ? `Port ${JSON.stringify(regionNames[ports[port]])} is over half a wavelength wide, so its duct may carry cross modes, which a transmission loss leaves out.`
        : [],
    );
    return {
      ratio,
      errors: errors && Float64Array.of(error),
      outcome: outcome && { ...outcome, error: error / Math.max(modulus(ratio), FAINTEST_SHARE) },
      warnings: [...warnings, ...crossModes],
    };
  };
  const functional = (weights: Float64Array): Float64Array => {
    const whole = new Float64Array(2 * system.unknowns);
    own.forEach((port, at) => port.addMean(complexAt(weights, at), whole));
    return whole;
  };
  return { drives: loads.slice(0, isAnechoic ? 1 : 2), observe, functional, answer };
}

interface Port {
  area: number;
  width: number;
  /** Over that of the medium's own plane wave. */
  admittance: Complex;
  meanOf: (trace: Float64Array) => Complex;
  /** Adds a multiple of the functional that gives the mean pressure. */
  addMean: (weight: Complex, functional: Float64Array) => void;
}

function portOf({ system, regionNames }: Scene, region: number): Port {
  const { points, weights } = addon().surfaceNodes(system.surface);
  const { patchOf } = system.map;
  const { zones, spaces, fillers } = system.arrangement;
  const zoneAt = (node: number): Zone => zones[system.patches.regions[patchOf[node]]];
  const nodes = [...patchOf.keys()].filter(
    (node) => zoneAt(node).region === region && !zoneAt(node).isSecond,
  );
  const isPort = (zone: Zone): boolean =>
    !isPassed(zone) && !zone.isBack && fillers[spaces[zone.front]] < 0;
  const patch = patchOf[nodes.at(0) ?? 0];
  const front = frontOf(system, patch);
  const { c, d } = coefficientsAt(front.coefficients, patch);
  if (nodes.length === 0 || modulus(d) === 0 || !nodes.map(zoneAt).every(isPort))
    throw new InputError(
      `Region ${JSON.stringify(regionNames[region])} cannot be a port. It must face the medium, and be rigid or have an impedance.`,
    );
  const area = nodes.reduce((sum, node) => sum + weights[node], 0);
  const { min, max } = boundsOf(nodes.flatMap((node) => pointAt(points, node)));
  const meanOf = (trace: Float64Array): Complex => {
    const [re, im] = [0, 1].map(
      (part) =>
        nodes.reduce((sum, node) => sum + Math.sqrt(weights[node]) * trace[2 * node + part], 0) /
        area,
    );
    return { re, im };
  };
  // c/d = ik/ζ
  return {
    area,
    width: Math.max(...subtract(max, min)),
    admittance: quotient(c, times(d, times(front.wavenumber, { re: 0, im: 1 }))),
    meanOf,
    addMean(weight, functional) {
      for (const node of nodes) {
        const own = coefficientsAt(front.coefficients, patchOf[node]).d;
        const { re, im } = scaled(times(weight, own), Math.sqrt(weights[node]) / area);
        functional.set([re, im], 2 * node);
      }
    },
  };
}
