// Where two faces lay on each other, one set of triangles stands for both, and both names stay regions.
import type { Body, Layer } from '../mesh.js';

/** The body with those of the layers that it still has. A name that has no triangles left becomes an empty region. */
export function withLayers(body: Body, given: Layer[] = []): Body {
  const { mesh, report } = body;
  const layers = given.filter(({ region }) => mesh.regionNames.includes(region));
  if (layers.length === 0) return { ...body, report: { ...report, layers: undefined } };
  const regionNames = [...new Set([...mesh.regionNames, ...layers.flatMap(({ names }) => names)])];
  const areaOf = (name: string): number =>
    report.regions.find((region) => region.name === name)?.area ?? 0;
  const regions = regionNames.map((name, at) => ({
    name,
    triangles: report.regions.at(at)?.triangles ?? 0,
    area: layers
      .filter(({ region, names }) => region !== name && names.includes(name))
      .reduce((area, { region }) => area + areaOf(region), areaOf(name)),
  }));
  return { ...body, mesh: { ...mesh, regionNames }, report: { ...report, regions, layers } };
}
