import type { Occt, OcctNode, OcctParameters, OcctResult } from 'occt-import-js';
import { refuser } from '../../common/input-error.js';
import { pointAt } from '../vector.js';
import { DEFAULT_REGION, scaleMesh } from '../edit-mesh.js';
import { METRES_PER_UNIT, type Unit } from '../units.js';
import { faceLabel } from './cad-faces.js';
import type { FileMesh } from './format.js';
import { MeshBuilder } from './mesh-builder.js';

const PARAMETERS: OcctParameters = {
  linearUnit: 'millimeter',
  linearDeflectionType: 'bounding_box_ratio',
  linearDeflection: 2e-3,
  // Radians. Cubic patches on such facets give a cylinder its volume to 1e-4.
  angularDeflection: 0.25,
};

/** What OpenCascade calls a shape that has no name. */
const PLACEHOLDER_NAME = /^(open cascade .*|solid|shell|compound|none|=>.*)?$/i;

/** Facets from OpenCascade, with one region per face. Without a `unit`, in metres. */
export async function tessellate(
  name: string,
  reader: keyof Occt,
  content: Buffer,
  unit?: Unit,
): Promise<FileMesh> {
  const fail = refuser(name);
  const log: string[] = [];
  const print = (line: string): void => void log.push(line);
  const { default: start } = await import('occt-import-js');
  // A fresh instance for each file, since a damaged one can corrupt its memory.
  const occt = await start({ print, printErr: print });
  let result: OcctResult;
  try {
    result = occt[reader](content, PARAMETERS);
  } catch {
    return fail('the file is damaged or too large: OpenCascade stopped while reading it');
  }
  // OpenCascade reads on after an error and leaves out what it could not make sense of.
  if (log.some((line) => /\bERR\b/.test(line)))
    fail('the file is damaged: OpenCascade found errors in its syntax or references');
  if (!result.success) return fail('OpenCascade found no shape in the file');

  const { root, meshes } = result;
  const builder = new MeshBuilder();
  const solidOfFace = new Map<string, string>();
  const named = (own: string, outer: string): string =>
    PLACEHOLDER_NAME.test(own.trim()) ? outer : own.trim().normalize();
  const addNode = (node: OcctNode, outerName: string): void => {
    const nodeName = named(node.name, outerName);
    for (const mesh of node.meshes.map((index) => meshes[index])) {
      const [points, corners] = [mesh.attributes.position.array, mesh.index.array];
      const regionName = named(mesh.name, nodeName);
      if (corners.length === 0)
        fail(`OpenCascade could not mesh ${regionName ? JSON.stringify(regionName) : 'a solid'}`);
      const first = builder.vertexCount;
      for (let point = 0; point < points.length / 3; point++)
        builder.addVertex(...pointAt(points, point));
      for (const face of mesh.brep_faces) {
        const faceName = faceLabel(solidOfFace.size + 1);
        solidOfFace.set(faceName, regionName || DEFAULT_REGION);
        for (let triangle = face.first; triangle <= face.last; triangle++)
          builder.addPolygon(
            pointAt(corners, triangle).map((corner) => first + corner),
            builder.region(faceName),
          );
      }
    }
    for (const child of node.children) addNode(child, nodeName);
  };
  addNode(root, '');
  const mesh = scaleMesh(builder.build(), METRES_PER_UNIT.mm / METRES_PER_UNIT[unit ?? 'm']);
  return { ...mesh, unit, solidOfFace };
}
