import { geometryOf } from '../mesh/curved-triangle.js';
import type { Body, Mesh } from '../mesh/mesh.js';
import { meshShape, shapeTriangleCount } from '../mesh/shapes/mesh-shape.js';
import type { Settings } from '../settings.js';
import { pointAt } from '../vector.js';
import { nodesAtOrder, type Patches } from './patches.js';
import { controlPoints, refineUniformly } from './pieces.js';
import { Resolution } from './resolution.js';
import { shapeDemands, shapeSpacing } from './shape-demands.js';
import { cornersOf, pieceCount, subdivide, triangleSize, type Corners } from './subdivide.js';

export interface SurfaceSize {
  patches: number;
  unknowns: number;
}

/** The patches that resolve both the wave and the body's shape. */
export function discretize(body: Body, settings: Settings): Patches {
  return refineUniformly(resolve(body, settings), settings.refinement ?? 0);
}

function resolve(body: Body, settings: Settings): Patches {
  const resolution = new Resolution(settings);
  if (body.shape) {
    const order = resolution.highestOrder;
    const degree = Math.min(Math.max(order + 2, 6), 8);
    const mesh = meshShape(body.shape, shapeEdgeLength(body, resolution), degree);
    const orders = new Uint8Array(mesh.regions.length).fill(order);
    return { geometry: geometryOf(mesh), orders, regions: mesh.regions };
  }

  const { lowestOrders, spacings } = shapeDemands(body);
  const source = geometryOf(body.mesh);
  const points: number[] = [];
  const orders: number[] = [];
  const regions: number[] = [];
  body.mesh.regions.forEach((region, triangle) => {
    const largest = resolution.edgeLength(resolution.highestOrder, spacings[triangle]);
    for (const piece of subdivide(triangleCorners(body.mesh, triangle), largest)) {
      const size = triangleSize(cornersOf(piece));
      orders.push(resolution.orderFor(size, lowestOrders[triangle], spacings[triangle]));
      regions.push(region);
      points.push(
        ...controlPoints(
          source,
          triangle,
          piece.map(({ u, v }) => [u, v]),
        ),
      );
    }
  });
  return {
    geometry: { degree: source.degree, points: Float64Array.from(points) },
    orders: Uint8Array.from(orders),
    regions: Uint32Array.from(regions),
  };
}

/** The size of what `discretize` gives, at a cost that does not grow with the frequency. */
export function estimateSize(body: Body, settings: Settings): SurfaceSize {
  const { patches, unknowns } = estimateResolved(body, settings);
  const pieces = 4 ** (settings.refinement ?? 0);
  return { patches: pieces * patches, unknowns: pieces * unknowns };
}

function estimateResolved(body: Body, settings: Settings): SurfaceSize {
  const resolution = new Resolution(settings);
  const { highestOrder } = resolution;
  if (body.shape) {
    const patches = Math.round(shapeTriangleCount(body.shape, shapeEdgeLength(body, resolution)));
    return { patches, unknowns: patches * nodesAtOrder(highestOrder) };
  }
  const { lowestOrders, spacings } = shapeDemands(body);
  const total = { patches: 0, unknowns: 0 };
  spacings.forEach((spacing, triangle) => {
    const corners = triangleCorners(body.mesh, triangle);
    const count = pieceCount(corners, resolution.edgeLength(highestOrder, spacing));
    const size = triangleSize(corners) / Math.sqrt(count);
    total.patches += count;
    total.unknowns +=
      count * nodesAtOrder(resolution.orderFor(size, lowestOrders[triangle], spacing));
  });
  return total;
}

function shapeEdgeLength({ report }: Body, resolution: Resolution): number {
  return resolution.edgeLength(resolution.highestOrder, shapeSpacing(report.area, 1));
}

function triangleCorners({ vertices, triangles }: Mesh, triangle: number): Corners {
  const corner = (index: number): Corners[0] => pointAt(vertices, triangles[3 * triangle + index]);
  return [corner(0), corner(1), corner(2)];
}
