// Makes one body of parts that may touch.
import { bodyFromMesh, clean } from '../body.js';
import { flatFacets } from '../facets.js';
import { mergeMeshes } from '../merge-meshes.js';
import type { Body, Finding, Layer, Mesh } from '../mesh.js';
import { counted } from '../repair/findings.js';
import { weld } from '../repair/weld.js';
import { withRepairs } from '../reshaped-body.js';
import { DROPPED_INSIDE } from '../spaces/nesting.js';
import { joinTouching } from './touching.js';

/** The findings that faces which touch give rise to. */
const CONTACTS = ['overlap', 'crossing', 'non-manifold-edges', DROPPED_INSIDE];

export interface Assembled {
  body: Body;
  layers: Layer[];
}

function contactsIn({ report }: Body): Finding[] {
  return [...report.problems, ...report.repairs].filter(({ kind }) => CONTACTS.includes(kind));
}

/** `parts` have the same region names. Parts that cross are left as they are, for the report to name. */
export function assemble(name: string, parts: Mesh[]): Assembled {
  let plain: Body | undefined;
  const asGiven = (): Body =>
    (plain ??= bodyFromMesh(name, parts.length > 1 ? mergeMeshes(parts) : parts[0]));
  if (parts.length === 1 && contactsIn(asGiven()).length === 0)
    return { body: asGiven(), layers: [] };

  const cleaned = (of: (part: Mesh) => Mesh): Mesh =>
    mergeMeshes(parts.map((part) => withNamesOf(parts[0], clean(of(part)).mesh)));
  const mesh = cleaned((part) => part);
  const whole = joinTouching(mesh);
  if (!whole) return { body: asGiven(), layers: [] };
  const bodyOf = (joined: Mesh): Body | undefined =>
    [bodyFromMesh(name, joined)].find((body) => contactsIn(body).length === 0);
  const body = mesh.curved && whole.isCut ? undefined : bodyOf(whole.mesh);
  if (body) return finished(body, whole.layers, '');

  const facets = mesh.curved && joinTouching(cleaned((part) => weld(flatFacets(part))));
  const faceted = facets && bodyOf(facets.mesh);
  return faceted
    ? finished(faceted, facets.layers, ', with flat facets in place of curved triangles')
    : { body: asGiven(), layers: [] };
}

function finished(body: Body, layers: Layer[], remark: string): Assembled {
  const shared =
    layers.length > 0
      ? `, where ${counted(layers.length, 'pair')} of regions lie on each other`
      : '';
  const message = `Joined the parts that touch${shared}${remark}`;
  return { body: withRepairs(body, { kind: 'joined-parts', count: 1, message }), layers };
}

/** Cleaning drops the names that a part does not use. */
function withNamesOf({ regionNames }: Mesh, part: Mesh): Mesh {
  const numbers = part.regionNames.map((name) => regionNames.indexOf(name));
  return { ...part, regions: part.regions.map((region) => numbers[region]), regionNames };
}
