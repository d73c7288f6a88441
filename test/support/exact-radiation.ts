// Series solutions on the unit sphere, from recurrences of their own. Time dependence is e^(−iωt).
import { times, type Complex } from '../../common/complex.js';

const real = (re: number): Complex => ({ re, im: 0 });
const plus = (a: Complex, b: Complex): Complex => ({ re: a.re + b.re, im: a.im + b.im });
const over = (a: Complex, b: Complex) =>
  times(a, { re: b.re / (b.re ** 2 + b.im ** 2), im: -b.im / (b.re ** 2 + b.im ** 2) });
const powerOfI = (n: number): Complex => ({
  re: Math.cos((n * Math.PI) / 2),
  im: Math.sin((n * Math.PI) / 2),
});
const TERMS = 40;

/** j_n by its power series, and y_n by its upward recurrence. */
function hankel(n: number, x: number): Complex {
  let term = 1;
  for (let m = 1; m <= n; m++) term *= x / (2 * m + 1);
  let j = 0;
  for (let m = 1; m < 80; m++)
    [j, term] = [j + term, (-term * x * x) / (2 * m * (2 * n + 2 * m + 1))];
  let [before, y] = [Math.sin(x) / x, -Math.cos(x) / x];
  for (let m = 0; m < n; m++) [before, y] = [y, ((2 * m + 1) / x) * y - before];
  return { re: j, im: y };
}

const hankelSlope = (n: number, x: number) =>
  plus(times(real(n / x), hankel(n, x)), times(real(-1), hankel(n + 1, x)));

function legendre(n: number, x: number): number {
  let [before, value] = [0, 1];
  for (let m = 0; m < n; m++)
    [before, value] = [value, ((2 * m + 1) * x * value - m * before) / (m + 1)];
  return value;
}

/** The coefficient of h_n in a field that leaves the sphere. */
export type Modes = (n: number) => Complex;

/** Σ modes(n) h_n(kr) P_n(cosine); the far-field amplitude where r is Infinity. */
export function outgoingField(modes: Modes, k: number, r: number, cosine: number): Complex {
  const radial = (n: number) =>
    r === Infinity ? times(powerOfI(-n - 1), real(1 / k)) : hankel(n, k * r);
  const terms = Array.from({ length: TERMS }, (_, n) =>
    times(times(modes(n), radial(n)), real(legendre(n, cosine))),
  );
  return terms.reduce(plus);
}

/** What a sphere with ζ ∂p/∂n + ikp = 0 makes of the regular waves `incident`. */
export function scatteredModes(incident: Modes, k: number, impedance: Complex): Modes {
  const condition = (slope: Complex, value: Complex) =>
    plus(times(impedance, slope), times(powerOfI(1), value));
  return (n) => {
    const [value, slope] = [hankel(n, k), hankelSlope(n, k)];
    return times(
      incident(n),
      over(condition(real(-slope.re), real(-value.re)), condition(slope, value)),
    );
  };
}

/** The cosine is measured from the direction of the source. */
export const planeWaveModes: Modes = (n) => times(powerOfI(-n), real(2 * n + 1));

/** e^(ikR)/R from a point at this distance from the centre. */
export const pointSourceModes =
  (k: number, range: number): Modes =>
  (n) =>
    times({ re: 0, im: k * (2 * n + 1) }, hankel(n, k * range));

/** A cap, out to this cosine, that moves at ρc × velocity = 1 Pa on a rigid sphere. */
export function capModes(k: number, cosine: number): Modes {
  return (n) =>
    over(
      { re: 0, im: ((n === 0 ? 1 : legendre(n - 1, cosine)) - legendre(n + 1, cosine)) / 2 },
      hankelSlope(n, k),
    );
}

/** ∫ x P_n(x) dx from the cosine to 1. */
function pistonMoment(n: number, cosine: number): number {
  const integral = (m: number) =>
    m < 0 ? 0 : ((m === 0 ? 1 : legendre(m - 1, cosine)) - legendre(m + 1, cosine)) / (2 * m + 1);
  return ((n + 1) * integral(n + 1) + n * integral(n - 1)) / (2 * n + 1);
}

/** The same cap, moving along its axis as a rigid piece. */
export function pistonModes(k: number, cosine: number): Modes {
  return (n) => over({ re: 0, im: (n + 0.5) * pistonMoment(n, cosine) }, hankelSlope(n, k));
}

/** Its axial force over ρc × its area × its velocity. The series is slow, so it takes ratios of h_n. */
export function pistonImpedance(k: number, cosine: number): Complex {
  let [sum, ratio] = [real(0), over(hankel(1, k), hankel(0, k))];
  for (let n = 0; n < 1000; n++) {
    const slopeOverValue = { re: n / k - ratio.re, im: -ratio.im };
    sum = plus(
      sum,
      over(
        { re: 0, im: ((n + 0.5) * pistonMoment(n, cosine) ** 2) / (1 - cosine) },
        slopeOverValue,
      ),
    );
    ratio = plus(real((2 * n + 3) / k), over(real(-1), ratio));
  }
  return sum;
}

/** A normal velocity of P_order(cosine) / ρc. */
export function zonalModes(k: number, order: number): Modes {
  return (n) => (n === order ? over(powerOfI(1), hankelSlope(n, k)) : real(0));
}

/** The total pressure on a rigid sphere in a plane wave, by the Wronskian. */
export function rigidPressure(k: number, cosine: number): Complex {
  const terms = Array.from({ length: TERMS }, (_, n) =>
    over(times(planeWaveModes(n), { re: 0, im: legendre(n, cosine) / k ** 2 }), hankelSlope(n, k)),
  );
  return terms.reduce(plus);
}

/** ρc × the normal velocity on a soft sphere in a plane wave, by the Wronskian. */
export function softVelocity(k: number, cosine: number): Complex {
  const terms = Array.from({ length: TERMS }, (_, n) =>
    over(times(planeWaveModes(n), real(-legendre(n, cosine) / k ** 2)), hankel(n, k)),
  );
  return terms.reduce(plus);
}
