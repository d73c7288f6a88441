// Directions that are Gauss points in height and even in azimuth, with twice as many to a ring as
// there are rings. They fix any function on the sphere whose harmonics have a degree under that count.
import { addMultiple, split } from '../../common/complex.js';
import { gaussLegendre } from '../../geometry/measure.js';
import { add, normalize, pointAt, scale, type Vector } from '../../geometry/vector.js';
import type { ComplexArray } from '../../native/addon.js';

/** A finer far field is not kept. */
export const MOST_RINGS_KEPT = 150;

/** The grid has a sample with at least this share of the energy at the top of a lobe. */
const LEAST_SAMPLED_SHARE = 0.4;

/** For the far field of whatever fits in a ball of this radius times the wavenumber. */
export function ringsFor(size: number): number {
  return Math.ceil(size + 3 * Math.cbrt(size) + 6);
}

export function ringHeights(rings: number): number[] {
  return gaussLegendre(rings).map(([node]) => 2 * node - 1);
}

export function ringAzimuths(rings: number): number[] {
  return Array.from({ length: 2 * rings }, (_, step) => (Math.PI * step) / rings);
}

/** From values on the grid: those at each of these heights, for each azimuth in radians. */
export function resampled(
  values: ComplexArray,
  heights: number[],
  azimuths: number[],
): ComplexArray {
  const rings = Math.sqrt(values.length / 4);
  const nodes = gaussLegendre(rings).map(([node, weight], at) => {
    const radius = 2 * Math.sqrt(node * (1 - node));
    return { height: 2 * node - 1, radius, weight: (-1) ** at * radius * Math.sqrt(weight) };
  });
  // Even harmonics of the azimuth are polynomials in the height, and odd ones are that times the radius.
  const kernels = azimuths.map((azimuth) =>
    Array.from({ length: 2 * rings }, (_, step) => {
      const angle = azimuth - (Math.PI * step) / rings;
      const tangent = Math.tan(angle / 2);
      return Math.abs(tangent) < 1e-12 ? 1 : Math.sin(rings * angle) / (2 * rings * tangent);
    }),
  );
  const parts = split(values, rings).map((ring) =>
    [1, -1].map((sign) => {
      const part = new Float64Array(2 * azimuths.length);
      kernels.forEach((kernel, at) => {
        for (let step = 0; step < 2 * rings; step++) {
          const weight = (kernel[step] + sign * kernel[(step + rings) % (2 * rings)]) / 2;
          part[2 * at] += weight * ring[2 * step];
          part[2 * at + 1] += weight * ring[2 * step + 1];
        }
      });
      return part;
    }),
  );
  const result = new Float64Array(2 * heights.length * azimuths.length);
  split(result, heights.length).forEach((row, at) => {
    const height = heights[at];
    const terms = nodes.map((node) => node.weight / (height - node.height || 1e-100));
    const whole = terms.reduce((a, b) => a + b);
    const radius = Math.sqrt(Math.max(1 - height * height, 0));
    parts.forEach(([even, odd], ring) => {
      const share = terms[ring] / whole;
      addMultiple(row, { re: share, im: 0 }, even);
      addMultiple(row, { re: (share * radius) / nodes[ring].radius, im: 0 }, odd);
    });
  });
  return result;
}

/**
 * The top of the loudest lobe. `squares` are those of the far field on a grid that resolves them, and
 * `valuesToward` grow with the loudness along any unit vectors.
 */
export function loudestDirection(
  squares: Float64Array,
  valuesToward: (directions: Float64Array) => ComplexArray,
): Vector {
  const rings = Math.sqrt(squares.length / 2);
  const at = (ring: number, step: number): number =>
    squares[2 * rings * ring + ((step + 2 * rings) % (2 * rings))];
  // A lobe's top lies between the samples, by as much as a parabola through their logarithms rises.
  const gain = (before: number, own: number, after: number): number => {
    const [left, right] = [Math.log(own / before), Math.log(own / after)];
    return left >= 0 && right >= 0 ? Math.exp((left - right) ** 2 / (8 * (left + right)) || 0) : 1;
  };
  const greatest = squares.reduce((a, b) => Math.max(a, b));
  let [best, top] = [0, 0];
  squares.forEach((own, place) => {
    if (own < LEAST_SAMPLED_SHARE * greatest) return;
    const [ring, step] = [Math.floor(place / (2 * rings)), place % (2 * rings)];
    const height =
      own *
      gain(at(ring, step - 1), own, at(ring, step + 1)) *
      gain(at(ring - 1, step), own, at(ring + 1, step));
    if (height > top) [best, top] = [place, height];
  });
  const [z, azimuth] = [
    ringHeights(rings)[Math.floor(best / (2 * rings))],
    (Math.PI * best) / rings,
  ];
  const radius = Math.sqrt(1 - z * z);
  const starts: Vector[] = [[radius * Math.cos(azimuth), radius * Math.sin(azimuth), z]];
  // No ring lies beyond the first or the last, to give a parabola.
  split(squares, rings).forEach((own, ring) => {
    if (ring % (rings - 1) === 0 && own.some((square) => square > LEAST_SAMPLED_SHARE * greatest))
      starts.push([0, 0, ring === 0 ? 1 : -1]);
  });
  const tops = starts.flatMap((start) => {
    let toward = start;
    for (let step = Math.PI / rings; step > Math.PI / (100 * rings); step /= 2) {
      const around = neighbouringDirections(toward, step);
      toward = pointAt(around, loudest(valuesToward(around)));
    }
    return toward;
  });
  return pointAt(tops, loudest(valuesToward(Float64Array.from(tops))));
}

function loudest(amplitudes: ComplexArray): number {
  const size = (index: number): number =>
    Math.hypot(amplitudes[2 * index], amplitudes[2 * index + 1]);
  let best = 0;
  for (let index = 1; index < amplitudes.length / 2; index++)
    if (size(index) > size(best)) best = index;
  return best;
}

/** The direction itself, and 26 about `step` radians from it. */
function neighbouringDirections(centre: Vector, step: number): Float64Array {
  const shifted = (_: unknown, index: number): Vector =>
    normalize(
      add(
        centre,
        scale([(index % 3) - 1, (Math.floor(index / 3) % 3) - 1, Math.floor(index / 9) - 1], step),
      ),
    );
  return Float64Array.from(Array.from({ length: 27 }, shifted).flat());
}
