import type { BodyReport, Finding, Mesh } from '../mesh.js';
import type { Unit } from '../units.js';
import type { AxisName } from '../planes/half-space.js';

export interface MeshFile {
  name: string;
  /** As stored. */
  bytes: Buffer;
  /** The same as ASCII-compatible bytes with no byte-order mark, for reading as text. */
  text: Buffer;
  /** The start of the text in lower case, for telling the format. */
  head: string;
  /** The name of the one to read, in a file of several outlines. */
  outline?: string;
}

/** A mesh in the lengths of its file, with no repair. */
export interface FileMesh extends Mesh {
  /** Present when the file states it. */
  unit?: Unit;
  /** The mesh is one part, cut by these coordinate planes. */
  mirrors?: AxisName[];
  /** See `BodyReport`. */
  groups?: BodyReport['groups'];
  materials?: BodyReport['materials'];
  /** What the reader itself changed. */
  repairs?: Finding[];
  /** For CAD, whose facets have one region per face: the region that each finally belongs to. */
  solidOfFace?: Map<string, string>;
}

export interface MeshFormat {
  name: string;
  recognises(file: MeshFile): boolean;
  read(file: MeshFile): FileMesh | Promise<FileMesh>;
}
