import { basename, parse } from 'node:path';
import { InputError } from '../common/input-error.js';
import { readMeshBytes } from './formats/mesh-bytes.js';
import { bodyFromMesh } from './body.js';
import { scaleMesh, unusedName } from './edit-mesh.js';
import { finishCadBody } from './formats/cad-faces.js';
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
import { mergeMeshes } from './merge-meshes.js';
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
  /** The bytes of each file in turn, where they are at hand already. */
  contents?: Uint8Array[];
}

/** `source` is the path of a mesh file or a `shape:` text. */
export async function loadBody(source: string, options: LoadOptions = {}): Promise<Body> {
  const unit = options.unit === undefined ? undefined : parseUnit(options.unit);
  if (isShapeText(source)) {
    refuseMeshOptions(options);
    return bodyFromShape(source, METRES_PER_UNIT[unit ?? 'm']);
  }
  const {
    unit: fileUnit,
    solidOfFace,
    groups,
    mirrors: stated = [],
    ...mesh
  } = await readParts([source, ...(options.others ?? [])], unit, options);
  let body = bodyFromMesh(
    [source, ...(options.others ?? [])].map((path) => basename(path)).join(' + '),
    mesh,
  );
  const { fillHoles, unite, simplify, smooth, thicken, mirror = [] } = options;
  const mirrors = AXES.filter((axis) => mirror.includes(axis) || stated.includes(axis));
  if (mirrors.length > 0) body = mirrorBody(body, mirrors, thicken !== undefined);
  if (fillHoles || unite) body = await mendBody(body, { fillHoles, unite });
  if (simplify !== undefined) body = await simplifyBody(body, simplify);
  if (solidOfFace) body = finishCadBody(body, solidOfFace);
  if (thicken !== undefined) body = await thickenBody(body, thicken);
  if (smooth !== undefined) body = smoothBody(body, smooth);
  return {
    ...body,
    report: {
      ...body.report,
      ...(fileUnit && { fileUnit }),
      ...(groups && { groups }),
      ...(mirrors.length > 0 && { mirrors }),
    },
  };
}

/** In metres. With several files, each region is named after its file. */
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
  if (parts.length === 1) return parts[0];
  const regionNames: string[] = [];
  const renamed = parts.map((part, at) => {
    const own = part.mirrors?.length
      ? mirrorBody(bodyFromMesh(paths[at], part), part.mirrors, false).mesh
      : part;
    const mesh = part.solidOfFace
      ? finishCadBody(bodyFromMesh(paths[at], part), part.solidOfFace).mesh
      : own;
    const [stem, first] = [parse(paths[at]).name, regionNames.length];
    for (const name of mesh.regionNames)
      regionNames.push(
        unusedName(mesh.regionNames.length === 1 ? stem : `${stem}.${name}`, regionNames),
      );
    return { ...mesh, regions: mesh.regions.map((region) => first + region), regionNames };
  });
  return mergeMeshes(renamed);
}

function refuseMeshOptions({
  fillHoles,
  unite,
  simplify,
  smooth,
  mirror,
  thicken,
  others,
}: LoadOptions): void {
  const refuse = (action: string): never => {
    throw new InputError(`${action} applies to mesh files only, not to an exact shape.`);
  };
  if (fillHoles) refuse('Filling holes');
  if (mirror?.length) refuse('Mirroring');
  if (thicken !== undefined) refuse('Thickening');
  if (others?.length) refuse('Adding files');
  if (unite) refuse('Uniting bodies');
  if (simplify !== undefined) refuse('Simplifying');
  if (smooth !== undefined) refuse('Smoothing');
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
