// The nodes of a universal file (datasets 15 and 2411), and their coordinate systems (18 and 2420).
import { add, cross, normalize, pointAt, subtract, type Vector } from '../../../geometry/vector.js';
import type { NodalMotion } from './nodal-motion.js';
import { numbersFrom, type Block } from './universal-blocks.js';

interface System {
  origin: Vector;
  /** Unit vectors in the global system. */
  axes: Vector[];
}

/** A cylindrical or spherical system is there, but has no fixed axes. */
type Systems = Map<number, System | 'curved'>;

const MOST_NESTED = 100;

export function readNodes(motion: NodalMotion, blocks: Block[]): void {
  const systems = systemsIn(motion, blocks);
  for (const block of blocks.filter(({ type }) => type === '15' || type === '2411')) {
    const numbers = numbersFrom(motion, block, 0);
    if (numbers.length % 7 !== 0) motion.fail('a node lacks one of its seven numbers', block.first);
    for (let at = 0; at < numbers.length; at += 7) {
      const [node, placing, moving] = numbers.slice(at, at + 3);
      // Dataset 2411 has global places. A system that the file does not define is the global one.
      const [frame, axes] = [
        block.type === '15' ? systems.get(placing) : undefined,
        systems.get(moving),
      ];
      if (frame === 'curved')
        motion.fail(
          `node ${node} is placed in a cylindrical or spherical system. Export the data in the global one`,
        );
      motion.positions.set(node, globalPoint(pointAt(numbers.slice(at + 4, at + 7), 0), frame));
      if (axes) motion.axes.set(node, axes === 'curved' ? axes : axes.axes);
    }
  }
}

function globalPoint(point: Vector, system?: System): Vector {
  if (!system) return point;
  const along = (part: number): number =>
    system.axes.reduce((sum, axis, at) => sum + point[at] * axis[part], 0);
  return add(system.origin, [along(0), along(1), along(2)]);
}

function systemsIn(motion: NodalMotion, blocks: Block[]): Systems {
  const systems: Systems = new Map();
  const byPoints = new Map<number, { kind: number; reference: number; points: Vector[] }>();
  for (const block of blocks.filter(({ type }) => type === '18' || type === '2420')) {
    const [start, stride, count] = block.type === '18' ? [0, 4, 3] : [2, 6, 4];
    for (let at = start; at + stride <= block.lines.length; at += stride) {
      const [label, kind, reference] = numbersFrom(motion, block, at, at + 1);
      const parts = numbersFrom(motion, block, at + 2, at + stride);
      if (parts.length < 3 * count)
        motion.fail(`coordinate system ${label} lacks a number`, block.first + at + 1);
      const points = Array.from({ length: count }, (_, row) => pointAt(parts, row));
      // The rows of dataset 2420 are the three axes and the origin.
      if (block.type === '18') byPoints.set(label, { kind, reference, points });
      else
        systems.set(label, kind === 0 ? { axes: points.slice(0, 3), origin: points[3] } : 'curved');
    }
  }
  // Dataset 18 has the origin, a point on x and one in the xz plane, all in another system.
  const resolved = (label: number, depth: number): System | 'curved' | undefined => {
    const given = byPoints.get(label);
    if (!given || systems.has(label)) return systems.get(label);
    if (depth > MOST_NESTED) motion.fail(`coordinate system ${label} is defined by itself`);
    const outer = given.reference === label ? undefined : resolved(given.reference, depth + 1);
    if (given.kind !== 0 || outer === 'curved') return systems.set(label, 'curved').get(label);
    const [origin, onX, inPlane] = given.points.map((point) => globalPoint(point, outer));
    const x = normalize(subtract(onX, origin));
    const y = normalize(cross(subtract(inPlane, origin), x));
    if (!(Math.hypot(...y) > 0.5))
      motion.fail(`the three points of coordinate system ${label} lie in one line`);
    return systems.set(label, { origin, axes: [x, y, cross(x, y)] }).get(label);
  };
  for (const label of byPoints.keys()) resolved(label, 0);
  return systems;
}
