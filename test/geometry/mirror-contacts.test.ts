import { expect, it } from 'vitest';
import { bodyFromMesh } from '../../geometry/body.js';
import { mirrorBody } from '../../geometry/planes/mirror.js';
import { boxMesh, joinMeshes, translateMesh } from '../support/mesh-generators.js';

it.each([1, -1])('finds bodies that cross in a part on the side %i of its mirror', (side) => {
  const problemsAt = (offset: number): string[] => {
    const boxes = [2, offset].map((x) => translateMesh(boxMesh(), [side * x, 0.1 * x, 0.1 * x]));
    const whole = mirrorBody(bodyFromMesh('boxes', joinMeshes(...boxes)), ['x'], false);
    return whole.report.problems.map(({ kind }) => kind);
  };
  expect(problemsAt(2.5)).toEqual(['overlap', 'overlap']);
  expect(problemsAt(4)).toEqual([]);
});
