import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError } from '../input-error.js';
import { bodyFromMesh } from './body.js';
import { scaleMesh } from './edit-mesh.js';
import { readMesh } from './formats/read-mesh.js';
import type { Body } from './mesh.js';
import { meshShape } from './shapes/mesh-shape.js';
import { isShapeText, parseShape } from './shapes/parse-shape.js';
import { METRES_PER_UNIT, parseUnit, type Unit } from './units.js';

export { bodyFromMesh, requireSolvable } from './body.js';

const READ_FAILURES: Record<string, string | undefined> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  ERR_FS_FILE_TOO_LARGE: 'it is larger than 2 GiB',
};

/** `source` is the path of a mesh file or a `shape:` text. Lengths are in `unit`, by default metres. */
export async function loadBody(source: string, options: { unit?: Unit } = {}): Promise<Body> {
  const metres = METRES_PER_UNIT[parseUnit(options.unit ?? 'm')];
  if (isShapeText(source)) return bodyFromShape(source, metres);
  const bytes = await readFile(source).catch((error: unknown) => {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot read ${source}: ${READ_FAILURES[code] ?? message}.`);
  });
  const name = basename(source);
  return bodyFromMesh(name, scaleMesh(readMesh(name, bytes), metres));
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
