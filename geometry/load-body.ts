import { basename } from 'node:path';
import { InputError } from '../common/input-error.js';
import { readInputFile } from '../common/input-file.js';
import { bodyFromMesh } from './body.js';
import { scaleMesh } from './edit-mesh.js';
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
}

/** `source` is the path of a mesh file or a `shape:` text. */
export async function loadBody(source: string, options: LoadOptions = {}): Promise<Body> {
  const unit = options.unit === undefined ? undefined : parseUnit(options.unit);
  if (isShapeText(source)) {
    refuseMeshOptions(options);
    return bodyFromShape(source, METRES_PER_UNIT[unit ?? 'm']);
  }
  const bytes = readInputFile(source, MOST_MESH_BYTES, 'a mesh');
  const name = basename(source);
  const { unit: fileUnit, solidOfFace, ...mesh } = await readMesh(name, bytes);
  let body = bodyFromMesh(name, scaleMesh(mesh, METRES_PER_UNIT[unit ?? fileUnit ?? 'm']));
  const { fillHoles, unite, simplify, smooth } = options;
  if (fillHoles || unite) body = await mendBody(body, { fillHoles, unite });
  if (simplify !== undefined) body = await simplifyBody(body, simplify);
  if (solidOfFace) body = finishCadBody(body, solidOfFace);
  if (smooth !== undefined) body = smoothBody(body, smooth);
  return fileUnit ? { ...body, report: { ...body.report, fileUnit } } : body;
}

function refuseMeshOptions({ fillHoles, unite, simplify, smooth }: LoadOptions): void {
  const refuse = (action: string): never => {
    throw new InputError(`${action} applies to mesh files only, not to an exact shape.`);
  };
  if (fillHoles) refuse('Filling holes');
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
