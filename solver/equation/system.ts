import { modulus } from '../../common/complex.js';
import { geometryNodes } from '../../geometry/geometry-nodes.js';
import {
  addon,
  borrowing,
  type ComplexArray,
  type Equation,
  type OperatorHandle,
  type Team,
  type Surface,
  type SurfaceNodes,
} from '../../native/addon.js';
import type { Operator } from '../factor/operator.js';
import { sideOf, wallsIn, type Arrangement } from '../layout/arrangement.js';
import { copyCount, partOf } from '../layout/copies.js';
import { formulationOf } from '../physics/formulations.js';
import { withWeakZones } from '../physics/interfaces.js';
import { fillingsOf, type Problem } from '../problem.js';
import { sharedCopy } from '../shared-arrays.js';
import { perOrder, unknownCount, type Patches } from '../surface/patches.js';
import { triangleRule } from '../surface/triangle-rules.js';
import { coefficientsAt, packCoefficients, type Coefficients } from './coefficients.js';
import type { Filling } from './conditions.js';
import { quadraturePlans } from './quadrature-plan.js';
import { mapUnknowns, type UnknownMap } from './unknowns.js';
import { frontOf, type Domain, type SystemDefinition } from './system-definition.js';
import { viscousRows, type ViscousRows } from './viscous-rows.js';

export { frontOf, type Domain, type SystemDefinition };

/** The discrete integral equation, alive in the addon. Its arrays are shared between threads. */
export interface System extends SystemDefinition {
  surface: Surface;
  equation: Equation;
  unknowns: number;
  map: UnknownMap;
  /** The surface of one part of a mirrored body. */
  part?: Surface;
  /** The matrix of a mirrored body has these only by its parities. */
  viscous?: ViscousRows;
}

export function formulateSystem(
  patches: Patches & { arrangement: Arrangement; hasCavity?: boolean },
  problem: Problem,
): System {
  return onSurface(patches, patches.arrangement, (nodes) => {
    const { wavenumber, formulation, tolerance, conditions } = problem;
    const fillings = fillingsOf(problem, patches.arrangement.fillers);
    const arrangement = withWeakZones(patches.arrangement, fillings, conditions);
    const coefficients = formulationOf(problem).coefficients(
      { fillings, arrangement, patches, nodes },
      conditions,
    );
    const definition = {
      patches,
      arrangement,
      wavenumber,
      formulation,
      domains: domainsOf(fillings, coefficients, patches, arrangement),
    };
    return {
      ...definition,
      plans: quadraturePlans(tolerance, isHypersingular(definition), patches.hasCavity),
    };
  });
}

export function domainsOf(
  fillings: Filling[],
  coefficients: ComplexArray[],
  { regions }: Patches,
  arrangement: Arrangement,
): Domain[] {
  return fillings.map(({ wavenumber, density, layers }, domain) => ({
    wavenumber,
    density,
    layers,
    coefficients: sharedCopy(Float64Array, coefficients[domain]),
    sides: sharedCopy(
      Float64Array,
      Array.from(regions, (zone) => sideOf(arrangement, arrangement.zones[zone], domain)),
    ),
    mirrors: Float64Array.from(
      wallsIn(arrangement, domain).flatMap(({ axis, offset, isSoft }) => [
        axis,
        offset,
        isSoft ? -1 : 1,
      ]),
    ),
  }));
}

/** Whether any entry has H in it, which takes a quadrature of its own. In Müller's rows it cancels. */
export function isHypersingular({
  domains,
  patches,
  arrangement,
}: Omit<SystemDefinition, 'plans'>): boolean {
  const isUsed = (field: 'b' | 'd', own: Domain): boolean =>
    patches.regions.some(
      (zone, patch) =>
        !(field === 'b' && arrangement.zones[zone].isWeak) &&
        modulus(coefficientsAt(own.coefficients, patch)[field]) > 0,
    );
  return domains.some((domain) => isUsed('b', domain) && isUsed('d', domain));
}

export function restoreSystem(definition: SystemDefinition): System {
  return onSurface(definition.patches, definition.arrangement, () => definition);
}

export function changedDomain(
  domain: Domain,
  change: (own: Coefficients, side: number, patch: number) => Coefficients,
): Domain {
  const { coefficients, sides } = domain;
  return {
    ...domain,
    coefficients: packCoefficients(sides.length, (patch) =>
      change(coefficientsAt(coefficients, patch), sides[patch], patch),
    ),
  };
}

/** Lends `use` another kernel on the same surface. */
export function withDomains<Result>(
  system: System,
  domains: Domain[],
  use: (system: System) => Result,
): Result {
  if (
    domains.length === system.domains.length &&
    domains.every((domain, at) => domain === system.domains[at])
  )
    return use(system);
  return borrowing(addon().createEquation(system.surface, domains, system.plans, []), (equation) =>
    use({ ...system, domains, equation, viscous: undefined }),
  );
}

/**
 * Lends `use` the block of the matrix for fields that are odd in the mirrors whose bits `parity` has,
 * and even in the others. Whatever `use` makes of the equation keeps it alive.
 */
export function withParity<Result>(
  system: System,
  parity: number,
  use: (equation: Equation) => Result,
): Result {
  const { part, arrangement, plans, viscous } = system;
  if (!part) return use(system.equation);
  const first = (values: Float64Array): Float64Array =>
    values.subarray(0, values.length / copyCount(arrangement));
  const images = arrangement.mirrors.flatMap((axis, bit) => [
    axis,
    0,
    (parity >> bit) & 1 ? -1 : 1,
  ]);
  const domains = system.domains.map((each) => ({
    ...each,
    coefficients: first(each.coefficients),
    sides: first(each.sides),
    mirrors: Float64Array.of(...images, ...each.mirrors),
  }));
  const blocks = viscous
    ? [viscous.even, ...viscous.odd.filter((_, bit) => (parity >> bit) & 1)]
    : [];
  return borrowing(addon().createEquation(part, domains, plans, blocks), use);
}

/** Lends `use` an equation's matrix. */
export function withOperator<Result>(
  equation: Equation,
  use: (operator: OperatorHandle) => Result,
): Result {
  return borrowing(addon().createOperator(equation, false), use);
}

/** Rows of the true matrix, by default all, times vectors that lie one after another. */
export function rowsTimes(
  { equation, unknowns }: Pick<System, 'equation' | 'unknowns'>,
  team: Team,
  vectors: ComplexArray,
  tolerance: number,
  rows: Uint32Array = new Uint32Array(unknowns).map((_, row) => row),
): ComplexArray {
  return withOperator(equation, (operator) =>
    addon().evaluateRows(operator, team, rows, vectors, tolerance),
  );
}

/** The caller releases its handle. */
export function operatorOf(system: System, parity = 0, isRough = false): Operator {
  return {
    handle: withParity(system, parity, (equation) => addon().createOperator(equation, isRough)),
    unknowns: factoredUnknowns(system),
    wavenumber: largestWavenumber(system.domains),
  };
}

export function factoredUnknowns({
  patches,
  arrangement,
}: Pick<SystemDefinition, 'patches' | 'arrangement'>): number {
  return unknownCount(patches.orders) / copyCount(arrangement);
}

export function largestWavenumber(fillings: Filling[]): number {
  return Math.max(...fillings.map(({ wavenumber }) => modulus(wavenumber)));
}

export function releaseSystem({ surface, equation, part }: System): void {
  for (const handle of [equation, surface, part]) if (handle) addon().release(handle);
}

/** Of patches that each lie in a place of their own. The caller releases it. */
export function plainSurface(patches: Patches): Surface {
  return createSurface(patches, { faces: Uint32Array.from(patches.orders.keys()) });
}

function createSurface(
  { geometry, orders }: Patches,
  { faces }: Pick<UnknownMap, 'faces'>,
): Surface {
  const rules = perOrder((order) => {
    const { u, v, weights } = triangleRule(order);
    return Float64Array.from(weights.flatMap((weight, node) => [u[node], v[node], weight]));
  });
  const nodes = Float64Array.from(geometryNodes(geometry.degree).flatMap(([u, v]) => [u, v, 0]));
  return addon().createSurface(
    geometry.points,
    nodes,
    orders,
    faces.subarray(0, orders.length),
    rules,
  );
}

export function onSurface(
  patches: Patches,
  arrangement: Arrangement,
  define: (nodes: SurfaceNodes) => SystemDefinition,
): System {
  const { geometry, orders, regions } = patches;
  const map = mapUnknowns(patches, arrangement);
  const surface = createSurface(patches, map);
  try {
    const nodes = addon().surfaceNodes(surface);
    const definition = define(nodes);
    const { domains, plans } = definition;
    const viscous = viscousRows(definition, map, nodes.weights);
    const isMirrored = arrangement.mirrors.length > 0;
    return {
      ...definition,
      patches: {
        geometry: { degree: geometry.degree, points: sharedCopy(Float64Array, geometry.points) },
        orders: sharedCopy(Uint8Array, orders),
        regions: sharedCopy(Uint32Array, regions),
      },
      surface,
      viscous,
      equation: addon().createEquation(
        surface,
        domains,
        plans,
        viscous && !isMirrored ? [viscous.even] : [],
      ),
      part: isMirrored ? createSurface(partOf(patches, arrangement), map) : undefined,
      unknowns: unknownCount(orders),
      map,
    };
  } catch (error) {
    addon().release(surface);
    throw error;
  }
}
