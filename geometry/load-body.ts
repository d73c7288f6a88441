import { InputError } from '../common/input-error.js';
import { bodyFromMesh } from './body.js';
import { withCurvedFaces } from './formats/cad-faces.js';
import { mergeMeshes } from './merge-meshes.js';
import type { Body, Mesh } from './mesh.js';
import { mendBody } from './repair/mend.js';
import { meshShape } from './shapes/mesh-shape.js';
import { isShapeText, parseShape } from './shapes/parse-shape.js';
import { simplifyBody } from './simplify.js';
import { smoothBody } from './smooth/smooth-body.js';
import { METRES_PER_UNIT, parseUnit } from './units.js';
import {
  cadGroups,
  withCadFacesNamed,
  withSmoothFacesNamed,
  type NamedRegion,
} from './named-regions.js';
import { assemble, type Assembled } from './parts/assemble.js';
import { withLayers } from './parts/layers.js';
import { isPlaced, mirrorsAfter, placedMesh, type Placement } from './parts/placement.js';
import { readParts, sourceName, type Reading } from './parts/read-parts.js';
import { groupsAmong } from './region-groups.js';
import { omitRegions } from './repair/omit.js';
import { reshapedBody } from './reshaped-body.js';
import { AXES, type AxisName } from './planes/half-space.js';
import { mirrorBody, withoutCaps } from './planes/mirror.js';
import { thickenBody } from './thicken.js';

export { bodyFromMesh, requireSolvable } from './body.js';

/** The whole body is placed once its parts are together, and mirrored. */
export interface LoadOptions extends Reading, Placement {
  fillHoles?: boolean;
  unite?: boolean;
  /** The largest deviation allowed, in metres. */
  simplify?: number;
  /** The crease angle, in degrees. */
  smooth?: number;
  /** The file is one part, cut by these coordinate planes. */
  mirror?: AxisName[];
  /** The thickness that open sheets get, in metres. */
  thicken?: number | 'auto';
  /** Further files or shapes of the same body. */
  others?: string[];
  /** Regions to leave out. */
  omit?: string[];
  regions?: NamedRegion[];
  /** Each of these CAD faces becomes a region with its number for a name, unless that is taken. */
  usedFaces?: number[];
}

/** `source` is the path of a mesh file or a `shape:` text. */
export async function loadBody(source: string, options: LoadOptions = {}): Promise<Body> {
  const unit = options.unit === undefined ? undefined : parseUnit(options.unit);
  const { fillHoles, unite, simplify, smooth, thicken, omit, mirror = [], regions = [] } = options;
  const numbered = regions.find((region) => 'face' in region);
  const refuseNumbers = (): never => {
    throw new InputError(
      `Only a STEP or IGES file has numbered faces. Name the region by a point, as ${numbered?.name}=at:X,Y,Z.`,
    );
  };
  const paths = [source, ...(options.others ?? [])];
  if (isShapeText(source) && paths.length === 1 && !options.placements && !isPlaced(options)) {
    refuseMeshOptions(options);
    if (numbered) refuseNumbers();
    const shape = bodyFromShape(source, METRES_PER_UNIT[unit ?? 'm']);
    return withSmoothFacesNamed(shape, regions, unit ?? 'm');
  }
  const {
    unit: fileUnit,
    solidOfFace,
    groups,
    materials,
    repairs = [],
    mirrors: stated = [],
    parts,
    meshes,
  } = await readParts(paths, { ...options, unit });
  if (numbered && !solidOfFace) refuseNumbers();
  const ownUnit = unit ?? fileUnit ?? 'm';
  let mirrors = AXES.filter((axis) => mirror.includes(axis) || stated.includes(axis));
  const name = paths.map(sourceName).join(' + ');
  const joined = (own: Mesh[]): Assembled =>
    unite ? { body: bodyFromMesh(name, mergeMeshes(own)), layers: [] } : assemble(name, own);
  // A cap would close one part where another, which is open there, lies against it.
  const isCapped = meshes.length > 1 && thicken === undefined;
  let { body, layers } = joined(
    meshes.map((mesh) => (isCapped ? withoutCaps(mesh, mirrors) : mesh)),
  );
  body.report.repairs.unshift(...repairs);
  if (omit?.length)
    body = omitRegions(body, omit, [
      ...(groups ?? []),
      ...cadGroups(solidOfFace, regions),
      ...layers.flatMap(({ region, names: [, dropped] }) =>
        body.mesh.regionNames.includes(dropped) ? [] : { name: dropped, regions: [region] },
      ),
    ]);
  if (mirrors.length > 0) body = mirrorBody(body, mirrors, thicken !== undefined);
  if (isPlaced(options)) {
    const placed = joined([placedMesh(name, body.mesh, options)]);
    [body, mirrors] = [reshapedBody(body, placed.body), mirrorsAfter(mirrors, options)];
    layers = [...layers, ...placed.layers];
  }
  if (fillHoles || unite) body = await mendBody(body, { fillHoles, unite });
  if (simplify !== undefined) body = await simplifyBody(body, simplify);
  // On a sheet, a point means one side, which is there only once it has its thickness.
  const isLate = (region: NamedRegion): boolean =>
    'at' in region && (!solidOfFace || thicken !== undefined);
  if (solidOfFace) {
    if (paths.length === 1) body = { ...body, mesh: withCurvedFaces(body.mesh) };
    const taken = new Set([...body.mesh.regionNames, ...solidOfFace.values()]);
    for (const { name } of regions) taken.add(name);
    const used = (options.usedFaces ?? [])
      .map((face) => ({ name: String(face), face }))
      .filter(({ name }) => !taken.has(name));
    const early = [
      ...used,
      ...regions.filter((each) => !isLate(each) && !omit?.includes(each.name)),
    ];
    ({ body, layers } = withCadFacesNamed(body, solidOfFace, early, ownUnit, layers));
  }
  const present = [...body.mesh.regionNames, ...layers.flatMap(({ names }) => names)];
  body.report = {
    ...body.report,
    ...(fileUnit && { fileUnit }),
    ...(groups && { groups: groupsAmong(groups, present) }),
    ...(parts && { parts }),
    ...(materials && { materials: materials.filter(({ region }) => present.includes(region)) }),
    ...(mirrors.length > 0 && { mirrors }),
  };
  if (thicken !== undefined) body = await thickenBody(body, thicken);
  if (smooth !== undefined) body = smoothBody(body, smooth);
  if (layers.length > 0) body = withLayers(body, layers);
  return withSmoothFacesNamed(body, regions.filter(isLate), ownUnit, smooth);
}

function refuseMeshOptions(options: LoadOptions): void {
  const refuse = (action: string): never => {
    throw new InputError(`${action} applies to mesh files only, not to an exact shape.`);
  };
  if (options.fillHoles) refuse('Filling holes');
  if (options.mirror?.length) refuse('Mirroring');
  if (options.thicken !== undefined) refuse('Thickening');
  if (options.omit?.length) refuse('Leaving a region out');
  if (options.unite) refuse('Uniting bodies');
  if (options.simplify !== undefined) refuse('Simplifying');
  if (options.smooth !== undefined) refuse('Smoothing');
}

function bodyFromShape(source: string, metres: number): Body {
  const { name, text, shape } = parseShape(source, metres);
  const body = bodyFromMesh(name, meshShape(text, Infinity));
  if (shape.halfExtent) {
    const [x, y, z] = shape.halfExtent;
    body.report.bounds = { min: [-x, -y, -z], max: [x, y, z] };
  }
  return { ...body, shape: text };
}
