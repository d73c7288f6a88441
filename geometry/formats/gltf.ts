// glTF 2.0 and its binary form, GLB. Its lengths are metres, and its axes are kept as they are.
import type { Document, GLTF, JSONDocument, Node, Primitive } from '@gltf-transform/core';
import { InputError, messageOf } from '../../common/input-error.js';
import type { FileMesh, MeshFile, MeshFormat } from './format.js';
import { requireFewTriangles } from './limits.js';
import { MeshBuilder } from './mesh-builder.js';

export const gltf: MeshFormat = {
  name: 'glTF',
  recognises: ({ head }) =>
    head.startsWith('gltf\x02') ||
    /^\s*\{[^]*"(asset|accessors|meshes|scenes|bufferviews)"\s*:/.test(head),
  read,
};

const [TRIANGLES, STRIP, FAN] = [4, 5, 6];

async function read(file: MeshFile): Promise<FileMesh> {
  try {
    const builder = new MeshBuilder();
    const root = (await documentOf(file)).getRoot();
    const scene = root.getDefaultScene() ?? root.listScenes().at(0);
    const nodes = scene
      ? [...scene.listChildren()]
      : root.listNodes().filter((node) => !node.getParentNode());
    for (const node of nodes) {
      nodes.push(...node.listChildren());
      for (const primitive of node.getMesh()?.listPrimitives() ?? [])
        addPrimitive(builder, node, primitive);
    }
    return { ...builder.build(), unit: 'm' };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${file.name}: this glTF file cannot be read: ${messageOf(error).replace(/\s+/g, ' ').replace(/\.$/, '').slice(0, 200)}.`,
    );
  }
}

async function documentOf({ bytes, text, head }: MeshFile): Promise<Document> {
  const { Logger, WebIO } = await import('@gltf-transform/core');
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
  const whole: JSONDocument = head.startsWith('gltf')
    ? await io.binaryToJSON(new Uint8Array(bytes))
    : { json: JSON.parse(text.toString()) as GLTF.IGLTF, resources: {} };
  const { accessors = [], buffers = [], extensionsRequired = [], nodes = [] } = whole.json;
  if (extensionsRequired.some((name) => /draco|meshopt|instancing/i.test(name)))
    throw new Error('it is compressed or instanced; export it plain');
  if (!accessors.every(({ count }) => count <= bytes.length))
    throw new Error('it declares more values than it holds');
  const children = nodes.flatMap((node) => node.children ?? []);
  if (new Set(children).size < children.length || !isForest(nodes))
    throw new Error('its nodes do not form a tree');
  for (const buffer of buffers) {
    if (buffer.uri === undefined) continue;
    const [, data] = /^data:[^,]*;base64,(.*)$/s.exec(buffer.uri) ?? [];
    if (!data)
      throw new Error(
        'its buffer is in another file, which must lie beside it; or export it as GLB',
      );
    buffer.uri = `buffer${Object.keys(whole.resources).length}.bin`;
    whole.resources[buffer.uri] = new Uint8Array(Buffer.from(data, 'base64'));
  }
  // Only the shape matters, so pictures need not be there.
  const materials = whole.json.materials?.map(({ name }) => ({ name }));
  const shape = {
    ...whole.json,
    materials,
    images: [],
    textures: [],
    animations: [],
    extensionsRequired: [],
    extensionsUsed: [],
  };
  return io.readJSON({ ...whole, json: shape });
}

function isForest(nodes: GLTF.INode[]): boolean {
  const children = new Set(nodes.flatMap((node) => node.children ?? []));
  const reached = [...nodes.keys()].filter((node) => !children.has(node));
  for (const node of reached) reached.push(...(nodes[node].children ?? []));
  return reached.length === nodes.length;
}

/** Its region is named after its material, or else its node or mesh. */
function addPrimitive(builder: MeshBuilder, node: Node, primitive: Primitive): void {
  const [positions, indices, mode] = [
    primitive.getAttribute('POSITION'),
    primitive.getIndices(),
    primitive.getMode(),
  ];
  if (!positions || ![TRIANGLES, STRIP, FAN].includes(mode)) return;
  const count = (indices ?? positions).getCount();
  requireFewTriangles(Math.max(count, builder.vertexCount) / 3);
  const [matrix, first] = [node.getWorldMatrix(), builder.vertexCount];
  for (let vertex = 0; vertex < positions.getCount(); vertex++) {
    const [x, y, z] = positions.getElement(vertex, [0, 0, 0]);
    const [a, b, c] = [0, 1, 2].map(
      (axis) => matrix[axis] * x + matrix[4 + axis] * y + matrix[8 + axis] * z + matrix[12 + axis],
    );
    if (!Number.isFinite(a + b + c)) throw new Error('a vertex is not finite');
    builder.addVertex(a, b, c);
  }
  const vertexAt = (at: number): number => {
    const index = indices ? indices.getScalar(at) : at;
    if (!(Number.isInteger(index) && index >= 0 && index < positions.getCount()))
      throw new Error(`a face uses vertex ${index}, which does not exist`);
    return first + index;
  };
  const region = builder.region(
    [primitive.getMaterial(), node, node.getMesh()]
      .map((each) => each?.getName() as unknown)
      .find((name): name is string => typeof name === 'string' && name !== ''),
  );
  for (let at = 0; at + 2 < count; at += mode === TRIANGLES ? 3 : 1) {
    const corners =
      mode === FAN
        ? [0, at + 1, at + 2]
        : mode === STRIP && at % 2
          ? [at + 1, at, at + 2]
          : [at, at + 1, at + 2];
    builder.addPolygon(corners.map(vertexAt), region);
  }
}
