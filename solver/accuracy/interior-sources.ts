// A soft body that holds sources scatters exactly their field, with the opposite sign.
import { addon } from '../../native/addon.js';
import { joined, norm, relativeDifference, split } from '../../common/complex.js';
import {
  pointSourceField,
  pointSourceRightHandSide,
  type PointSources,
} from '../field/point-sources.js';
import { solveVectors, type Solver } from '../field/solve.js';
import type { Body } from '../../geometry/mesh.js';
import { wigglyTorusPoint } from '../../geometry/shapes/wiggly-torus.js';
import { seededRandom } from '../../common/random.js';
import { spherePoints } from '../../geometry/sphere-points.js';
import { add, distance, scale, type Vector } from '../../geometry/vector.js';

const TEST_POINTS = 50;
const DRAWS = 9;

export interface PaperErrors {
  paperError: number;
  relativeError: number;
}

/**
 * The paper's ε_a: the error at 50 points outside, over the L² norm of the density. The source
 * nearest to the surface decides it, so this is the median of several random draws.
 */
export function paperErrors(solver: Solver, body: Body, interior: Float64Array): PaperErrors {
  const { system, team } = solver;
  const random = seededRandom(3);
  const draws = Array.from({ length: DRAWS }, () => {
    const places = body.shape?.startsWith('shape:wiggly-torus')
      ? torusPlaces(body, random)
      : undefined;
    return {
      sources: withRandomStrengths(places?.sources ?? interior, random),
      targets: places?.targets ?? surroundingPoints(body),
    };
  });

  const waves = draws.map(({ sources }) => pointSourceRightHandSide(system, team, sources));
  const densities = split(solveVectors(solver, joined(waves)), DRAWS);
  const errors = draws.map(({ sources, targets }, draw) => {
    const density = densities[draw];
    const field = pointSourceField(sources, system.domains[0].wavenumber, targets);
    const exact = field.map((part) => -part);
    const computed = addon().evaluateField(system.equation, team, targets, density, 0);
    const relativeError = relativeDifference(computed, exact);
    return { paperError: (relativeError * norm(exact)) / norm(density), relativeError };
  });
  return errors.sort((a, b) => a.paperError - b.paperError)[DRAWS >> 1];
}

function withRandomStrengths(points: Float64Array, random: () => number): PointSources {
  return {
    points,
    strengths: Float64Array.from({ length: (2 * points.length) / 3 }, () => random() - 0.5),
  };
}

/** Sources at 0 to 0.67 of the tube's radius, and targets at 1.33 to 2. */
function torusPlaces(
  { report }: Body,
  random: () => number,
): { sources: Float64Array; targets: Float64Array } {
  // The unit torus has this area.
  const size = Math.sqrt(report.area / 131.5675);
  const between = (inner: number, outer: number): Float64Array => {
    const place = (): Vector => {
      const [u, v] = [2 * Math.PI * random(), 2 * Math.PI * random()];
      return scale(wigglyTorusPoint(u, v, inner + (outer - inner) * random()), size);
    };
    return Float64Array.from(Array.from({ length: TEST_POINTS }, place).flat());
  };
  return { sources: between(0, 0.67), targets: between(1.33, 2) };
}

function surroundingPoints({ report: { bounds } }: Body): Float64Array {
  const centre = scale(add(bounds.min, bounds.max), 0.5);
  const radius = 0.75 * distance(bounds.min, bounds.max);
  return spherePoints(TEST_POINTS).map((part, at) => centre[at % 3] + radius * part);
}
