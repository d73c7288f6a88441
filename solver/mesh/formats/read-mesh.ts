import { InputError } from '../../input-error.js';
import type { Mesh } from '../mesh.js';
import type { MeshFormat } from './format.js';

/** The first format that recognises a file reads it, so the surest signs come first. */
const FORMATS: MeshFormat[] = [];

export function readMesh(name: string, bytes: Buffer): Mesh {
  const file = { name, bytes, text: bytes, head: '' };
  const format = FORMATS.find((candidate) => candidate.recognises(file));
  if (!format) throw new InputError(`${name}: not in a known mesh format.`);
  return format.read(file);
}
