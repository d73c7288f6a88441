import { addon, type ComplexArray, type Team } from '../../native/addon.js';
import {
  complexArray,
  complexAt,
  joined,
  polar,
  scaled,
  times,
  type Complex,
} from '../../common/complex.js';
import { transposed } from '../equation/coefficients.js';
import { changedDomain, withDomains, type System } from '../equation/system.js';
import { distance, dot, pointAt, type Vector } from '../../geometry/vector.js';
import type { Wall } from '../layout/arrangement.js';

/** The field Σ strength × e^{ikr}/4πr. */
export interface PointSources {
  points: Float64Array;
  strengths: ComplexArray;
}

/**
 * −(a + b ∂/∂n) of the sources' field. Within each plan's near radius it is projected on the
 * patch's polynomials, since the nodes alone would miss the peak under a close source.
 */
export function pointSourceRightHandSide(
  system: System,
  team: Team,
  { points, strengths }: PointSources,
  domain = 0,
): ComplexArray {
  const negated = strengths.map((part) => -part);
  return withDomains(system, [changedDomain(system.domains[domain], transposed)], ({ equation }) =>
    addon().sumRows(equation, team, points, negated),
  );
}

export function withImages(sources: PointSources, walls: Wall[]): PointSources {
  return walls.reduce(
    ({ points, strengths }, { axis, offset, isSoft }) => ({
      points: joined([
        points,
        points.map((value, at) => (at % 3 === axis ? 2 * offset - value : value)),
      ]),
      strengths: joined([strengths, strengths.map((part) => (isSoft ? -part : part))]),
    }),
    sources,
  );
}

/** e^(ik path) */
export function waveAfter({ re, im }: Complex, path: number): Complex {
  return polar(Math.exp(-im * path), re * path);
}

export function pointSourceField(
  sources: PointSources,
  wavenumber: Complex,
  targets: Float64Array,
): ComplexArray {
  return superpose(sources, targets, (source, target) => {
    const range = distance(source, target);
    return scaled(waveAfter(wavenumber, range), 1 / (4 * Math.PI * range));
  });
}

export function pointSourceFarField(
  sources: PointSources,
  wavenumber: Complex,
  directions: Float64Array,
): ComplexArray {
  return superpose(sources, directions, (source, direction) =>
    scaled(waveAfter(wavenumber, -dot(source, direction)), 1 / (4 * Math.PI)),
  );
}

function superpose(
  { points, strengths }: PointSources,
  targets: Float64Array,
  kernel: (source: Vector, target: Vector) => Complex,
): ComplexArray {
  return complexArray(targets.length / 3, (target) => {
    const total = { re: 0, im: 0 };
    for (let source = 0; source < points.length / 3; source++) {
      const term = times(
        complexAt(strengths, source),
        kernel(pointAt(points, source), pointAt(targets, target)),
      );
      total.re += term.re;
      total.im += term.im;
    }
    return total;
  });
}
