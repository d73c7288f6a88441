import { describe, expect, test } from 'vitest';
import { bodyFromMesh } from '../../geometry/body.js';
import { geometryOf } from '../../geometry/curved-triangle.js';
import {
  EXPORT_FORMATS,
  exportSurface,
  type ExportFormat,
} from '../../geometry/export/export-surface.js';
import { writeVtu } from '../../geometry/export/write-vtu.js';
import { readMesh } from '../../geometry/formats/read-mesh.js';
import type { Mesh } from '../../geometry/mesh.js';
import { seededRandom } from '../../common/random.js';
import { boxMesh, icosphere, joinMeshes, translateMesh } from '../support/mesh-generators.js';

const readBack = (mesh: Mesh, format: ExportFormat) =>
  readMesh('part', Buffer.from(exportSurface({ ...mesh, geometry: geometryOf(mesh) }, format)));

test.each(EXPORT_FORMATS)('%s keeps every digit and name', async (format) => {
  const pair = {
    ...joinMeshes(boxMesh(Math.PI, 2e-3, 3), translateMesh(boxMesh(), [5 / 0.3, 0, 0])),
    regionNames: ['Gehäuse <&>', 'fin #2'],
  };
  const mesh = await readBack(pair, format);
  expect(geometryOf(mesh)).toEqual(geometryOf(pair));
  expect([mesh.regions, mesh.regionNames]).toEqual([pair.regions, pair.regionNames]);
});

describe.each(['msh', 'vtu'] as const)('%s', (format) => {
  test('keeps second-order triangles', async () => {
    const ball = icosphere(1, 2, 2);
    const { points } = geometryOf(await readBack(ball, format));
    expect(points).toHaveLength(18 * 80);
    geometryOf(ball).points.forEach((value, at) => expect(points[at]).toBeCloseTo(value, 13));
  });

  test('shares the nodes of patches that agree only to rounding', async () => {
    const ball = icosphere(1, 4, 5);
    const random = seededRandom(1);
    const points = geometryOf(ball).points.map((value) => value + 1e-15 * random());
    const mesh = await readBack({ ...ball, curved: { degree: 5, points } }, format);
    expect(mesh.vertices).toHaveLength(3 * (162 + 480));
    const { report } = bodyFromMesh('ball', mesh);
    expect(report).toMatchObject({ repairs: [], problems: [] });
    expect(report.area / (4 * Math.PI)).toBeCloseTo(1, 3);
  });
});

test('STL has four facets for a curved triangle', async () => {
  const mesh = await readBack(icosphere(1, 2, 2), 'stl');
  expect(bodyFromMesh('ball', mesh).report).toMatchObject({ triangles: 320, problems: [] });
});

test('a VTU holds quads and named arrays of the right length', async () => {
  const points = Float64Array.of(0, 0, 0, 2, 0, 0, 2, 3, 0, 0, 3, 0);
  const grid = { points, cellKind: 'quad', connectivity: Uint32Array.of(0, 1, 2, 3) } as const;
  const level = { name: 'level "dB"', values: Float32Array.of(9, 1, 2, 3, 4).subarray(1) };
  const bytes = Buffer.from(writeVtu({ ...grid, pointData: [level] }));
  expect(bodyFromMesh('plane', await readMesh('plane', bytes)).report.area).toBeCloseTo(6, 12);
  const stored = /"Float32" Name="level &#34;dB&#34;" format="binary">([^<]*)/.exec(
    bytes.toString(),
  );
  const content = new Uint8Array(Buffer.from(stored?.[1] ?? '', 'base64'));
  expect(new Float32Array(content.buffer, 4)).toEqual(level.values);
  expect(() => writeVtu({ ...grid, cellData: [level] })).toThrow(/4 values, not 1/);
});
