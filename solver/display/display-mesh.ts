import { nextEdge, twinEdges } from '../../geometry/adjacency.js';
import { geometryOf, interpolate, interpolationWeights } from '../../geometry/curved-triangle.js';
import { measureGeometry } from '../../geometry/measure.js';
import type { Body, CurvedGeometry } from '../../geometry/mesh.js';
import { nodesAtOrder, type Patches } from '../surface/patches.js';
import {
  add,
  boundsOf,
  cross,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vector,
} from '../../geometry/vector.js';
import { triangleGrid, type TriangleGrid } from '../../geometry/triangle-grid.js';

/** Curves and fields are drawn finer until they take about this many triangles. */
const TRIANGLE_BUDGET = 150_000;
const MOST_DIVISIONS = 6;

/** Triangles to draw. Each owner, a body's triangle or a patch, has a run of vertices of its own. */
export interface DisplayMesh {
  /** In metres. Positions are relative to it, which keeps their digits in single precision. */
  origin: Vector;
  positions: Float32Array;
  normals: Float32Array;
  /** Three vertices each. */
  triangles: Uint32Array;
  /** Two vertices for each segment of the owners' outlines. */
  edges: Uint32Array;
  /** Owner i has this many vertices from i times it, and likewise for triangles. */
  verticesPerOwner: number;
  trianglesPerOwner: number;
  /** Index into the body's regions, per owner. */
  regions: Uint32Array;
}

export interface PatchMesh extends DisplayMesh {
  /** Both per owner. */
  orders: Uint8Array;
  pointsPerWavelength: Float32Array;
}

export interface BodyMesh extends DisplayMesh {
  /** Both ends of each open or non-manifold edge, from `origin`. */
  faultyEdges: Float32Array;
}

export function bodyMesh({ mesh, report }: Body): BodyMesh {
  const grid = gridFor(mesh.regions.length, !!mesh.curved);
  const shown = displayMesh(geometryOf(mesh), mesh.regions, grid);
  const ends: number[] = [];
  if (report.problems.length > 0) {
    twinEdges(mesh.triangles).forEach((twin, edge) => {
      if (twin >= 0) return;
      for (const corner of [edge, nextEdge(edge)])
        ends.push(...subtract(pointAt(mesh.vertices, mesh.triangles[corner]), shown.origin));
    });
  }
  return { ...shown, faultyEdges: Float32Array.from(ends) };
}

export function patchMesh(patches: Patches, wavenumber: number): PatchMesh {
  const { geometry, orders, regions } = patches;
  const { areas } = measureGeometry(geometry);
  return {
    ...displayMesh(geometry, regions, patchGrid(patches)),
    orders: orders.slice(),
    pointsPerWavelength: Float32Array.from(
      areas,
      (area, patch) => (2 * Math.PI) / wavenumber / Math.sqrt(area / nodesAtOrder(orders[patch])),
    ),
  };
}

/** Where `patchMesh` puts its vertices on each patch. */
export function patchGrid({ geometry, orders }: Patches): TriangleGrid {
  return gridFor(orders.length, geometry.degree > 1 || orders.some((order) => order > 1));
}

function gridFor(owners: number, variesInside: boolean): TriangleGrid {
  const affordable = Math.max(Math.floor(Math.sqrt(TRIANGLE_BUDGET / owners)), 1);
  return triangleGrid(variesInside ? Math.min(affordable, MOST_DIVISIONS) : 1);
}

function displayMesh(
  { degree, points }: CurvedGeometry,
  regions: Uint32Array,
  grid: TriangleGrid,
): DisplayMesh {
  const owners = regions.length;
  const verticesPerOwner = grid.points.length;
  const { min, max } = boundsOf(points);
  const origin = scale(add(min, max), 0.5);
  const positions = new Float32Array(3 * verticesPerOwner * owners);
  const normals = new Float32Array(positions.length);
  grid.points.forEach(([u, v], vertex) => {
    const weights = interpolationWeights(degree, u, v);
    for (let owner = 0; owner < owners; owner++) {
      const { point, tangentU, tangentV } = interpolate(points, owner, weights);
      const at = 3 * (owner * verticesPerOwner + vertex);
      positions.set(subtract(point, origin), at);
      normals.set(normalize(cross(tangentU, tangentV)), at);
    }
  });
  const repeated = (pattern: number[]): Uint32Array =>
    new Uint32Array(pattern.length * owners).map(
      (_, at) => Math.floor(at / pattern.length) * verticesPerOwner + pattern[at % pattern.length],
    );
  return {
    origin,
    positions,
    normals,
    triangles: repeated(grid.triangles),
    edges: repeated(grid.outline),
    verticesPerOwner,
    trianglesPerOwner: grid.triangles.length / 3,
    regions: regions.slice(),
  };
}
