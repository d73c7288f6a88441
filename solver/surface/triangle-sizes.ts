import type { Mesh } from '../../geometry/mesh.js';
import { nodesAtOrder } from './patches.js';
import type { Resolution } from './resolution.js';
import { shapeDemands } from './shape-demands.js';
import { pieceCount, triangleCorners, triangleSize } from './subdivide.js';

export interface SurfaceSize {
  patches: number;
  unknowns: number;
}

/** The size that cutting up these triangles would give before any local refinement, found without cutting them. */
export function estimateUnknowns(mesh: Mesh, resolution: Resolution): SurfaceSize {
  const { lowestOrders, spacings } = shapeDemands(mesh, resolution.copies);
  const total = { patches: 0, unknowns: 0 };
  spacings.forEach((spacing, triangle) => {
    const corners = triangleCorners(mesh, triangle);
    const local = resolution.onRegion(mesh.regions[triangle]);
    const count = pieceCount(corners, local.edgeLength(local.highestOrder, spacing));
    const size = triangleSize(corners) / Math.sqrt(count);
    total.patches += count;
    total.unknowns += count * nodesAtOrder(local.orderFor(size, lowestOrders[triangle], spacing));
  });
  return total;
}
