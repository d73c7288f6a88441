// Two formats spread a mesh over several files. They are joined here, so that a reader, and a
// project that keeps its source, see one run of bytes.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readInputFile } from '../../common/input-file.js';
import { toPlainText } from './text-encoding.js';

const MESH2HRTF_FILES = ['Nodes.txt', 'Elements.txt'];
/** Where a Mesh2HRTF project keeps its mesh. */
const MESH2HRTF_HEAD = join('ObjectMeshes', 'Reference');

export function readMeshBytes(path: string, mostBytes: number): Buffer {
  const read = (file: string): Buffer => readInputFile(file, mostBytes, 'a mesh');
  const isFolder = existsSync(path) && statSync(path).isDirectory();
  const head = join(path, MESH2HRTF_HEAD);
  const folder = isFolder ? (existsSync(head) ? head : path) : dirname(path);
  const parts = MESH2HRTF_FILES.map((name) => join(folder, name));
  if ((isFolder || MESH2HRTF_FILES.includes(basename(path))) && parts.every(existsSync))
    return Buffer.concat(parts.flatMap((part) => [toPlainText(read(part)), Buffer.from('\n')]));
  if (!/\.gltf$/i.test(path)) return read(path);
  // Only a buffer in the same folder is followed, so that a file cannot name any other.
  const embedded = read(path)
    .toString()
    .replace(/("uri"\s*:\s*")([^"/\\:]+\.bin)"/g, (whole, key: string, name: string) => {
      const buffer = join(dirname(path), basename(name.replaceAll('%20', ' ')));
      return existsSync(buffer) ? `${key}data:;base64,${read(buffer).toString('base64')}"` : whole;
    });
  return Buffer.from(embedded);
}
