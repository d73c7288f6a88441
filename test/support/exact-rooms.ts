// The pressure of a source e^(ikR)/R in a closed room. An admittance is ρc/Z, for e^(−iωt).
import {
  complexExponential,
  polar,
  quotient,
  scaled,
  times,
  type Complex,
} from '../../common/complex.js';
import { distance, dot, length, type Vector } from '../../geometry/vector.js';
import {
  cross,
  I,
  legendre,
  minus,
  plus,
  real,
  sphericalWaves,
  type Trace,
} from './exact-layers.js';

/** In the unit sphere: the source's own field, and the regular waves that the wall adds. */
export function pressureInSphere(
  k: number,
  admittance: Complex,
  source: Vector,
  point: Vector,
): Complex {
  const cosine = dot(source, point) / length(source) / length(point);
  const wall: Trace = [real(1), times(I, admittance)];
  const terms = Array.from({ length: 30 }, (_, n) => {
    const { regular, outgoing } = sphericalWaves(n, real(k));
    const [there, here] = [source, point].map((place) =>
      quotient(sphericalWaves(n, real(k * length(place))).regular[0], cross(wall, regular)),
    );
    const product = times(times(there, here), times(cross(wall, regular), cross(wall, outgoing)));
    return times(product, scaled(I, -k * (2 * n + 1) * legendre(n, cosine)));
  });
  return terms.reduce(plus, polar(1 / distance(source, point), k * distance(source, point)));
}

/** In a rigid box about the origin whose top is lined: cross modes in x and y, each with its exact solution along z. */
export function pressureInBox(
  k: number,
  admittance: Complex,
  size: Vector,
  source: Vector,
  point: Vector,
): Complex {
  const [low, high] = [
    Math.min(source[2], point[2]) + size[2] / 2,
    Math.max(source[2], point[2]) + size[2] / 2,
  ];
  const shape = (m: number, axis: number) =>
    [source, point].reduce(
      (product, place) => product * Math.cos(m * Math.PI * (place[axis] / size[axis] + 0.5)),
      (m ? 2 : 1) / size[axis],
    );
  let sum = real(0);
  for (let m = 0; m < 60; m++) {
    for (let n = 0; n < 60; n++) {
      const squared = k * k - Math.PI ** 2 * ((m / size[0]) ** 2 + (n / size[1]) ** 2);
      const along = squared > 0 ? real(Math.sqrt(squared)) : scaled(I, Math.sqrt(-squared));
      const wave = (path: number) => complexExponential(times(along, scaled(I, path)));
      const reflection = quotient(
        minus(along, scaled(admittance, k)),
        plus(along, scaled(admittance, k)),
      );
      const [floor, top, round] = [
        wave(2 * low),
        times(reflection, wave(2 * (size[2] - high))),
        times(reflection, wave(2 * size[2])),
      ];
      const green = quotient(
        times(wave(high - low), times(plus(real(1), floor), plus(real(1), top))),
        times(times(scaled(I, -2), along), minus(real(1), round)),
      );
      sum = plus(sum, scaled(green, 4 * Math.PI * shape(m, 0) * shape(n, 1)));
    }
  }
  return sum;
}
