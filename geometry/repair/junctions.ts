// The regions along the edges where more than two triangles meet.
import { junctionEdges, triangleOfEdge, twinEdges } from '../adjacency.js';
import type { Body, Mesh } from '../mesh.js';

/** For each such edge, the region of each of its triangles. */
function junctionRegions({ triangles, regions }: Mesh): number[][] {
  return junctionEdges(triangles).map((edges) =>
    edges.map((edge) => regions[triangleOfEdge(edge)]),
  );
}

/** A sheet across an opening meets other regions only at junctions, and is smaller than the walls that it spans. */
export function likelyInterfaces({ mesh, report }: Body): string[] {
  const walls = new Set<number>();
  twinEdges(mesh.triangles).forEach((twin, edge) => {
    const region = mesh.regions[triangleOfEdge(edge)];
    if (twin >= 0 && mesh.regions[triangleOfEdge(twin)] !== region) walls.add(region);
  });
  const spans = junctionRegions(mesh).flatMap((regions) =>
    regions
      .filter(
        (region) => !walls.has(region) && regions.indexOf(region) === regions.lastIndexOf(region),
      )
      .sort((a, b) => report.regions[a].area - report.regions[b].area)
      .slice(0, 1),
  );
  return [...new Set(spans)].map((region) => mesh.regionNames[region]);
}
