// Drivers as a circuit, by mesh currents and for e^(+jωt), as the textbooks have them.
import { modulus, plus, quotient, scaled, times, type Complex } from '../../common/complex.js';
import { movedMesh } from '../../geometry/edit-mesh.js';
import { mergeMeshes } from '../../geometry/merge-meshes.js';
import { revolvedMesh } from './revolved-mesh.js';

export const [DENSITY, SPEED] = [1.204, 343];
export const real = (re: number): Complex => ({ re, im: 0 });
export const imaginary = (im: number): Complex => ({ re: 0, im });
const minus = (a: Complex, b: Complex) => plus(a, scaled(b, -1));

export const WOOFER = { re: 5.6, le: 4e-4, bl: 6.5, mmd: 0.011, cms: 1.1e-3, rms: 1.3 };
export type Figures = typeof WOOFER;

/** Rayleigh's ρcS (1 − J₁(2ka)/ka + j H₁(2ka)/ka), by its power series in 2ka. */
export function baffledPistonImpedance(k: number, radius: number): Complex {
  const x = k * radius;
  let [re, im] = [0, 0];
  for (let m = 0, even = (x * x) / 2, odd = (8 * x) / (3 * Math.PI); m < 60; m++) {
    [re, im] = [re + even, im + odd];
    even *= (-x * x) / ((m + 2) * (m + 3));
    odd *= (-x * x) / ((m + 1.5) * (m + 2.5));
  }
  return scaled({ re, im }, DENSITY * SPEED * Math.PI * radius ** 2);
}

export const suspension = (
  { rms, mmd, cms }: Omit<Figures, 're' | 'le' | 'bl'>,
  omega: number,
) => ({
  re: rms,
  im: omega * mmd - 1 / (omega * cms),
});

export const coil = ({ re, le }: Figures, omega: number) => ({ re, im: omega * le });

/** Gauss's elimination, with partial pivoting. */
export function solved(matrix: Complex[][], rightHandSide: Complex[]): Complex[] {
  const rows = matrix.map((row, at) => [...row, rightHandSide[at]]);
  for (const at of rows.keys()) {
    rows.push(...rows.splice(at).sort((a, b) => modulus(b[at]) - modulus(a[at])));
    const pivot = rows[at].map((entry) => quotient(entry, rows[at][at]));
    rows.forEach((row, other) => {
      rows[other] =
        other === at ? pivot : row.map((entry, j) => minus(entry, times(row[at], pivot[j])));
    });
  }
  return rows.map((row) => row[rows.length]);
}

/** One driver on its amplifier, against this mechanical load. All are RMS values. */
export function driven(figures: Figures, omega: number, load: Complex, volts: Complex) {
  const motional = quotient(real(figures.bl ** 2), plus(suspension(figures, omega), load));
  const impedance = plus(coil(figures, omega), motional);
  const current = quotient(volts, impedance);
  return { impedance, current, velocity: scaled(times(current, motional), 1 / figures.bl) };
}

export const levelOf = (pressure: Complex) => 20 * Math.log10(modulus(pressure) / 20e-6);
export const offBy = (value: Complex, exact: Complex) =>
  modulus(minus(value, exact)) / modulus(exact);

/** Flat cones in the plane x = 0, with their middles along y. */
export function discs(...all: [region: string, radius: number, y?: number][]) {
  const names = [...new Set(all.map(([region]) => region))];
  return mergeMeshes(
    all.map(([region, radius, y = 0]) => {
      const disc = revolvedMesh([{ from: [0, 0], to: [0, radius], region }], { size: radius / 2 });
      const moved = movedMesh(disc, (points) =>
        points.map((value, at) => value + (at % 3 === 1 ? y : 0)),
      );
      return {
        ...moved,
        regionNames: names,
        regions: moved.regions.map(() => names.indexOf(region)),
      };
    }),
  );
}
