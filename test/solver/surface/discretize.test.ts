import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Factorization } from '../../../main/engine/factorization.js';
import { relativeDifference } from '../../../common/complex.js';
import { bodyFromMesh } from '../../../geometry/body.js';
import { loadBody } from '../../../geometry/load-body.js';
import { measureGeometry, sum, sumByGroup } from '../../../geometry/measure.js';
import { remesh } from '../../../geometry/remesh/remesh.js';
import { spherePoints } from '../../../geometry/sphere-points.js';
import { discretize } from '../../../solver/surface/discretize.js';
import { unknownCount, type Patches } from '../../../solver/surface/patches.js';
import { isSliver, triangleCorners } from '../../../solver/surface/subdivide.js';
import { testEngine } from '../../support/engine.js';
import {
  boxMesh,
  flatMesh,
  icosphere,
  joinMeshes,
  translateMesh,
} from '../../support/mesh-generators.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { settingsAt } from '../../support/settings.js';
import { hasShared, sharedDirectory } from '../../support/shared.js';
import { isLong } from '../../support/long.js';
import * as needs from '../../support/needs.js';

const { engine, factored } = testEngine();
const pattern = (factorization: Factorization) =>
  needs.bistatic(factorization, [0.6, 0.48, 0.64], spherePoints(100));

/** A prism along x as CAD writes it: strips its whole length, and a fan on each end. The last is a region. */
function tessellatedCylinder(sides: number, radius: number, length: number) {
  const vertices = Array.from({ length: 2 * sides }, (_, at) => {
    const angle = (2 * Math.PI * (at >> 1)) / sides;
    return [((at % 2) - 0.5) * length, radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  const triangles: number[] = [];
  for (let side = 0; side < sides; side++) {
    const [here, next] = [2 * side, 2 * ((side + 1) % sides)];
    triangles.push(here, next, next + 1, here, next + 1, here + 1);
  }
  for (const end of [0, 1])
    for (let side = 1; side < sides - 1; side++)
      triangles.push(end, 2 * side + end, 2 * side + 2 + end);
  const mesh = flatMesh(vertices.flat(), triangles);
  return bodyFromMesh('cylinder', {
    ...mesh,
    regions: mesh.regions.fill(1, 3 * sides - 2),
    regionNames: ['wall', 'lid'],
  });
}

describe('a tessellated cylinder', () => {
  const body = tessellatedCylinder(96, 0.5, 3);

  it('keeps its shape and regions exactly when nothing may move', () => {
    const { report } = bodyFromMesh('remeshed', remesh(body.mesh, 0.4, 0)?.mesh ?? boxMesh());
    expect(report.problems).toEqual([]);
    expect(report.volume).toBeCloseTo(48 * 0.25 * Math.sin(Math.PI / 48) * 3, 10);
    expect(report.regions[1].area).toBeCloseTo(48 * 0.25 * Math.sin(Math.PI / 48), 10);
  });

  it('loses its slivers to curved patches with no gaps', () => {
    const { mesh, deviation } = remesh(body.mesh, 0.4, 0.002) ?? {
      mesh: body.mesh,
      deviation: NaN,
    };
    const { report } = bodyFromMesh('remeshed', mesh);
    expect(deviation).toBeLessThanOrEqual(0.002);
    expect(
      mesh.regions.filter((_, triangle) => isSliver(triangleCorners(mesh, triangle))).length,
    ).toBeLessThan(0.1 * mesh.regions.length);
    // A gap would make the volume depend on where it is measured from.
    const [near, far] = [0, 1000].map((x) =>
      sum(
        measureGeometry(mesh.curved ?? { degree: 1, points: new Float64Array() }, () => [x, x, x])
          .volumes,
      ),
    );
    expect(far).toBeCloseTo(near, 8);
    expect(Number(report.volume) / Number(body.report.volume)).toBeCloseTo(1, 3);
  });

  it.runIf(isLong)(
    'scatters as the true cylinder of its volume, for about its unknowns, and says what was done',
    async () => {
      const radius = Math.sqrt(Number(body.report.volume) / 3 / Math.PI);
      const settings = settingsAt(5, 'rigid');
      const solve = async (each: Factorization) => ({
        ...each.summary,
        field: await pattern(each),
      });
      const exact = await factored(`shape:cylinder,radius=${radius},length=3`, settings, solve);
      const remeshed = await factored(body, settings, solve);
      expect(relativeDifference(remeshed.field, exact.field)).toBeLessThan(0.005);
      expect(remeshed.unknowns).toBeLessThan(2 * exact.unknowns);
      expect(remeshed.notes.join()).toMatch(/curved patches, within/);
    },
  );

  it('is refined in a region or a ball, and nowhere else', () => {
    const counts = ({ regions }: Patches) => [
      ...sumByGroup(new Float64Array(regions.length).fill(1), regions, 2),
    ];
    const refined = (...localRefinements: object[]) =>
      counts(
        discretize(
          body,
          settingsAt(5, 'rigid', { pointsPerWavelength: 12, localRefinements } as object),
        ),
      );
    const [wall, lid] = refined();
    expect(refined({ region: 'lid', times: 2 })).toEqual([wall, 16 * lid]);
    const [nearWall, nearLid] = refined({ centre: [0, 0.5, 0], radius: 0.1, times: 2 });
    expect([nearWall > wall + 6, nearWall < 2 * wall, nearLid]).toEqual([true, true, lid]);
    expect(() => refined({ region: 'top', times: 1 })).toThrow('"wall", "lid"');
    expect(() => refined({ centre: [9, 9, 9], radius: 1, times: 1 })).toThrow(/does not reach/);
  });
});

it('grades toward a narrow gap', () => {
  const ball = icosphere(1, 3);
  const patchesAt = (offset: number) =>
    discretize(
      bodyFromMesh('two', joinMeshes(ball, translateMesh(ball, [0, 0, offset]))),
      settingsAt(1, 'soft'),
    ).orders.length;
  expect(patchesAt(2.002)).toBeGreaterThan(patchesAt(4));
});

it.runIf(isLong)(
  'grades toward the rim of a thin plate, and owns up to the error where it may not',
  async () => {
    const plate = 'shape:box,x=1,y=1,z=0.002';
    const solve = async (each: Factorization) => ({ ...each.summary, field: await pattern(each) });
    const converged = await factored(plate, settingsAt(3, 'rigid', { refinement: 1 }), solve);
    const graded = await factored(plate, settingsAt(3, 'rigid'), solve);
    const coarse = await factored(
      plate,
      settingsAt(3, 'rigid', { order: 2, pointsPerWavelength: 20 }),
      solve,
    );
    expect(relativeDifference(graded.field, converged.field)).toBeLessThan(0.005);
    expect(graded.warnings).toEqual([]);
    expect(coarse.errorEstimate).toBeGreaterThan(
      relativeDifference(coarse.field, converged.field) / 3,
    );
    expect(coarse.warnings.join()).toMatch(/far field may be wrong/);
  },
);

it('warns of a coarse resolution, suggests simplifying a rough scan, and names the unit of a huge job', async () => {
  const cube = bodyFromMesh('cube', boxMesh(20));
  const coarse = await engine.forecast(
    cube,
    settingsAt(2, 'rigid', { order: 2, pointsPerWavelength: 4 }),
  );
  expect(coarse.warnings.join()).toMatch(/too coarse.*order 2, which needs 16/);
  const rough = icosphere(1, 36);
  rough.vertices.forEach((value, at) => {
    rough.vertices[at] = value * (1 + 0.01 * Math.sin(Math.floor(at / 3) ** 2));
  });
  const scan = await engine.forecast(bodyFromMesh('scan', rough), settingsAt(1, 'rigid'));
  expect(scan.notes.join()).toMatch(/Simplifying.*\d+ times/);
  expect(scan.advice.remedy.setting).toBe('simplify');
  await expect(engine.forecast(cube, settingsAt(600, 'rigid'))).rejects.toThrow(
    /unit is the likely cause/,
  );
});

describe('a mesh that is finer than the wave needs', () => {
  const body = bodyFromMesh('scan', icosphere(1, 24));

  it('gets fewer, curved patches, which keep its area', () => {
    const patches = discretize(body, settingsAt(2, 'rigid'));
    expect(unknownCount(patches.orders)).toBeLessThan(body.report.triangles / 3);
    expect(sum(measureGeometry(patches.geometry).areas) / body.report.area).toBeCloseTo(1, 3);
  });

  it('keeps its facets where the order is given', () => {
    const patches = discretize(body, settingsAt(2, 'rigid', { order: 1 }));
    expect(patches.orders.length).toBe(body.report.triangles);
  });
});

const hasGmsh = spawnSync('gmsh', ['--version']).status === 0;

it.skipIf(!hasShared || !hasGmsh).each([
  ['angle_block.STL', 1.352, 24],
  ['20mm-xyz-cube.stl', 20, 0],
])('%s needs at most twice the unknowns of a Gmsh mesh', async (name, size, perCircle) => {
  const [folder, path] = [scratchFolder(), join(sharedDirectory, 'meshes', name)];
  const script = `Merge "${path}"; ClassifySurfaces{0.5, 1, 1, 0.5}; CreateGeometry;
    Mesh.MeshSizeMax = ${size / 7}; Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFromCurvature = ${perCircle};`;
  writeFileSync(join(folder, 'clean.geo'), script);
  execFileSync('gmsh', ['-2', 'clean.geo', '-o', 'clean.msh'], { cwd: folder, stdio: 'ignore' });
  const settings = settingsAt((6 * Math.PI) / size, 'rigid');
  const [ours, clean] = [await loadBody(path), await loadBody(join(folder, 'clean.msh'))];
  expect(unknownCount(discretize(ours, settings).orders)).toBeLessThan(
    2 * unknownCount(discretize(clean, settings).orders),
  );
});
