import { bodyFromMesh } from '../body.js';
import { flatFacets } from '../facets.js';
import type { Body, Finding, Mesh } from '../mesh.js';
import { fillHoles } from './fill-holes.js';
import { counted } from './findings.js';
import { uniteSolids } from './unite.js';
import { unusedName } from '../edit-mesh.js';
import { likelyMirrors } from '../planes/rims.js';
import { inheritedRepairs, removalFindings } from '../reshaped-body.js';

export interface MendOptions {
  fillHoles?: boolean | undefined;
  unite?: boolean | undefined;
}

const FILLED_REGION = 'filled';

/** The repairs that change the shape, and so are made only on request. What they cannot mend stays a problem. */
export async function mendBody(source: Body, options: MendOptions): Promise<Body> {
  let body = source;
  const has = (kind: string): boolean => body.report.problems.some((each) => each.kind === kind);
  if (options.fillHoles && has('hole')) {
    // A cap must not take the velocity or the material of the region beside it.
    const regionNames = [
      ...body.mesh.regionNames,
      unusedName(FILLED_REGION, body.mesh.regionNames),
    ];
    const { mesh, filled } = fillHoles({ ...body.mesh, regionNames }, regionNames.length - 1);
    const mirrors = likelyMirrors(body.mesh);
    const caveat =
      mirrors.length > 0
        ? `. A rim lay in the plane ${mirrors[0]} = 0: if the file is a half model, mirror it instead`
        : '';
    const added = counted(mesh.regions.length - body.mesh.regions.length, 'triangle');
    const message = `Filled ${counted(filled, 'hole')} with ${added}, as the region ${JSON.stringify(regionNames.at(-1))}${caveat}`;
    const finding = { kind: 'filled-holes', message, count: filled };
    if (filled > 0) body = rebuilt(body, mesh, finding, 'Filling the holes');
  }
  if (options.unite && (has('overlap') || body.report.junctions)) {
    const { mesh, united } = await uniteSolids(body.name, flattened(body));
    const note = body.mesh.curved ? ', with flat facets in place of curved triangles' : '';
    const message = `United ${counted(united, 'body', 'bodies')} with another${note}`;
    const finding = { kind: 'united-bodies', message, count: united };
    if (united > 0) body = rebuilt(body, mesh, finding, 'Uniting the bodies');
  }
  return body;
}

function rebuilt(old: Body, mesh: Mesh, done: Finding, cause: string): Body {
  const body = bodyFromMesh(old.name, mesh);
  const removals = removalFindings(old.mesh.regionNames, body.mesh.regionNames, cause);
  body.report.repairs = inheritedRepairs(old.report, [done, ...removals], body.report);
  return body;
}

function flattened({ name, mesh }: Body): Mesh {
  return mesh.curved ? bodyFromMesh(name, flatFacets(mesh)).mesh : mesh;
}
