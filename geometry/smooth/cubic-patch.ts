import { add, cross, dot, scale, subtract, triangleNormal, type Vector } from '../vector.js';
import { geometryNodes } from '../geometry-nodes.js';

export const DEGREE = 3;

/** The ten Bézier control points of a cubic triangle, in the order of `geometryNodes`. */
export type ControlNet = Vector[];

/** Per edge of a triangle, the places in the net from its start to its end. */
export const EDGE_PLACES = [
  [0, 1, 2, 3],
  [3, 6, 8, 9],
  [9, 7, 4, 0],
];
const CENTRE = 5;
const FACTORIALS = [1, 1, 2, 6, 24];

function powers(degree: number): [i: number, j: number][] {
  return geometryNodes(degree).map((_, index) => {
    let [i, j] = [index, 0];
    while (i > degree - j) i -= degree + 1 - j++;
    return [i, j];
  });
}

function multinomial(degree: number, i: number, j: number): number {
  return FACTORIALS[degree] / (FACTORIALS[i] * FACTORIALS[j] * FACTORIALS[degree - i - j]);
}

function place(degree: number, i: number, j: number): number {
  return i + (j * (2 * degree + 3 - j)) / 2;
}

const CUBIC = powers(DEGREE);
const QUADRATIC = powers(2);
const QUARTIC = powers(4);

/** `handles` holds the two inner control points of each edge. `tip` is a cone's apex, or −1. */
export function controlNet(corners: Vector[], handles: Vector[][], tip: number): ControlNet {
  const net: ControlNet = [];
  let centre = corners[0];
  EDGE_PLACES.forEach(([start, first, second], side) => {
    net[start] = corners[side];
    [net[first], net[second]] = handles[side];
    // ¼ Σ handles − ⅙ Σ corners reproduces every quadratic surface.
    for (const handle of handles[side])
      centre = add(centre, scale(subtract(handle, corners[0]), 1 / 4));
    centre = subtract(centre, scale(subtract(corners[side], corners[0]), 1 / 6));
  });
  if (tip >= 0) {
    // A cone's bow fades linearly toward the apex, not quadratically. This restores its volume.
    const [side, end] = [(tip + 1) % 3, (tip + 2) % 3];
    const [first, second] = handles[side];
    const bows = add(subtract(first, corners[side]), subtract(second, corners[end]));
    centre = add(centre, scale(bows, 5 / 12));
  }
  net[CENTRE] = centre;
  return net;
}

export function patchPoint(net: ControlNet, u: number, v: number): Vector {
  const point: Vector = [0, 0, 0];
  CUBIC.forEach(([i, j], index) => {
    const weight = multinomial(DEGREE, i, j) * u ** i * v ** j * (1 - u - v) ** (DEGREE - i - j);
    for (let axis = 0; axis < 3; axis++) point[axis] += weight * (net[index][axis] - net[0][axis]);
  });
  return add(net[0], point);
}

/**
 * A lower bound on the area element of the patch's shadow on its facet, relative to the facet's.
 * That is a quartic, which is no less than its least Bézier coefficient.
 */
export function leastStretch(net: ControlNet): number {
  const normal = triangleNormal(net[0], net[3], net[9]);
  const differences = (stepU: number, stepV: number): Vector[] =>
    QUADRATIC.map(([i, j]) =>
      scale(
        subtract(net[place(DEGREE, i + stepU, j + stepV)], net[place(DEGREE, i, j)]),
        DEGREE * multinomial(2, i, j),
      ),
    );
  const alongV = differences(0, 1).map((each) => cross(each, normal));
  const sums = QUARTIC.map(() => 0);
  differences(1, 0).forEach((alongU, first) => {
    const [i, j] = QUADRATIC[first];
    QUADRATIC.forEach(([k, l], second) => {
      sums[place(4, i + k, j + l)] += dot(alongU, alongV[second]);
    });
  });
  const least = Math.min(...QUARTIC.map(([i, j], index) => sums[index] / multinomial(4, i, j)));
  return least / dot(normal, normal);
}
