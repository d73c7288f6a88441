import { basename } from 'node:path';
import { InputError } from '../common/input-error.js';
import { readMeshBytes } from './formats/mesh-bytes.js';
import { bodyFromMesh } from './body.js';
import { scaleMesh } from './edit-mesh.js';
import { withCurvedFaces } from './formats/cad-faces.js';
import { MOST_MESH_BYTES } from './formats/limits.js';
import { readMesh } from './formats/read-mesh.js';
import type { Body } from './mesh.js';
import { mendBody } from './repair/mend.js';
import { meshShape } from './shapes/mesh-shape.js';
import { isShapeText, parseShape } from './shapes/parse-shape.js';
import { simplifyBody } from './simplify.js';
import { smoothBody } from './smooth/smooth-body.js';
import { METRES_PER_UNIT, parseUnit, type Unit } from './units.js';
import type { FileMesh } from './formats/format.js';
import { joinedFiles } from './joined-files.js';
import {
  cadGroups,
  withCadFacesNamed,
  withSmoothFacesNamed,
  type NamedRegion,
} from './named-regions.js';
import { groupsAmong } from './region-groups.js';
import { omitRegions } from './repair/omit.js';
import { AXES, type AxisName } from './planes/half-space.js';
import { mirrorBody } from './planes/mirror.js';
import { thickenBody } from './thicken.js';

export { bodyFromMesh, requireSolvable } from './body.js';

export interface LoadOptions {
  /** Of the lengths in the source. By default the file's own unit, else metres. */
  unit?: Unit;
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
  /** Further files of the same body. */
  others?: string[];
  /** The fish to take from a file of several outlines. */
  outline?: string;
  /** Regions to leave out. */
  omit?: string[];
  regions?: NamedRegion[];
  /** Each of these CAD faces becomes a region with its number for a name, unless that is taken. */
  usedFaces?: number[];
  /** The bytes of each file in turn, where they are at hand already. */
  contents?: Uint8Array[];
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
  if (isShapeText(source)) {
    refuseMeshOptions(options);
    if (numbered) refuseNumbers();
    const shape = bodyFromShape(source, METRES_PER_UNIT[unit ?? 'm']);
    return withSmoothFacesNamed(shape, regions, unit ?? 'm');
  }
  const paths = [source, ...(options.others ?? [])];
  const {
    unit: fileUnit,
    solidOfFace,
    groups,
    materials,
    repairs = [],
    mirrors: stated = [],
    ...mesh
  } = await readParts(paths, unit, options);
  if (numbered && !solidOfFace) refuseNumbers();
  const ownUnit = unit ?? fileUnit ?? 'm';
  let body = bodyFromMesh(paths.map((path) => basename(path)).join(' + '), mesh);
  body.report.repairs.unshift(...repairs);
  if (omit?.length)
    body = omitRegions(body, omit, [...(groups ?? []), ...cadGroups(solidOfFace, regions)]);
  const mirrors = AXES.filter((axis) => mirror.includes(axis) || stated.includes(axis));
  if (mirrors.length > 0) body = mirrorBody(body, mirrors, thicken !== undefined);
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
    body = withCadFacesNamed(body, solidOfFace, early, ownUnit);
  }
  body.report = {
    ...body.report,
    ...(fileUnit && { fileUnit }),
    ...(groups && { groups: groupsAmong(groups, body.mesh.regionNames) }),
    ...(materials && {
      materials: materials.filter(({ region }) => body.mesh.regionNames.includes(region)),
    }),
    ...(mirrors.length > 0 && { mirrors }),
  };
  if (thicken !== undefined) body = await thickenBody(body, thicken);
  if (smooth !== undefined) body = smoothBody(body, smooth);
  return withSmoothFacesNamed(body, regions.filter(isLate), ownUnit, smooth);
}

/** In metres. */
async function readParts(
  paths: string[],
  unit: Unit | undefined,
  { outline, contents }: LoadOptions,
): Promise<FileMesh> {
  const parts: FileMesh[] = [];
  for (const [at, path] of paths.entries()) {
    const mesh = await readMesh(
      basename(path),
      contents ? Buffer.from(contents[at]) : readMeshBytes(path, MOST_MESH_BYTES),
      outline,
    );
    parts.push({ ...mesh, ...scaleMesh(mesh, METRES_PER_UNIT[unit ?? mesh.unit ?? 'm']) });
  }
  return parts.length === 1 ? parts[0] : joinedFiles(paths, parts);
}

function refuseMeshOptions(options: LoadOptions): void {
  const refuse = (action: string): never => {
    throw new InputError(`${action} applies to mesh files only, not to an exact shape.`);
  };
  if (options.fillHoles) refuse('Filling holes');
  if (options.mirror?.length) refuse('Mirroring');
  if (options.thicken !== undefined) refuse('Thickening');
  if (options.others?.length) refuse('Adding files');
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
