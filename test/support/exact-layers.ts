// The series for concentric spheres of fluid. Time dependence is e^(−iωt).
import {
  complexExponential,
  modulus,
  quotient,
  scaled,
  times,
  type Complex,
} from '../../common/complex.js';

/** Its wavenumber is in rad/m, and its density is over that of the medium. */
export interface Layer {
  radius: number;
  wavenumber: Complex;
  density: Complex;
  /** Z/ρc of a sheet on its outer face. */
  sheet?: Complex;
}
export interface Core {
  radius: number;
  condition: 'rigid' | 'soft';
  /** δ_V and (γ − 1) δ_T on a rigid one. */
  layers?: { viscous: number; thermal: number };
}

export const real = (re: number): Complex => ({ re, im: 0 });
export const plus = (a: Complex, b: Complex): Complex => ({ re: a.re + b.re, im: a.im + b.im });
export const minus = (a: Complex, b: Complex) => plus(a, scaled(b, -1));
export const I: Complex = { re: 0, im: 1 };

/** The value of a radial function, and its slope. */
export type Trace = [Complex, Complex];
export const cross = ([a, b]: Trace, [c, d]: Trace) => minus(times(a, d), times(b, c));

/** j_n and h_n, with their slopes in z. h_n goes upward, and j_n follows from its ratios and the Wronskian. */
export function sphericalWaves(n: number, z: Complex): { regular: Trace; outgoing: Trace } {
  const over = (m: number) => quotient(real(m), z);
  let before = quotient(complexExponential(times(I, z)), z);
  let value = times(before, scaled(I, -1));
  for (let m = 0; m < n; m++)
    [before, value] = [value, minus(times(over(2 * m + 1), value), before)];
  const outgoing: Trace = [value, minus(before, times(over(n + 1), value))];
  let ratio = real(0);
  for (let m = n + 40 + Math.ceil(2 * modulus(z)); m > n; m--)
    ratio = quotient(real(1), minus(over(2 * m + 1), ratio));
  const slope = minus(over(n), ratio);
  const j = quotient(quotient(I, times(z, z)), cross([real(1), slope], outgoing));
  return { regular: [j, times(j, slope)], outgoing };
}

export function legendre(n: number, x: number): number {
  let [before, value] = [0, 1];
  for (let m = 0; m < n; m++)
    [before, value] = [value, ((2 * m + 1) * x * value - m * before) / (m + 1)];
  return value;
}

/** The layers come from the outside in. A cosine is measured from the direction of travel. */
export function layeredSphere(wavenumber: number, layers: Layer[], core?: Core) {
  const all = [{ radius: Infinity, wavenumber: real(wavenumber), density: real(1) }, ...layers];
  const size = wavenumber * (layers[0] ?? core).radius;
  // p and (∂p/∂r)/ρ are continuous.
  const wavesIn = (n: number, layer: Layer, radius: number) =>
    Object.values(sphericalWaves(n, scaled(layer.wavenumber, radius))).map(
      ([value, slope]): Trace => [value, quotient(times(slope, layer.wavenumber), layer.density)],
    );
  const mixed = ([j, h]: Trace[], [a, b]: Complex[]) =>
    [0, 1].map((at) => plus(times(a, j[at]), times(b, h[at]))) as Trace;
  const wallSlope = (n: number) => {
    const { viscous = 0, thermal = 0 } = core.layers ?? {};
    return scaled(
      { re: -0.5, im: -0.5 },
      (viscous * n * (n + 1)) / core.radius ** 2 + thermal * wavenumber ** 2,
    );
  };
  const beforeSheet = ([p, slope]: Trace, { sheet = real(0) }: Layer): Trace => [
    minus(p, quotient(times(sheet, slope), scaled(I, wavenumber))),
    slope,
  ];
  const modes = Array.from({ length: Math.ceil(size + 6 * Math.cbrt(size) + 4) }, (_, n) => {
    let inner: Trace | undefined =
      core && (core.condition === 'rigid' ? [real(1), wallSlope(n)] : [real(0), real(1)]);
    const shares: Complex[][] = [];
    for (let at = all.length - 1; at >= 0; at--) {
      const [j, h] = inner ? wavesIn(n, all[at], (all[at + 1] ?? core).radius) : [];
      shares[at] = inner
        ? [quotient(cross(inner, h), cross(j, h)), quotient(cross(j, inner), cross(j, h))]
        : [real(1), real(0)];
      if (at > 0)
        inner = beforeSheet(mixed(wavesIn(n, all[at], all[at].radius), shares[at]), all[at]);
    }
    return shares.map((pair) => pair.map((share) => quotient(share, shares[0][0])));
  });
  const sum = (term: (n: number) => Complex, cosine: number) =>
    modes.map((_, n) => scaled(term(n), (2 * n + 1) * legendre(n, cosine))).reduce(plus);
  const amplitude = (cosine: number) =>
    quotient(
      sum((n) => modes[n][0][1], cosine),
      scaled(I, wavenumber),
    );
  const extinction = (4 * Math.PI * amplitude(1).im) / wavenumber;
  const scattering =
    (4 * Math.PI * sum((n) => real(modulus(modes[n][0][1]) ** 2), 1).re) / wavenumber ** 2;
  return {
    amplitude,
    scattering,
    absorption: extinction - scattering,
    /** The total pressure in a layer. */
    pressure(radius: number, cosine: number) {
      const at = all.findLastIndex((layer) => layer.radius > radius);
      return sum(
        (n) =>
          times(
            complexExponential({ re: 0, im: (n * Math.PI) / 2 }),
            mixed(wavesIn(n, all[at], radius), modes[n][at])[0],
          ),
        cosine,
      );
    },
  };
}
