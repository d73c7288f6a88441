// The power of a sum of solutions with weights v is ‖L v‖², for a triangular L. Unlike the mutual
// powers themselves, L keeps its digits where the solutions cancel, as a cone and its port do.
import { combination, complexAt, innerProduct, norm, type Complex } from '../../common/complex.js';
import type { ComplexArray } from '../../native/addon.js';
import { absorbed, scatteredFarField, sphereRule } from './radiation.js';
import type { Scene, Solution } from './solution.js';

/** A pivot under this share of its diagonal is rounding. */
const LEAST_PIVOT = 1e-12;

/** The columns of L, in √W. */
export function powerFactors(
  scene: Scene,
  solutions: Solution[],
): Record<'radiated' | 'absorbed', ComplexArray[]> {
  const perWatt = 2 * scene.medium.density * scene.medium.soundSpeed;
  const rule = scene.system.arrangement.isInterior ? undefined : sphereRule(scene, []);
  const patterns = solutions.map((solution) =>
    rule
      ? scatteredFarField(scene, solution, rule.directions).map(
          (part, at) => part * Math.sqrt(rule.weights[at >> 1] / perWatt),
        )
      : new Float64Array(),
  );
  const alone = solutions.map((solution) => absorbed(scene, solution) / perWatt);
  // The polarization identity.
  const mutual = (first: number, second: number): Complex => {
    if (first === second) return { re: alone[first], im: 0 };
    if (alone[first] * alone[second] === 0) return { re: 0, im: 0 };
    const pair = [solutions[first], solutions[second]];
    const [re, im] = [Float64Array.of(1, 0, 1, 0), Float64Array.of(1, 0, 0, -1)].map((weights) => {
      const [density, flux] = (['density', 'flux'] as const).map((key) =>
        combination(
          weights,
          pair.map((each) => each[key] ?? new Float64Array(each.density.length)),
        ),
      );
      return (absorbed(scene, { density, flux }) / perWatt - alone[first] - alone[second]) / 2;
    });
    return { re, im };
  };
  return {
    radiated: cholesky(solutions.length, (a, b) => innerProduct(patterns[a], patterns[b])),
    absorbed: cholesky(solutions.length, mutual),
  };
}

/** The columns of the upper L with LᴴL = G. G may be singular, which LAPACK's unpivoted routine refuses. */
function cholesky(size: number, entryAt: (row: number, column: number) => Complex): ComplexArray[] {
  const columns: ComplexArray[] = [];
  for (let at = 0; at < size; at++) {
    const column = new Float64Array(2 * size);
    for (const [row, earlier] of columns.entries()) {
      const [{ re: pivot }, entry] = [complexAt(earlier, row), entryAt(row, at)];
      const known = innerProduct(earlier, column);
      if (pivot > 0)
        column.set([(entry.re - known.re) / pivot, (entry.im - known.im) / pivot], 2 * row);
    }
    const whole = entryAt(at, at).re;
    const left = whole - norm(column) ** 2;
    column[2 * at] = left > LEAST_PIVOT * Math.abs(whole) ? Math.sqrt(left) : 0;
    columns.push(column);
  }
  return columns;
}
