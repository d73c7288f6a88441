import { DEFAULT_REGION } from '../edit-mesh.js';
import type { FileMesh, MeshFile, MeshFormat } from './format.js';
import { requireFewTriangles } from './limits.js';
import { MeshBuilder } from './mesh-builder.js';
import { Scanner } from './scanner.js';

/** Faces, lines, points and curves: the statements that use vertices. */
const ELEMENTS = new Set(['f', 'l', 'p', 'curv']);

export const obj: MeshFormat = {
  name: 'OBJ',
  recognises: ({ head }) =>
    /^[ \t]*v[ \t]+\S+[ \t]+\S/m.test(head) && !head.slice(0, 256).includes('\0'),
  read,
};

function read({ name, text }: MeshFile): FileMesh {
  requireFewTriangles(plainFaceLines(text));
  const scanner = new Scanner(name, text);
  const builder = new MeshBuilder();
  // A face may use a vertex that comes after it, so the vertices get a pass of their own.
  while (scanner.hasMore()) {
    if (scanner.keyword() === 'v')
      builder.addVertex(scanner.number(), scanner.number(), scanner.number());
    scanner.skipLine();
  }
  scanner.position = 0;
  let [object, group, material] = ['', '', ''];
  let verticesSoFar = 0;
  let verticesBeforeLastElement = 0;
  while (scanner.hasMore()) {
    const keyword = scanner.keyword();
    if (keyword === 'v') verticesSoFar++;
    else if (keyword === 'f')
      builder.addPolygon(
        readFace(scanner, verticesSoFar, builder.vertexCount),
        builder.region(`${group || object || DEFAULT_REGION}\n${material}`),
      );
    else if (keyword === 'g') group = readName(scanner);
    else if (keyword === 'usemtl') material = readName(scanner);
    else if (keyword === 'o') [object, group] = [readName(scanner), ''];
    else if (keyword === 'surf')
      scanner.fail('free-form surfaces are not supported; export polygons');
    if (ELEMENTS.has(keyword)) verticesBeforeLastElement = verticesSoFar;
    scanner.skipLine();
  }
  const mesh = builder.build();
  // OBJ has no end mark: this is the only sign that the last of several bodies was lost.
  if (
    verticesBeforeLastElement < verticesSoFar &&
    mesh.triangles.every((vertex) => vertex < verticesBeforeLastElement)
  ) {
    scanner.fail('the file seems cut short: it ends with vertices that have no faces');
  }
  return withMaterials(mesh);
}

/**
 * Each region of `mesh` is a group and a material, on two lines. A group of one material keeps its
 * name. In any other, each material is a region, named after the group too if it is used elsewhere.
 */
function withMaterials(mesh: FileMesh): FileMesh {
  const pairs = mesh.regionNames.map((name) => name.split('\n'));
  const [ofGroups, ofMaterials] = [0, 1].map((part) => {
    const counts = new Map<string, number>();
    for (const pair of pairs) counts.set(pair[part], (counts.get(pair[part]) ?? 0) + 1);
    return counts;
  });
  const groups = new Map<string, string[]>();
  const regionNames = pairs.map(([group, material]) => {
    if (ofGroups.get(group) === 1) return group;
    const name =
      ofMaterials.get(material) === 1 && material && !ofGroups.has(material)
        ? material
        : `${group}.${material || 'none'}`;
    groups
      .set(group, groups.get(group) ?? [])
      .get(group)
      ?.push(name);
    return name;
  });
  return {
    ...mesh,
    regionNames,
    ...(groups.size > 0 && { groups: [...groups].map(([name, regions]) => ({ name, regions })) }),
  };
}

function readName(scanner: Scanner): string {
  return scanner
    .restOfLine()
    .replace(/(^|\s+)#.*/, '')
    .replace(/\s+/g, ' ');
}

/** Each corner is vertex[/texture[/normal]], counted from 1, or backward from −1. */
function readFace(scanner: Scanner, verticesSoFar: number, vertexCount: number): number[] {
  const corners: number[] = [];
  while (scanner.lineHasMore() || corners.length < 3) {
    const word = scanner.word();
    if (!/^[+-]?\d+(\/|$)/.test(word)) scanner.unexpected(word, 'a vertex number');
    const index = parseInt(word, 10);
    const corner = index < 0 ? verticesSoFar + index : index - 1;
    if (corner < 0 || corner >= vertexCount)
      scanner.fail(`a face uses vertex ${index}, but the file has vertices 1 to ${vertexCount}`);
    corners.push(corner);
  }
  return corners;
}

/** Far quicker than reading them. */
function plainFaceLines(text: Buffer): number {
  let count = 0;
  for (let at = 2; at < text.length; at++)
    if (text[at - 1] === 0x66 && text[at] === 0x20 && text[at - 2] === 0x0a) count++;
  return count;
}
