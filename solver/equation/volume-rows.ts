// A small closed pocket of fluid is compressed evenly, and the rows of its walls then balance terms of
// size (kR)², which the error of the matrix swamps. Green's identity gives one exact equation for that:
//     ∫ (ψ q − p ∂ψ/∂n) dS = 4π Σ strength × ψ(source),   ψ = j₀(k |x − centre|)
// It is added to those rows, so the matrix becomes A + column × rowᵀ.
import {
  addMultiple,
  bilinear,
  modulus,
  plus,
  scaled,
  split,
  times,
  type Complex,
} from '../../common/complex.js';
import { gather } from '../../geometry/edit-mesh.js';
import {
  boundsOf,
  between,
  distance,
  dot,
  pointAt,
  subtract,
  type Vector,
} from '../../geometry/vector.js';
import { addon, type ComplexArray } from '../../native/addon.js';
import { wallsIn } from '../layout/arrangement.js';
import { copyCount } from '../layout/copies.js';
import { firstNodes } from '../surface/patches.js';
import { coefficientsAt, ONE, ZERO } from './coefficients.js';
import type { Domain, System } from './system.js';

/** The largest value of |k| times the distance from the centre to the furthest wall. */
const LARGEST_SIZE = 1.5;
/** A share of that distance: a pocket this near to a plane is cut by it. */
const TOUCHING = 1e-6;

export interface VolumeRow {
  domain: number;
  /** The patches of its walls. */
  patches: number[];
  column: ComplexArray;
  row: ComplexArray;
  /** ψ, and ψ √weight at the nodes. Both have the scale of the row. */
  valueAt: (point: Vector) => Complex;
  values: ComplexArray;
}

const known = new WeakMap<Domain[], VolumeRow[]>();

export function volumeRowsOf(system: System): VolumeRow[] {
  const rows =
    known.get(system.domains) ??
    system.arrangement.spaces.flatMap((_, space) => rowsOfSpace(system, space));
  known.set(system.domains, rows);
  return rows;
}

/** Adds what the volume rows make of each of the vectors to its product. */
export function addVolumeRows(
  system: System,
  vectors: ComplexArray,
  products: ComplexArray,
): ComplexArray {
  const length = 2 * system.unknowns;
  for (const { row, column } of volumeRowsOf(system))
    split(vectors, vectors.length / length).forEach((vector, at) =>
      addMultiple(products.subarray(at * length, (at + 1) * length), bilinear(row, vector), column),
    );
  return products;
}

function rowsOfSpace(system: System, space: number): VolumeRow[] {
  const { arrangement, patches, domains } = system;
  const { zones, spaces, mirrors, isInterior } = arrangement;
  const domain = spaces[space];
  const borders = zones.map(({ front, back }) => front === space || back === space);
  if ((domain === 0 && !isInterior) || zones.some(({ isWeak }, zone) => isWeak && borders[zone]))
    return [];
  const count = patches.orders.length / copyCount(arrangement);
  const own = [...patches.regions.subarray(0, count).keys()].filter(
    (patch) => borders[patches.regions[patch]],
  );
  if (own.length === 0) return [];
  const width = patches.geometry.points.length / patches.orders.length;
  const { min, max } = boundsOf(gather(patches.geometry.points, own, width));
  const touches = ({ axis, offset }: { axis: number; offset: number }): boolean =>
    Math.min(Math.abs(min[axis] - offset), Math.abs(max[axis] - offset)) <
    TOUCHING * distance(min, max);
  const cutting = [
    ...wallsIn(arrangement, domain),
    ...mirrors.map((axis) => ({ axis, offset: 0, isSoft: false })),
  ].filter(touches);
  const centre = between(min, max, 0.5);
  // ψ must have no slope across a rigid plane. A soft plane lets the fluid out.
  for (const { axis, offset } of cutting) centre[axis] = offset;
  const reach = Math.hypot(
    ...centre.map((middle, axis) => Math.max(middle - min[axis], max[axis] - middle)),
  );
  if (
    cutting.some(({ isSoft }) => isSoft) ||
    modulus(domains[domain].wavenumber) * reach > LARGEST_SIZE
  )
    return [];

  const joining = mirrors.reduce(
    (bits, axis, bit) => bits + (touches({ axis, offset: 0 }) ? 2 ** bit : 0),
    0,
  );
  const copies = Array.from({ length: copyCount(arrangement) }, (_, copy) => copy);
  return copies
    .filter((copy) => (copy & joining) === 0)
    .map((first) => {
      const walls = copies
        .filter((copy) => (copy & ~joining) === first)
        .flatMap((copy) => own.map((patch) => copy * count + patch));
      return volumeRow(
        system,
        domain,
        walls,
        centre.map((value, axis) =>
          (first >> mirrors.indexOf(axis)) & 1 && mirrors.includes(axis) ? -value : value,
        ) as Vector,
      );
    });
}

function volumeRow(system: System, domain: number, patches: number[], centre: Vector): VolumeRow {
  const { wavenumber, coefficients, sides } = system.domains[domain];
  const { points, normals, weights } = addon().surfaceNodes(system.surface);
  const firsts = firstNodes(system.patches.orders);
  const squared = times(wavenumber, wavenumber);
  const [column, row, values] = [0, 1, 2].map(() => new Float64Array(2 * system.unknowns));
  let volume = 0;
  for (const patch of patches) {
    const { a, c, d } = coefficientsAt(coefficients, patch);
    const { isSecond } = system.arrangement.zones[system.patches.regions[patch]];
    for (let node = firsts[patch]; node < firsts[patch + 1]; node++) {
      const [arm, root] = [subtract(pointAt(points, node), centre), Math.sqrt(weights[node])];
      const height = dot(arm, pointAt(normals, node));
      const { value, slope } = regularWave(squared, dot(arm, arm));
      const [single, double] = [times(c, value), times(d, scaled(slope, height))];
      row.set([-root * (single.re + double.re), -root * (single.im + double.im)], 2 * node);
      column.set([-root * a.re, -root * a.im], 2 * node);
      values.set([root * value.re, root * value.im], 2 * node);
      if (!isSecond) volume += (sides[patch] * weights[node] * height) / 3;
    }
  }
  // A unit pressure then gives the row a size of 1.
  const scale = 1 / (modulus(squared) * Math.abs(volume));
  const valueAt = (point: Vector): Complex =>
    scaled(regularWave(squared, distance(point, centre) ** 2).value, scale);
  return {
    domain,
    patches,
    column,
    row: row.map((part) => scale * part),
    valueAt,
    values: values.map((part) => scale * part),
  };
}

/** j₀(kr) and its derivative over r, by their series in k² and r². */
function regularWave(squared: Complex, rangeSquared: number): { value: Complex; slope: Complex } {
  let [value, slope] = [ONE, ZERO];
  for (let n = 1, term = ONE; n <= 12; n++) {
    const next = times(term, scaled(squared, -1 / (2 * n * (2 * n + 1))));
    term = scaled(next, rangeSquared);
    slope = plus(slope, scaled(next, 2 * n));
    value = plus(value, term);
  }
  return { value, slope };
}
