import { DEFAULT_REGION, withRegionNames } from '../edit-mesh.js';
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
        builder.region(`${group}\n${object}\n${material}`),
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
  return withNames(mesh);
}

/**
 * Each region of `mesh` is a group, an object and a material, on three lines. A group of one material
 * keeps its name. In any other, each material is a region, named after the group too if it is used
 * elsewhere.
 */
function withNames(mesh: FileMesh): FileMesh {
  const parts = mesh.regionNames.map((name) => {
    const [group, object, material] = name.split('\n');
    return { group, object, material, owner: group || object || DEFAULT_REGION };
  });
  const [materialsOf, ownersOf, members] = [0, 1, 2].map(() => new Map<string, Set<string>>());
  const add = (sets: Map<string, Set<string>>, key: string, value: string): void =>
    void sets.set(key, (sets.get(key) ?? new Set<string>()).add(value));
  for (const { owner, material } of parts) {
    add(materialsOf, owner, material);
    add(ownersOf, material, owner);
  }
  const names = parts.map(({ owner, material }) => {
    if (materialsOf.get(owner)?.size === 1) return owner;
    return ownersOf.get(material)?.size === 1 && material && !materialsOf.has(material)
      ? material
      : `${owner}.${material || 'none'}`;
  });
  // A `g` line lists groups. Many programs write one name with spaces there, so it stays a name too.
  parts.forEach(({ group, owner }, at) => {
    for (const name of [owner, ...group.split(' ')]) if (name) add(members, name, names[at]);
  });
  // An object's name stands for its groups, unless it is in use or a group reaches beyond it.
  const [objectsOf, taken] = [
    new Map<string, Set<string>>(),
    new Set([...members.keys(), ...names]),
  ];
  parts.forEach(({ object }, at) => add(objectsOf, names[at], object));
  parts.forEach(({ object }, at) => {
    if (objectsOf.get(names[at])?.size !== 1) taken.add(object);
  });
  parts.forEach(({ object }, at) => {
    if (object && !taken.has(object)) add(members, object, names[at]);
  });
  const inUse = new Set(names);
  // A material that is called like a word of some group is not in that group.
  const groups = [...members]
    .filter(([name, regions]) => (inUse.has(name) ? regions.has(name) && regions.size > 1 : true))
    .map(([name, regions]) => ({ name, regions: [...regions] }));
  return { ...withRegionNames(mesh, names), ...(groups.length > 0 && { groups }) };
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
