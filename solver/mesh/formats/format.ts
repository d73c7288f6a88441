import type { Mesh } from '../mesh.js';

export interface MeshFile {
  name: string;
  /** As stored. */
  bytes: Buffer;
  /** The same as ASCII-compatible bytes with no byte-order mark, for reading as text. */
  text: Buffer;
  /** The start of the text in lower case, for telling the format. */
  head: string;
}

export interface MeshFormat {
  name: string;
  recognises(file: MeshFile): boolean;
  /** In the file's own unit, with no repair. */
  read(file: MeshFile): Mesh;
}
