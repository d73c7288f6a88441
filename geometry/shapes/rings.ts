import type { Vector } from '../vector.js';
import { flatChart, type Chart } from './shape.js';

/** The distance between rings over the edge length. */
export const RING_SPACING = 0.8;

/** ∂/∂angle × ∂/∂level points into the fluid. */
export type RingMap = (angle: number, level: number) => Vector;

/** `count` vertices at equal angles, the first at `phase` of a step. */
export interface Ring {
  level: number;
  count: number;
  phase: number;
}

/** How finely a range of levels is to be meshed. */
export interface Density {
  from: number;
  to: number;
  /** Bands per unit of level. */
  bands(level: number): number;
  /** Vertices on the ring at this level. */
  around(level: number): number;
}

const SAMPLES = 2000;

/** The running integral of the band density, from 0 to the total. */
function runningBands(density: Density): number[] {
  const step = (density.to - density.from) / SAMPLES;
  const running = [0];
  for (let sample = 0; sample < SAMPLES; sample++) {
    running.push(running[sample] + step * density.bands(density.from + (sample + 0.5) * step));
  }
  return running;
}

/** `count` + 1 levels, both ends included, with equal parts of the integral between them. */
function spreadLevels({ from, to }: Density, running: number[], count: number): number[] {
  let sample = 0;
  return Array.from({ length: count + 1 }, (_, index) => {
    if (index === count) return to;
    const target = (running[SAMPLES] * index) / count;
    while (running[sample + 1] < target) sample++;
    const fraction = (target - running[sample]) / (running[sample + 1] - running[sample]);
    return from + ((to - from) * (sample + fraction)) / SAMPLES;
  });
}

export function ringLevels(density: Density): number[] {
  const running = runningBands(density);
  return spreadLevels(density, running, Math.ceil(running[SAMPLES]));
}

/** Alternate rings are turned by half a step, which makes the triangles between them isosceles. */
export function ringsAt(levels: number[], around: (level: number) => number): Ring[] {
  return levels.map((level, index) => ({
    level,
    count: Math.ceil(around(level)),
    phase: (index % 2) / 2,
  }));
}

export function estimateTriangles(density: Density): number {
  const running = runningBands(density);
  const bands = Math.ceil(running[SAMPLES]);
  if (!Number.isFinite(bands)) return Infinity;
  const sampled = Math.min(bands, SAMPLES);
  const counts = spreadLevels(density, running, sampled).map((level) =>
    Math.ceil(density.around(level)),
  );
  const total = counts.slice(1).reduce((sum, count, index) => sum + count + counts[index], 0);
  return Math.round((total * bands) / sampled);
}

export function ringAngle(ring: Ring, index: number): number {
  return (2 * Math.PI * (index + ring.phase)) / ring.count;
}

/** Fills the bands between successive rings with triangles that are flat in (angle, level). */
export function bandCharts(rings: Ring[], map: RingMap): Chart[] {
  return rings.slice(1).flatMap((upper, band) => {
    const lower = rings[band];
    const corner = (ring: Ring, index: number): Vector => [ringAngle(ring, index), ring.level, 0];
    const charts: Chart[] = [];
    for (let below = 0, above = 0; below < lower.count || above < upper.count;) {
      const [start, end] = [corner(lower, below), corner(upper, above)];
      const advanceBelow =
        above === upper.count ||
        (below < lower.count && ringAngle(lower, below + 0.5) <= ringAngle(upper, above + 0.5));
      const flat = flatChart(
        start,
        advanceBelow ? corner(lower, ++below) : corner(upper, ++above),
        end,
      );
      charts.push((u, v) => {
        const [angle, level] = flat(u, v);
        return map(angle, level);
      });
    }
    return charts;
  });
}
