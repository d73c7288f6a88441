import { expect, it } from 'vitest';
import { joined, relativeDifference, split } from '../../common/complex.js';
import { bodyFromMesh } from '../../geometry/body.js';
import { addon } from '../../native/addon.js';
import { rowsTimes } from '../../solver/equation/system.js';
import { COMPONENTS, SIDES } from '../../solver/equation/unknowns.js';
import { drivingsOf, type Scene } from '../../solver/field/solution.js';
import { inverseOf } from '../../solver/inverse.js';
import { withSystem } from '../support/dense-system.js';
import { boxMesh } from '../support/mesh-generators.js';
import { settingsAt } from '../support/settings.js';

const cube = bodyFromMesh('cube', boxMesh(1, 1, 1));

it('multiplies a block with different supports as the exact rows do', () => {
  const settings = settingsAt(1, 'soft', { order: 2, pointsPerWavelength: 40, tolerance: 1e-3 });
  withSystem(bodyFromMesh('rod', boxMesh(24, 1, 1)), settings, (system, team) => {
    // Fewer rows than this are summed without skeletons.
    expect(system.unknowns).toBeGreaterThan(4000);
    const size = 2 * system.unknowns;
    const vectors = [size, 600, 0].map((end) =>
      new Float64Array(size).map((_, at) => (at < end ? Math.cos(at * at) : 0)),
    );
    const rows = Uint32Array.from({ length: 40 }, (_, row) => 100 * row);
    const block = split(rowsTimes(system, team, joined(vectors), 1e-6), 3);
    for (const at of [0, 1]) {
      const sampled = joined(Array.from(rows, (row) => block[at].subarray(2 * row, 2 * row + 2)));
      const exact = rowsTimes(system, team, vectors[at], 0, rows);
      expect(relativeDifference(sampled, exact)).toBeLessThan(1e-5);
    }
    expect(block[2].every((part) => part === 0)).toBe(true);
  });
});

it('gives each load of a mixed block what it gets alone', () => {
  const settings = settingsAt(1, 'rigid', { order: 2, pointsPerWavelength: 8 });
  withSystem(cube, settings, (system, team) => {
    const { medium, tolerance } = settings;
    const scene = { system, team, medium, tolerance, regionNames: cube.mesh.regionNames } as Scene;
    const loads: Parameters<typeof drivingsOf>[1] = [
      { kind: 'vibration', velocities: [{ velocity: { re: 1, im: 2 } }] },
      { kind: 'planeWave', direction: [0, 0, 1] },
      { kind: 'vibration', velocities: [], pistons: [{ velocity: [1, 0, 0] }] },
      { kind: 'vibration', velocities: [{ velocity: { re: 0, im: -3 } }] },
    ];
    expect(drivingsOf(scene, loads)).toEqual(loads.flatMap((load) => drivingsOf(scene, [load])));
  });
});

it('maps both unknowns of a surface that sound passes to one face', () => {
  const boundary = { fluid: { density: 900, soundSpeed: 1400 } };
  withSystem(cube, settingsAt(1, boundary, { order: 2, pointsPerWavelength: 8 }), (system) => {
    const { patchOf, faces, sides, components } = system.map;
    const { points } = addon().surfaceNodes(system.surface);
    const places = new Map<string, number[]>();
    patchOf.forEach((_, at) => {
      const place = points.slice(3 * at, 3 * at + 3).join();
      places.set(place, [...(places.get(place) ?? []), at]);
    });
    expect(places.size).toBe(system.unknowns / 2);
    for (const unknowns of places.values()) {
      const patches = unknowns.map((unknown) => patchOf[unknown]);
      expect(patches.map((patch) => [faces[patch], sides[patch], components[patch]])).toEqual([
        [patches[0], SIDES.both, COMPONENTS.first],
        [patches[0], SIDES.both, COMPONENTS.second],
      ]);
    }
  });
});

it('inverts a matrix, and finds the null vector of another', () => {
  const inverse = inverseOf([
    [0, 2],
    [4, 6],
  ]);
  expect(inverse.map((row) => Array.from(row, (entry) => entry + 0))).toEqual([
    [-0.75, 0.25],
    [0.5, 0],
  ]);
  // The second column is i times the first, so (1, i) is sent to zero.
  const columns = Float64Array.of(1, 0, 2, 0, 0, 3, 0, 1, 0, 2, -3, 0);
  const [a, b, c, d] = addon().leastSingularVector(columns, 3);
  expect([c + b, d - a, Math.hypot(a, b)]).toEqual(
    [0, 0, Math.SQRT1_2].map((x) => expect.closeTo(x, 12)),
  );
});
