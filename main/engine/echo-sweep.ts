import type { ComplexArray } from '../../native/addon.js';
import {
  directionOn,
  evenAngles,
  sampleCount,
  type Circle,
  type Extent,
} from '../../solver/field/echo-circle.js';
import {
  directionCount,
  unitVector,
  unitVectors,
  type DirectionGrid,
} from '../contract/directions.js';
import type { Job } from './job.js';

/** Interpolating pays if it leaves no more than this share of the solves. */
const MOST_SHARE_SOLVED = 0.9;
/** Each task takes about this many pairs of angle and sample, so that a job can stop between them. */
const PAIRS_PER_TASK = 2e6;

/** The rows of a grid, or its columns, as circles. */
interface Lines {
  circles: Circle[];
  /** In radians, along each of them. */
  angles: Float64Array;
  placeOf: (line: number, angle: number) => number;
}

/** The echo from every direction of the grid, with as few of them solved as will fix the rest. */
export async function sweepEchoes(
  job: Job,
  grid: DirectionGrid,
  extent: Extent,
  solve: (directions: Float64Array) => Promise<ComplexArray>,
): Promise<ComplexArray> {
  const { circles, angles, placeOf } = linesOf(grid);
  const count = directionCount(grid);
  const starts = [0];
  for (const circle of circles)
    starts.push(starts[starts.length - 1] + sampleCount(circle, extent));
  const total = starts[circles.length];
  if (!(total <= MOST_SHARE_SOLVED * count)) return solve(unitVectors(grid));

  const directions = new Float64Array(3 * total);
  circles.forEach((circle, line) =>
    evenAngles(starts[line + 1] - starts[line]).forEach((angle, node) =>
      directions.set(directionOn(circle, angle), 3 * (starts[line] + node)),
    ),
  );
  const samples = await solve(directions);
  const values = new Float64Array(2 * count);
  for (const [line, circle] of circles.entries()) {
    const own = samples.slice(2 * starts[line], 2 * starts[line + 1]);
    const size = Math.ceil(PAIRS_PER_TASK / (own.length / 2));
    for (let first = 0; first < angles.length; first += size) {
      const some = angles.slice(first, first + size);
      const echoes = await job.alone('interpolateEchoes', circle, extent, own, some);
      for (let at = 0; at < some.length; at++)
        values.set(echoes.subarray(2 * at, 2 * at + 2), 2 * placeOf(line, first + at));
    }
  }
  return values;
}

function linesOf({ azimuths, elevations }: DirectionGrid): Lines {
  const radians = (degrees: number[]): Float64Array =>
    Float64Array.from(degrees, (angle) => (angle * Math.PI) / 180);
  if (azimuths.length < elevations.length) {
    return {
      circles: azimuths.map((azimuth) => ({
        centre: [0, 0, 0],
        u: unitVector({ azimuth, elevation: 0 }),
        v: [0, 0, 1],
      })),
      angles: radians(elevations),
      placeOf: (line, angle) => angle * azimuths.length + line,
    };
  }
  return {
    circles: elevations.map((elevation) => {
      const [horizontal, , height] = unitVector({ azimuth: 0, elevation });
      return { centre: [0, 0, height], u: [horizontal, 0, 0], v: [0, horizontal, 0] };
    }),
    angles: radians(azimuths),
    placeOf: (line, angle) => line * azimuths.length + angle,
  };
}
