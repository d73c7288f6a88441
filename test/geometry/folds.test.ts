import { expect, it } from 'vitest';
import { bodyFromMesh } from '../../geometry/body.js';
import { between, pointAt } from '../../geometry/vector.js';
import { icosphere } from '../support/mesh-generators.js';

/** A ball whose first edge has its middle node moved to this share of its length, in both triangles. */
function ballWithNodeAt(share: number) {
  const mesh = icosphere(1, 3, 2);
  const points = mesh.curved?.points ?? new Float64Array();
  const [from, old, to] = [0, 1, 2].map((node) => pointAt(points, node));
  for (let node = 0; node < points.length / 3; node++)
    if (pointAt(points, node).every((value, axis) => Math.abs(value - old[axis]) < 1e-9))
      points.set(between(from, to, share), 3 * node);
  return bodyFromMesh('ball', mesh).report;
}

it('straightens a folded second-order triangle, and no sound one', () => {
  // An edge doubles back once its middle node is within a quarter of an end.
  const { repairs, problems, area } = ballWithNodeAt(0.1);
  expect(repairs).toMatchObject([{ kind: 'folded-triangles', count: 2 }]);
  expect(problems).toEqual([]);
  expect(area / (4 * Math.PI)).toBeCloseTo(1, 2);
  expect(ballWithNodeAt(0.35).repairs).toEqual([]);
});
