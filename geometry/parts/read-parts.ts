// Reads the files and shapes of a body, each in its own unit and place.
import { basename, parse } from 'node:path';
import { bodyFromMesh } from '../body.js';
import { scaleMesh } from '../edit-mesh.js';
import { withCurvedFaces } from '../formats/cad-faces.js';
import type { FileMesh } from '../formats/format.js';
import { MOST_MESH_BYTES } from '../formats/limits.js';
import { readMeshBytes } from '../formats/mesh-bytes.js';
import { readMesh } from '../formats/read-mesh.js';
import type { Mesh } from '../mesh.js';
import { mirrorBody } from '../planes/mirror.js';
import { meshShape } from '../shapes/mesh-shape.js';
import { isShapeText, parseShape } from '../shapes/parse-shape.js';
import { METRES_PER_UNIT, type Unit } from '../units.js';
import { namedParts, type NamedParts } from './named-parts.js';
import { isPlaced, placedMesh, type Placement } from './placement.js';

export interface PartOptions extends Placement {
  /** By default, that of its file or its shape. */
  name?: string;
  /** By default, that of the whole body. */
  unit?: Unit;
}

export interface Reading {
  unit?: Unit;
  /** The fish to take from a file of several outlines. */
  outline?: string;
  /** For each file or shape in turn. */
  placements?: PartOptions[];
  /** The bytes of each file in turn, where they are at hand already. */
  contents?: Uint8Array[];
}

/** Such as "hull.stl" or "sphere". */
export function sourceName(source: string): string {
  return isShapeText(source) ? source.split(/[:,]/)[1].trim().toLowerCase() : basename(source);
}

/** In metres. */
export async function readParts(
  sources: string[],
  { unit: usual, outline, placements = [], contents }: Reading,
): Promise<NamedParts> {
  const files: FileMesh[] = [];
  for (const [at, source] of sources.entries()) {
    const { unit = usual, ...placement } = placements.at(at) ?? {};
    let file: FileMesh;
    if (isShapeText(source)) {
      file = meshShape(parseShape(source, METRES_PER_UNIT[unit ?? 'm']).text, Infinity);
    } else {
      const bytes = contents ? Buffer.from(contents[at]) : readMeshBytes(source, MOST_MESH_BYTES);
      const read = await readMesh(basename(source), bytes, outline);
      file = { ...read, ...scaleMesh(read, METRES_PER_UNIT[unit ?? read.unit ?? 'm']) };
    }
    if (sources.length > 1 || isPlaced(placement)) {
      const whole = placedMesh(sourceName(source), wholeOf(source, file), placement);
      file = { ...file, ...whole, mirrors: undefined };
    }
    files.push(file);
  }
  if (files.length > 1)
    return namedParts(
      sources.map((source, at) => placements.at(at)?.name ?? parse(sourceName(source)).name),
      files,
    );
  const { vertices, triangles, regions, regionNames, curved, ...stated } = files[0];
  return {
    ...stated,
    meshes: [{ vertices, triangles, regions, regionNames, ...(curved && { curved }) }],
  };
}

function wholeOf(source: string, part: FileMesh): Mesh {
  if (part.solidOfFace) return withCurvedFaces(bodyFromMesh(source, part).mesh);
  return part.mirrors?.length
    ? mirrorBody(bodyFromMesh(source, part), part.mirrors, false).mesh
    : part;
}
