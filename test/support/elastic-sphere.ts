// Exact fields of elastic spheres without loss, from the potentials of Goodman and Stern (1962).
import { invert } from '../../common/small-matrix.js';
import { plus, polar, quotient, scaled, times } from '../../common/complex.js';
import { sphericalBessel } from './exact-sphere.js';

const WATER = { density: 1026, soundSpeed: 1500 };

function radial(n: number, x: number, kind: 'j' | 'y') {
  const all = sphericalBessel(x, n + 1)[kind];
  const slope = (n / x) * all[n] - all[n + 1];
  return { value: all[n], slope, bend: (-2 / x) * slope + ((n * (n + 1)) / x ** 2 - 1) * all[n] };
}

/**
 * The outward displacement of a sphere of radius 1 over the pressure on it, for the harmonic n.
 * With `inner` it is hollow, and with `isFlooded` it holds water.
 */
export function compliance(solid, omega: number, inner = 0, isFlooded = false) {
  const [kl, ks] = [omega / solid.longitudinalSpeed, omega / solid.shearSpeed];
  const mu = solid.density * solid.shearSpeed ** 2;
  const lambda = solid.density * solid.longitudinalSpeed ** 2 - 2 * mu;
  return (n: number): number => {
    const m = n * (n + 1);
    const wavesAt = (r: number) =>
      (inner > 0 ? (['j', 'y'] as const) : (['j'] as const)).flatMap((kind) => {
        const [p, s] = [radial(n, kl * r, kind), radial(n, ks * r, kind)];
        const pressureWave = {
          move: kl * p.slope,
          stress: kl ** 2 * (2 * mu * p.bend - lambda * p.value),
          shear: 2 * mu * ((kl * p.slope) / r - p.value / r ** 2),
        };
        const shearWave = {
          move: (m * s.value) / r,
          stress: 2 * mu * m * ((ks * s.slope) / r - s.value / r ** 2),
          shear: mu * (ks ** 2 * s.bend + ((m - 2) * s.value) / r ** 2),
        };
        return n === 0 ? [pressureWave] : [pressureWave, shearWave];
      });
    const outside = wavesAt(1);
    const rows = [
      outside.map(({ stress }) => stress),
      ...(n > 0 ? [outside.map(({ shear }) => shear)] : []),
    ];
    if (inner > 0) {
      const k = omega / WATER.soundSpeed;
      const { value, slope } = radial(n, k * inner, 'j');
      const filling = isFlooded ? (WATER.density * omega ** 2 * value) / (k * slope) : 0;
      rows.push(wavesAt(inner).map(({ stress, move }) => stress + filling * move));
      if (n > 0) rows.push(wavesAt(inner).map(({ shear }) => shear));
    }
    const sizes = outside.map(({ stress }) => Math.abs(stress));
    const inverse = invert(rows.map((row) => row.map((entry, at) => entry / sizes[at])));
    return -outside.reduce((sum, { move }, at) => sum + (move * inverse[at][0]) / sizes[at], 0);
  };
}

/** In water, at angles from the way that a unit plane wave travels, or from an outward force of 1 N. */
export function elasticFarField(
  k: number,
  yieldOf: (n: number) => number,
  cosines: number[],
  drive: 'wave' | 'force' = 'wave',
) {
  const inertia = WATER.density * (k * WATER.soundSpeed) ** 2;
  const terms = Array.from({ length: Math.ceil(k + 5 * Math.cbrt(k) + 3) }, (_, n) => {
    const load = inertia * yieldOf(n);
    const [re, im] = (['j', 'y'] as const).map(
      (kind) => k * radial(n, k, kind).slope - load * radial(n, k, kind).value,
    );
    const top =
      drive === 'wave'
        ? polar(re / k, Math.PI / 2)
        : polar(-load / (4 * Math.PI * k), (-(n + 1) * Math.PI) / 2);
    return scaled(quotient(top, { re, im }), 2 * n + 1);
  });
  return Float64Array.from(
    cosines.flatMap((x) => {
      let [sum, before, legendre] = [{ re: 0, im: 0 }, 0, 1];
      terms.forEach((term, n) => {
        sum = plus(sum, times(term, { re: legendre, im: 0 }));
        [before, legendre] = [legendre, ((2 * n + 1) * x * legendre - n * before) / (n + 1)];
      });
      return [sum.re, sum.im];
    }),
  );
}
