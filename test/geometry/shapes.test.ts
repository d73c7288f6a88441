import { describe, expect, test } from 'vitest';
import { InputError } from '../../common/input-error.js';
import { nextEdge, triangleOfEdge, twinEdges } from '../../geometry/adjacency.js';
import { geometryOf, interpolate, interpolationWeights } from '../../geometry/curved-triangle.js';
import { bodyFromMesh, loadBody } from '../../geometry/load-body.js';
import { edgeLengths } from '../../geometry/repair/weld.js';
import { isFixedMesh, meshShape, shapeTriangleCount } from '../../geometry/shapes/mesh-shape.js';
import { distance } from '../../geometry/vector.js';

const { PI } = Math;
const eccentricity = Math.sqrt(48 / 49);
const SHAPES: [text: string, area: number, volume: number][] = [
  ['shape:sphere,radius=2', 16 * PI, (32 * PI) / 3],
  [
    'shape:spheroid,major=7,minor=1',
    2 * PI * (1 + (7 * Math.asin(eccentricity)) / eccentricity),
    (28 * PI) / 3,
  ],
  ['shape:cylinder,radius=1,length=3', 8 * PI, 3 * PI],
  ['shape:cylinder,radius=1,length=0.1', 2.2 * PI, 0.1 * PI],
  ['shape:box,x=1,y=2,z=3', 22, 6],
  ['shape:wiggly-torus', 131.5675, 80.53597],
];

describe.each(SHAPES)('%s', (text, area, volume) => {
  test.each([Infinity, 0.83, 0.45])('is exact and needs no repair at edge length %f', (edge) => {
    const mesh = meshShape(text, edge);
    const { report } = bodyFromMesh(text, mesh);
    expect(report).toMatchObject({ bodies: 1, closed: true, repairs: [], problems: [] });
    expect(report.area / area).toBeCloseTo(1, 5);
    expect((report.volume ?? NaN) / volume).toBeCloseTo(1, 5);
    expect(Math.max(...edgeLengths(mesh.vertices, mesh.triangles))).toBeLessThan(1.5 * edge);
    expect(shapeTriangleCount(text, edge) / report.triangles).toBeCloseTo(1, 1);
  });

  test('has no gap between neighbours', () => {
    const mesh = meshShape(text, 0.7);
    const { degree, points } = geometryOf(mesh);
    const along = (t: number) =>
      [
        [t, 0],
        [1 - t, t],
        [0, 1 - t],
      ].map(([u, v]) => interpolationWeights(degree, u, v));
    const [forward, backward] = [along(0.23), along(0.77)];
    twinEdges(mesh.triangles).forEach((twin, edge) => {
      expect(mesh.triangles[twin]).toBe(mesh.triangles[nextEdge(edge)]);
      const here = interpolate(points, triangleOfEdge(edge), forward[edge % 3]).point;
      const there = interpolate(points, triangleOfEdge(twin), backward[twin % 3]).point;
      expect(distance(here, there)).toBeLessThan(1e-12);
    });
  });
});

test('every geodesic lattice closes, in small steps of count', () => {
  let previous = 80;
  for (let edge = 0.5; edge > 0.12; edge *= 0.97) {
    const { report } = bodyFromMesh('sphere', meshShape('shape:sphere,radius=1', edge, 1));
    expect(report).toMatchObject({ closed: true, repairs: [], problems: [] });
    expect(report.triangles).toBeLessThanOrEqual(1.75 * previous);
    previous = report.triangles;
  }
});

test('cells fix the mesh of the torus', () => {
  expect(meshShape('shape:wiggly-torus,cells=10', 0.01).regions).toHaveLength(200);
  expect(['shape:wiggly-torus,cells=10', 'shape:wiggly-torus'].map(isFixedMesh)).toEqual([
    true,
    false,
  ]);
});

test('the unit scales a shape', async () => {
  const ball = await loadBody('shape:Sphere, radius=19.05', { unit: 'mm' });
  expect(ball.shape).toBe('shape:sphere,radius=0.01905');
  expect(ball.report.bounds.max).toEqual([0.01905, 0.01905, 0.01905]);
  const torus = await loadBody('shape:wiggly-torus,cells=20', { unit: 'cm' });
  expect(torus.report.area * 1e4).toBeCloseTo(131.5675, 3);
});

test.each([
  ['shape:cone', /unknown shape "cone"/],
  ['shape:sphere', /needs radius=/],
  ['shape:sphere,radius=-1', /positive number/],
  ['shape:sphere,radius=1yd', /positive number/],
  ['shape:sphere,r=1', /takes radius/],
  ['shape:sphere,radius=1,radius=2', /twice/],
  ['shape:spheroid,major=1,minor=2', /at least minor/],
  ['shape:wiggly-torus,cells=3.5', /whole number/],
  ['shape:wiggly-torus,cells=100000', /limit/],
])('%s is refused', async (text, message) => {
  await expect(loadBody(text)).rejects.toThrow(message);
  await expect(loadBody(text)).rejects.toBeInstanceOf(InputError);
});
