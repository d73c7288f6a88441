import { InputError } from '../../common/input-error.js';
import { bodyFromMesh } from '../body.js';
import { keepTriangles, quotedList, regionIndex } from '../edit-mesh.js';
import type { Body, BodyReport } from '../mesh.js';
import { removalFindings, reshapedBody } from '../reshaped-body.js';

/** The body without these regions. The name of a group stands for all its regions. */
export function omitRegions(body: Body, names: string[], groups: BodyReport['groups'] = []): Body {
  const { mesh } = body;
  const omitted = new Set(
    names.flatMap(
      (name) =>
        groups
          .find((group) => group.name === name)
          ?.regions.map((region) => mesh.regionNames.indexOf(region)) ??
        regionIndex(mesh.regionNames, name),
    ),
  );
  const rest = keepTriangles(mesh, (face) => !omitted.has(mesh.regions[face]));
  const list = quotedList(names);
  if (rest.regions.length === 0)
    throw new InputError(`Nothing is left of ${body.name} without ${list}.`);
  const after = bodyFromMesh(body.name, rest);
  return reshapedBody(
    body,
    after,
    { kind: 'omitted-regions', count: names.length, message: `Left out ${list}` },
    ...removalFindings(rest.regionNames, after.mesh.regionNames, `Leaving out ${list}`),
  );
}
