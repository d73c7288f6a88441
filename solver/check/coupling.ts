// Solves the fluid's equation together with a structure's. With the notation of structure/wall.ts,
//     A σ − S q = b,   g − p(σ) + z w = 0,   where w = w(g) and q = ρω² w.
// The fluid's factors and the walls' own precondition it, one after the other.
import {
  addMultiple,
  complexArray,
  complexAt,
  difference,
  joined,
  norm,
  scaled,
  split,
  times,
  total,
} from '../../common/complex.js';
import { regionIndex } from '../../geometry/edit-mesh.js';
import { addon, type ComplexArray, type KrylovSpace, type Product } from '../../native/addon.js';
import { byParity } from '../equation/parities.js';
import { frontOf, withDomains, withOperator, withParity } from '../equation/system.js';
import type { Load } from '../field/load.js';
import {
  addVolumeFlux,
  drivingsOf,
  singleLayerDomains,
  type Scene,
  type Solution,
} from '../field/solution.js';
import { paritiesOf, projected } from '../field/solve.js';
import { directTraces } from '../field/surface-field.js';
import {
  gathered,
  layerPressure,
  motionsOf,
  portCount,
  spread,
  type Walls,
} from '../structure/walls.js';

const MOST_STEPS = 1500;
/** A step that leaves more of a residual has stalled, and the next follows the newest product instead. */
const STALLED = 0.9;
const FINEST_IN_SINGLE = 1e-7;
/** The products' compression is repaid over about this many. */
const USES = 30;

/** How a level solves its own equation for a rigid body. */
export interface RigidSolver {
  /** About A⁻¹. */
  precondition(residuals: ComplexArray): ComplexArray;
  /** Absent where that is taken as exact. */
  multiply?(vectors: ComplexArray, uses: number): ComplexArray;
}

export interface Coupled extends Solution {
  /** What is left of the residual, over what was asked. Up to 1 it has converged. */
  excess: number;
}

/** The caller releases it. */
export class Coupling {
  private readonly products = new Map<number, Product>();
  private space: KrylovSpace = addon().createKrylovSpace();
  private spaceBytes = 0;

  constructor(
    private readonly scene: Scene,
    private readonly walls: Walls,
    private readonly rigid: RigidSolver,
    /** Of the fast sums. */
    private readonly tolerance: number,
    /** For the Krylov space, which starts again once it has more. */
    private readonly mostBytes: number,
  ) {}

  release(): void {
    [this.space, ...this.products.values()].forEach((handle) => addon().release(handle));
  }

  /** To this residual, relative to the pressure on the body. */
  solve(loads: Load[], residual: number, guesses?: Solution[]): Coupled[] {
    const { scene, walls } = this;
    const { system, team } = scene;
    const drivings = drivingsOf(scene, loads);
    const pushed = motionsOf(
      walls,
      team,
      loads.map((load) => gathered(walls, this.appliedPressure(load))),
      loads.map((load) => (load.kind === 'vibration' ? (load.forces ?? []) : [])),
    );
    const start = guesses?.map(({ density, yielded }) => {
      const motion = gathered(walls, this.fluxOf(yielded ?? new Float64Array(density.length), -1));
      return joined([
        density,
        difference(
          gathered(walls, directTraces(system, { density }).pressure),
          layerPressure(walls, motion),
        ),
      ]);
    });
    const size = system.unknowns + portCount(walls);
    const states = start ?? loads.map(() => new Float64Array(2 * size));
    const sides = drivings.map(({ rightHandSide }) => rightHandSide);
    const residuals = this.defects(states, { sides, pushed });
    const wanted = states.map((state, at) => residual * (norm(state) || norm(residuals[at])));
    const excesses = this.iterate(states, residuals, wanted);
    const motions = motionsOf(
      walls,
      team,
      states.map((state) => state.subarray(2 * system.unknowns)),
    );
    return states.map((state, at) => {
      const yielded = this.fluxFrom(total(motions[at], pushed[at]));
      const { flux: prescribed, passing } = drivings[at];
      return {
        density: state.slice(0, 2 * system.unknowns),
        flux: prescribed ? total(prescribed, yielded) : yielded,
        yielded,
        passing,
        excess: excesses[at],
      };
    });
  }

  /** Block GCR, in place. It gives each residual over what is wanted. */
  private iterate(states: ComplexArray[], residuals: ComplexArray[], wanted: number[]): number[] {
    const { team } = this.scene;
    const size = states[0].length / 2;
    const excessOf = (at: number): number => norm(residuals[at]) / (wanted[at] || 1);
    let newest: ComplexArray = new Float64Array();
    for (let step = 0, open = [...states.keys()]; open.length > 0; step++) {
      const before = open.map(excessOf);
      const left = joined(open.map((at) => residuals[at]));
      const changes = split(addon().projectResiduals(this.space, team, left, size), open.length);
      split(left, open.length).forEach((own, place) => {
        residuals[open[place]] = own;
        addMultiple(states[open[place]], { re: 1, im: 0 }, changes[place]);
      });
      const hasStalled =
        newest.length > 0 && open.every((at, place) => excessOf(at) > STALLED * before[place]);
      open = open.filter((at) => excessOf(at) > 1);
      if (open.length === 0 || step === MOST_STEPS) break;
      if (this.spaceBytes > this.mostBytes) {
        addon().release(this.space);
        [this.space, this.spaceBytes] = [addon().createKrylovSpace(), 0];
      }
      const directions = hasStalled
        ? split(newest, newest.length / 2 / size)
        : open.map((at) => residuals[at]);
      const products = joined(this.defects(directions)).map((part) => -part);
      newest = addon().extendSpace(this.space, team, joined(directions), products, size);
      this.spaceBytes += 2 * newest.byteLength;
      if (newest.length === 0 && !hasStalled) break;
    }
    return states.map((_, at) => excessOf(at));
  }

  /** What one sweep would change in each state: first the fluid for the walls' motion, and then the walls' load. */
  private defects(
    states: ComplexArray[],
    given?: { sides: ComplexArray[]; pushed: ComplexArray[] },
  ): ComplexArray[] {
    const { scene, walls, rigid } = this;
    const { system, team } = scene;
    const densities = joined(states.map((state) => state.subarray(0, 2 * system.unknowns)));
    const loads = states.map((state) => state.subarray(2 * system.unknowns));
    const motions = motionsOf(walls, team, loads).map((own, at) =>
      given ? total(own, given.pushed[at]) : own,
    );
    let sides = this.singleLayers(motions.map((motion) => this.fluxFrom(motion)));
    if (given) sides = total(sides, joined(given.sides));
    const changes = rigid.multiply
      ? rigid.precondition(difference(sides, rigid.multiply(densities, USES)))
      : difference(rigid.precondition(sides), densities);
    const swept = split(total(densities, changes), states.length);
    return split(changes, states.length).map((change, at) => {
      const pressure = gathered(walls, directTraces(system, { density: swept[at] }).pressure);
      return joined([
        change,
        difference(difference(pressure, layerPressure(walls, motions[at])), loads[at]),
      ]);
    });
  }

  private fluxFrom(motion: ComplexArray): ComplexArray {
    return projected(
      this.scene,
      this.fluxOf(spread(this.walls, motion, this.scene.system.unknowns), 1),
    );
  }

  /** Times ρω² of each node's fluid, to this power. */
  private fluxOf(values: ComplexArray, power: 1 | -1): ComplexArray {
    const { system, medium } = this.scene;
    const inertia = medium.density * (system.wavenumber * medium.soundSpeed) ** 2;
    const factors = Array.from(system.patches.orders, (_, patch) => {
      const own = scaled(frontOf(system, patch).density, inertia);
      return power > 0 ? own : scaled({ re: own.re, im: -own.im }, 1 / (own.re ** 2 + own.im ** 2));
    });
    return complexArray(system.unknowns, (node) =>
      times(factors[system.map.patchOf[node]], complexAt(values, node)),
    );
  }

  /** On the side of the medium, times √weight. */
  private appliedPressure(load: Load): ComplexArray {
    const { system, regionNames } = this.scene;
    const values = new Float64Array(2 * system.unknowns);
    for (const { region: name, pressure } of load.kind === 'vibration'
      ? (load.pressures ?? [])
      : []) {
      const chosen = name === undefined ? undefined : regionIndex(regionNames, name);
      addon()
        .surfaceNodes(system.surface)
        .weights.forEach((weight, node) => {
          const { region, front } =
            system.arrangement.zones[system.patches.regions[system.map.patchOf[node]]];
          if (front === 0 && region === (chosen ?? region))
            values.set(
              [pressure.re, pressure.im].map((part) => part * Math.sqrt(weight)),
              2 * node,
            );
        });
    }
    return values;
  }

  private singleLayers(fluxes: ComplexArray[]): ComplexArray {
    const { scene, tolerance } = this;
    const values = byParity(scene.system, paritiesOf(scene), joined(fluxes), (parity, part) =>
      addon().multiply(this.productFor(parity), scene.team, part, tolerance, USES),
    );
    split(values, fluxes.length).forEach((own, at) => addVolumeFlux(scene.system, fluxes[at], own));
    return values;
  }

  private productFor(parity: number): Product {
    const known = this.products.get(parity);
    if (known) return known;
    const { system, team } = this.scene;
    const { patchOf } = system.map;
    const moving = new Set(
      this.walls.walls.flatMap(({ contact }) => Array.from(contact.nodes, (node) => patchOf[node])),
    );
    const made = withDomains(
      system,
      singleLayerDomains(system, (patch) => moving.has(patch)),
      (single) =>
        withParity(single, parity, (equation) =>
          withOperator(equation, (operator) =>
            addon().createProduct(operator, team, this.tolerance >= FINEST_IN_SINGLE, Infinity),
          ),
        ),
    );
    this.products.set(parity, made);
    return made;
  }
}
