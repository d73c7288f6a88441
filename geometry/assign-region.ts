import { InputError } from '../common/input-error.js';
import { cross, dot, normalize, pointAt, type Vector } from './vector.js';
import { triangleOfEdge, twinEdges } from './adjacency.js';
import { describeRegions } from './body.js';
import { geometryOf, interpolate, interpolationWeights } from './curved-triangle.js';
import { keepTriangles } from './edit-mesh.js';
import { measureTriangles, sum } from './measure.js';
import type { Body, Mesh } from './mesh.js';
import { AXES } from './planes/half-space.js';
import { groupsAmong, regrouped } from './region-groups.js';
import { nestingOf } from './spaces/nesting.js';
import { findSpaces } from './spaces/spaces.js';
import { withLayers } from './parts/layers.js';
import { orientShells } from './repair/orient.js';
import { withRepairs } from './reshaped-body.js';
import { EDGE_MIDDLES } from './geometry-nodes.js';

export interface FaceClick {
  triangle: number;
  /** Degrees. The fill stops at sharper edges. Absent for the one triangle alone. */
  crease?: number | undefined;
  /** The fill also stops at the border of the triangle's region. */
  staysInRegion?: boolean;
}

export const NAMED_REGION = 'named-region';
const PAINTED = 'painted-regions';

/** 1 per chosen triangle. A click on a chosen triangle takes its fill away again. */
export function selectFaces(mesh: Mesh, clicks: FaceClick[]): Uint8Array {
  const chosen = new Uint8Array(mesh.regions.length);
  const twins = twinEdges(mesh.triangles);
  const { degree, points } = geometryOf(mesh);
  const weights = EDGE_MIDDLES.map(([u, v]) => interpolationWeights(degree, u, v));
  const normalAt = (edge: number): Vector => {
    const { tangentU, tangentV } = interpolate(points, triangleOfEdge(edge), weights[edge % 3]);
    return normalize(cross(tangentU, tangentV));
  };
  for (const { triangle, crease, staysInRegion } of clicks) {
    if (triangle >= chosen.length) throw new InputError('The body has no such face.');
    const mark = 1 - chosen[triangle];
    chosen[triangle] = mark;
    if (crease === undefined) continue;
    // The slack lets an angle of 0 fill a plane whose corners were rounded.
    const leastCosine = Math.cos((crease * Math.PI) / 180) - 1e-8;
    const reached = new Set([triangle]);
    for (const face of reached) {
      chosen[face] = mark;
      for (let edge = 3 * face; edge < 3 * face + 3; edge++) {
        const twin = twins[edge];
        if (twin < 0 || reached.has(triangleOfEdge(twin))) continue;
        if (staysInRegion && mesh.regions[triangleOfEdge(twin)] !== mesh.regions[triangle])
          continue;
        if (dot(normalAt(edge), normalAt(twin)) >= leastCosine) reached.add(triangleOfEdge(twin));
      }
    }
  }
  return chosen;
}

/** Paints the chosen triangles, which no file or option can then repeat. */
export function assignRegion(body: Body, chosen: Uint8Array, name: string): Body {
  if (!chosen.includes(1)) throw new InputError('Click the faces of the region first.');
  return markedPainted(movedToRegion(body, chosen, name));
}

/** Moves the chosen triangles to a new or existing region. A region left empty is dropped. */
export function movedToRegion(body: Body, chosen: Uint8Array, name: string): Body {
  const regionNames = [...new Set([...body.mesh.regionNames, name])];
  const index = regionNames.indexOf(name);
  const both = withImages(body, chosen);
  const regions = body.mesh.regions.map((region, triangle) =>
    (both ?? chosen)[triangle] ? index : region,
  );
  const moved = withRegions(body, { regions, regionNames });
  const sources = [...new Set(body.mesh.regions.filter((_, triangle) => chosen[triangle]))].map(
    (region) => regionNames[region],
  );
  const { mirrors, groups, materials, parts } = body.report;
  const left = moved.mesh.regionNames;
  // A new region is made of what it was cut from.
  const stated = materials?.find(({ region }) => region === sources[0]);
  const isNew = !body.mesh.regionNames.includes(name);
  return {
    ...moved,
    report: {
      ...moved.report,
      mirrors: both && mirrors,
      groups: groups && groupsAmong(regrouped(groups, name, sources), left),
      ...(parts && { parts: regrouped(parts, name, sources) }),
      materials: materials
        ?.concat(stated && isNew ? { ...stated, region: name } : [])
        .filter(({ region }) => left.includes(region)),
    },
  };
}

/** With their images in the body's mirrors. Undefined where the triangles are not symmetric. */
function withImages(
  { mesh: { vertices, triangles }, report: { mirrors = [] } }: Body,
  chosen: Uint8Array,
): Uint8Array | undefined {
  if (mirrors.length === 0) return chosen;
  const keys = Array.from(chosen, (_, face) =>
    pointAt(triangles, face)
      .map((vertex) =>
        pointAt(vertices, vertex)
          .map((value, axis) => (mirrors.includes(AXES[axis]) ? Math.abs(value) : value))
          .join(),
      )
      .sort()
      .join(' '),
  );
  const picked = new Set(keys.filter((_, face) => chosen[face]));
  const both = Uint8Array.from(keys, (key) => Number(picked.has(key)));
  return sum(both) === picked.size * 2 ** mirrors.length ? both : undefined;
}

export function isPainted({ report }: Body): boolean {
  return report.repairs.some(({ kind }) => kind === PAINTED);
}

/** `reread` with the regions that were painted on `old`, which needs the same triangles. */
export function carryPaint(old: Body, reread: Body): Body {
  if (!isPainted(old)) return reread;
  const [before, after] = [old.mesh.triangles, reread.mesh.triangles];
  if (before.length !== after.length || before.some((vertex, at) => vertex !== after[at])) {
    throw new InputError(
      'This changes the triangles, and would lose the painted regions. Export the mesh as MSH and import that first.',
    );
  }
  const named = ({ report }: Body): number =>
    report.repairs.filter(({ kind }) => kind === NAMED_REGION).length;
  if (named(old) !== named(reread))
    throw new InputError('This would lose the painted regions. Name faces before you paint.');
  const { report, ...painted } = markedPainted(withRegions(reread, old.mesh));
  const { groups, materials, parts } = old.report;
  return { ...painted, report: { ...report, groups, materials, ...(parts && { parts }) } };
}

function markedPainted(body: Body): Body {
  return isPainted(body)
    ? body
    : withRepairs(body, { kind: PAINTED, message: 'Painted regions on the surface', count: 1 });
}

/** An exact shape is left out, since it would be meshed anew without the regions. */
function withRegions(
  { name, mesh: unpainted, report }: Body,
  { regions, regionNames }: Pick<Mesh, 'regions' | 'regionNames'>,
): Body {
  const mesh = keepTriangles({ ...unpainted, regions, regionNames });
  const described = describeRegions(mesh, measureTriangles(mesh).areas);
  const orientation = report.nesting && orientShells(mesh, twinEdges(mesh.triangles));
  const nesting =
    orientation && nestingOf(mesh, orientation.shellOf, findSpaces(mesh, orientation));
  return withLayers(
    { name, mesh, report: { ...report, regions: described, ...(nesting && { nesting }) } },
    report.layers,
  );
}
