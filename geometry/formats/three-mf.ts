import { InputError, refuser, type Refuse } from '../../common/input-error.js';
import { add, cross, dot, pointAt, scale, type Vector } from '../vector.js';
import type { FileMesh, MeshFile, MeshFormat } from './format.js';
import { MeshBuilder } from './mesh-builder.js';
import { toPlainText } from './text-encoding.js';
import { parseModel, partKey, type ModelObject, type Placement } from './three-mf-model.js';
import { printable, visitXml } from './xml.js';

export const threeMf: MeshFormat = {
  name: '3MF',
  recognises: ({ bytes }) => bytes.toString('latin1', 0, 4) === 'PK\x03\x04',
  read,
};

const RELATIONSHIPS = '_rels/.rels';
const LARGEST_UNPACKED_BYTES = 2 ** 30;
/** Deflate cannot shrink data further. */
const BEST_COMPRESSION = 1032;
const ZIP_ENTRY_BYTES = 46;
/** Vertices, triangles and placements together: a few nested components can stand for billions. */
const LARGEST_BUILD = 2e7;
const DEEPEST_NESTING = 100;

async function read({ name, bytes }: MeshFile): Promise<FileMesh> {
  const fail = refuser(name);
  const parts = await unpack(bytes, fail);
  let rootPath = '3d/3dmodel.model';
  const relationships = parts.get(RELATIONSHIPS);
  if (relationships) {
    await visitXml(name, relationships, {
      open(_, { type, target }) {
        if (target && type?.endsWith('/3dmodel')) rootPath = partKey(target);
      },
    });
  }
  const rootText = parts.get(rootPath) ?? fail('the zip archive holds no 3MF model');
  const objects = new Map<string, ModelObject>();
  const { unit, build } = await parseModel(name, rootPath, rootText, objects);
  for (const [path, text] of parts)
    if (path !== rootPath && path !== RELATIONSHIPS) await parseModel(name, path, text, objects);
  const objectOf = ({ key }: Placement): ModelObject =>
    objects.get(key) ?? fail(`the object ${printable(key)} is used but not defined`);
  if (buildSize(build, objectOf, fail) > LARGEST_BUILD)
    fail('its components add up to too large a mesh');
  return { ...assemble(build, objectOf), unit };
}

async function unpack(bytes: Buffer, fail: Refuse): Promise<Map<string, Buffer>> {
  const { unzipSync } = await import('fflate');
  const damaged = (): never => fail('the zip archive is cut short or damaged');
  let [entries, unpacked] = [0, 0];
  try {
    const files = unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        if (++entries * ZIP_ENTRY_BYTES > bytes.length) damaged();
        if (partKey(name) !== RELATIONSHIPS && !/\.model$/i.test(name)) return false;
        if (size > bytes.length || originalSize > BEST_COMPRESSION * size) damaged();
        unpacked += Math.max(size, originalSize);
        if (unpacked > LARGEST_UNPACKED_BYTES) fail('the model unpacks to more than 1 GiB');
        return true;
      },
    });
    return new Map(
      Object.entries(files).map(([name, content]) => [
        partKey(name),
        toPlainText(Buffer.from(content.buffer, content.byteOffset, content.length)),
      ]),
    );
  } catch (error) {
    if (error instanceof InputError) throw error;
    return damaged();
  }
}

function buildSize(
  build: Placement[],
  objectOf: (placement: Placement) => ModelObject,
  fail: Refuse,
): number {
  const sizes = new Map<ModelObject, number>();
  const sizeOf = (placements: Placement[], depth: number): number => {
    if (depth > DEEPEST_NESTING) fail('an object contains itself, or is nested too deeply');
    return placements.map(objectOf).reduce((total, object) => {
      const size =
        sizes.get(object) ??
        1 +
          (object.vertices.length + object.triangles.length) / 3 +
          sizeOf(object.components, depth + 1);
      sizes.set(object, size);
      return total + size;
    }, 0);
  };
  return sizeOf(build, 0);
}

function assemble(build: Placement[], objectOf: (placement: Placement) => ModelObject): FileMesh {
  const builder = new MeshBuilder();
  const pending = build.map((placement) => ({ ...placement, outerName: '' }));
  for (const placement of pending) {
    const { name, isBody, vertices, triangles, components } = objectOf(placement);
    if (!isBody) continue;
    const [alongX, alongY, alongZ, origin] = placement.transform;
    const turn = ([x, y, z]: Vector): Vector =>
      add(add(scale(alongX, x), scale(alongY, y)), scale(alongZ, z));
    const move = (point: Vector): Vector => add(turn(point), origin);
    const first = builder.vertexCount;
    for (let vertex = 0; vertex < vertices.length / 3; vertex++)
      builder.addVertex(...move(pointAt(vertices, vertex)));
    const regionName = name || placement.outerName;
    const mirrored = dot(cross(alongX, alongY), alongZ) < 0;
    for (let at = 0; at < triangles.length; at += 3) {
      const corners = triangles.slice(at, at + 3).map((vertex) => first + vertex);
      builder.addPolygon(mirrored ? corners.reverse() : corners, builder.region(regionName));
    }
    for (const {
      key,
      transform: [x, y, z, shift],
    } of components)
      pending.push({
        key,
        transform: [turn(x), turn(y), turn(z), move(shift)],
        outerName: regionName,
      });
  }
  return builder.build();
}
