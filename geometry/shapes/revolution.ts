import type { Vector } from '../vector.js';
import {
  bandCharts,
  estimateTriangles,
  RING_SPACING,
  ringAngle,
  ringLevels,
  ringsAt,
  type Density,
  type Ring,
  type RingMap,
} from './rings.js';
import { slenderLimit, type Chart, type Shape } from './shape.js';

/** The longest edge over the smallest radius of curvature. */
const CURVATURE_LIMIT = 0.9;
const FEWEST_AROUND = 5;

/** Prolate: `major` ≥ `minor`. The level is the eccentric angle from the tip at −x. */
export function spheroid(major: number, minor: number): Shape {
  const speed = (level: number): number =>
    Math.hypot(major * Math.sin(level), minor * Math.cos(level));
  return revolve(
    [major, minor, minor],
    (level) => [-major * Math.cos(level), minor * Math.sin(level)],
    (edgeLength) => {
      const size = (level: number): number =>
        Math.min(edgeLength, (CURVATURE_LIMIT * minor * speed(level)) / major);
      const bands = (level: number): number => speed(level) / (RING_SPACING * size(level));
      const around = (level: number): number =>
        (2 * Math.PI * minor * Math.sin(level)) / size(level);
      return [{ from: 0, to: Math.PI, bands, around }];
    },
  );
}

/** The level runs over one cap from 0 to 1, the side from 1 to 2 and the other cap from 2 to 3. */
export function cylinder(radius: number, length: number): Shape {
  const profile = (level: number): [number, number] => [
    length * (Math.min(Math.max(level, 1), 2) - 1.5),
    radius * Math.min(level, 1, 3 - level),
  ];
  return revolve([length / 2, radius, radius], profile, (edgeLength) => {
    const size = Math.min(edgeLength, CURVATURE_LIMIT * radius, slenderLimit([2 * radius, length]));
    return [radius, length, radius].map((span, part) => ({
      from: part,
      to: part + 1,
      bands: () => span / (RING_SPACING * size),
      around: (level) => (2 * Math.PI * profile(level)[1]) / size,
    }));
  });
}

/** The profile runs from the axis to the axis toward +x, with a crease allowed between its parts. */
function revolve(
  halfExtent: Vector,
  profile: (level: number) => [x: number, radius: number],
  partsFor: (edgeLength: number) => Density[],
): Shape {
  const map: RingMap = (angle, level) => {
    const [x, radius] = profile(level);
    return [x, radius * Math.cos(angle), radius * Math.sin(angle)];
  };
  return {
    halfExtent,
    count: (edgeLength) =>
      partsFor(edgeLength).reduce((total, part) => total + estimateTriangles(part), 0),
    charts(edgeLength) {
      const parts = partsFor(edgeLength);
      const levels = parts.flatMap((part) => ringLevels(part).slice(1)).slice(0, -1);
      const rings = ringsAt(levels, (level) =>
        Math.max(FEWEST_AROUND, parts.filter(({ to }) => level <= to)[0].around(level)),
      );
      return [
        ...poleCharts(parts[0].from, rings[0], map),
        ...bandCharts(rings, map),
        ...poleCharts(parts[parts.length - 1].to, rings[rings.length - 1], map),
      ];
    },
  };
}

/**
 * The fan around a pole, where (angle, level) is singular. Each triangle is laid out in the unit
 * disc, and its chord is pushed out to the arc by an analytic blend that vanishes on both spokes.
 */
function poleCharts(pole: number, ring: Ring, map: RingMap): Chart[] {
  const halfAngle = ((pole < ring.level ? -1 : 1) * Math.PI) / ring.count;
  const [cosine, sine] = [Math.cos(halfAngle), Math.sin(halfAngle)];
  return Array.from({ length: ring.count }, (_, index) => (u: number, v: number): Vector => {
    const along = v - u;
    const blend = Math.abs(along) < 1 ? (4 * u * v) / (1 - along * along) : 0;
    const x = (u + v) * cosine + blend * (Math.cos(along * halfAngle) - cosine);
    const y = along * sine + blend * (Math.sin(along * halfAngle) - along * sine);
    return map(
      ringAngle(ring, index + 0.5) + Math.atan2(y, x),
      pole + (ring.level - pole) * Math.hypot(x, y),
    );
  });
}
