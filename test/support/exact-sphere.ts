/** Spherical Bessel functions j_n(x) and y_n(x), for n = 0…last. */
export function sphericalBessel(x: number, last: number): { j: number[]; y: number[] } {
  const y = [-Math.cos(x) / x, -Math.cos(x) / x ** 2 - Math.sin(x) / x];
  for (let n = 1; n <= last; n++) y.push(((2 * n + 1) / x) * y[n] - y[n - 1]);

  // j is stable only downward. The ratio j_{n+1}/j_n and the Wronskian
  // j_{n+1} y_n − j_n y_{n+1} = 1/x² give it with no overflow and no normalization.
  const j = new Array<number>(last + 1);
  let ratio = 0;
  for (let n = last + 40; n >= 0; n--) {
    if (n <= last) j[n] = 1 / (x * x * (ratio * y[n] - y[n + 1]));
    ratio = 1 / ((2 * n + 1) / x - ratio);
  }
  return { j, y };
}

/**
 * The far-field amplitude of a sphere at the origin, for time dependence e^{-iωt}:
 * f = (i/k) Σ (2n+1) a_n P_n(cos θ), with a_n = j_n/h_n (soft) or j_n′/h_n′ (rigid) at ka.
 * θ lies between the direction of travel and the receiver, so cosAngle = −1 is backscatter.
 */
export function sphereFarField(
  boundary: 'soft' | 'rigid',
  wavenumber: number,
  radius: number,
  cosAngle: number,
): { re: number; im: number } {
  const x = wavenumber * radius;
  const terms = Math.ceil(x + 8 * Math.cbrt(x) + 6);
  const { j, y } = sphericalBessel(x, terms);
  const trace = (values: number[], n: number): number =>
    boundary === 'soft' ? values[n] : (n / x) * values[n] - values[n + 1];

  let [re, im] = [0, 0];
  let [previous, legendre] = [0, 1];
  for (let n = 0; n < terms; n++) {
    // With j + iy = |h| (c + is), i·a_n = c (s + ic).
    const modulus = Math.hypot(trace(j, n), trace(y, n));
    const [c, s] = [trace(j, n) / modulus, trace(y, n) / modulus];
    re += (2 * n + 1) * legendre * c * s;
    im += (2 * n + 1) * legendre * c * c;
    [previous, legendre] = [legendre, ((2 * n + 1) * cosAngle * legendre - n * previous) / (n + 1)];
  }
  return { re: re / wavenumber, im: im / wavenumber };
}
