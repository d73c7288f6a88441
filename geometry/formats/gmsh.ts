import type { Mesh } from '../mesh.js';
import { addSkin, type Element } from './elements.js';
import type { MeshFile, MeshFormat } from './format.js';
import { reordered, SHAPES, type ElementShape, type ElementType } from './element-shapes.js';
import { binaryValues, textValues, type Values } from './values.js';
import { MeshBuilder } from './mesh-builder.js';
import { groupsLabel } from './overlapping-groups.js';
import { Scanner } from './scanner.js';

export const gmsh: MeshFormat = {
  name: 'Gmsh MSH',
  recognises: ({ head }) => /^[ \t]*\$meshformat\b/m.test(head),
  read: (file) => new GmshReader(file).read(),
};

/** Per shape, the number of nodes of each type. */
const FAMILIES: [ElementShape, Record<number, number | undefined>][] = [
  [SHAPES.point, { 15: 1 }],
  [SHAPES.line, { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 }],
  [SHAPES.triangle, { 2: 3, 9: 6 }],
  [SHAPES.quadrangle, { 3: 4, 16: 8, 10: 9 }],
  [reordered(SHAPES.tetrahedron, '01 12 02 03 23 13'), { 4: 4, 11: 10 }],
  [reordered(SHAPES.brick, '01 03 04 12 15 23 26 37 45 47 56 67'), { 5: 8, 17: 20, 12: 27 }],
  [reordered(SHAPES.wedge, '01 02 03 12 14 25 34 35 45'), { 6: 6, 18: 15, 13: 18 }],
  [reordered(SHAPES.pyramid, '01 03 04 12 14 23 24 34'), { 7: 5, 19: 13, 14: 14 }],
];

/** Tags count separately in each of the four dimensions. */
function tagKey(dimension: number, tag: number): number {
  return 4 * Math.abs(tag) + dimension;
}

class GmshReader {
  private readonly scanner: Scanner;
  private values: Values;
  private version = 0;
  private readonly builder = new MeshBuilder();
  private readonly vertexOfNode = new Map<number, number>();
  private readonly physicalNames = new Map<number, string>();
  private readonly physicalsOfEntity = new Map<number, number[]>();
  /** Each different list of a dimension and physical tags, as text, with its number. */
  private readonly tagLists = new Map<string, number>();
  private lastList = '';
  /** Until the names are known, `region` holds the number of its list of tags. */
  private readonly elements: Element[] = [];

  constructor({ name, text }: MeshFile) {
    this.scanner = new Scanner(name, text);
    this.values = textValues(this.scanner);
  }

  read(): Mesh {
    let hasElements = false;
    while (this.scanner.hasMore()) {
      const word = this.scanner.keyword();
      // As in Gmsh, text between sections is a comment.
      if (word.startsWith('$')) this.readSection(word.slice(1));
      else this.scanner.skipLine();
      hasElements ||= word === '$elements';
    }
    if (!hasElements) this.values.fail('the file is cut short: it has no $Elements section');
    const regions = [...this.tagLists.keys()].map((list) => {
      const [dimension, ...tags] = list.split(',').map(Number);
      const names = tags.map(
        (tag) =>
          this.physicalNames.get(tagKey(dimension, tag)) || (tag ? String(Math.abs(tag)) : ''),
      );
      return this.builder.region(groupsLabel(...names));
    });
    for (const element of this.elements) element.region = regions[element.region];
    addSkin(this.builder, this.elements);
    return this.builder.build();
  }

  private readSection(section: string): void {
    const { scanner } = this;
    const old = this.version < 4;
    if (section === 'meshformat') this.readFormat();
    else if (section === 'physicalnames') this.readNames();
    else if (section === 'entities' || section === 'partitionedentities')
      this.readEntities(section !== 'entities');
    else if (section === 'nodes' && old) this.readNodeList(false);
    else if (section === 'parametricnodes') this.readNodeList(true);
    else if (section === 'nodes') this.readBlocks('nodes', () => this.readNodeBlock());
    else if (section === 'elements' && old) this.readElementList();
    else if (section === 'elements') this.readBlocks('elements', () => this.readElementBlock());
    else {
      do {
        scanner.skipLine();
        if (!scanner.hasMore()) this.values.fail('the file is cut short: a section has no end');
      } while (scanner.keyword() !== `$end${section}`);
      return;
    }
    scanner.expect(`$end${section}`);
  }

  private readFormat(): void {
    const { scanner } = this;
    scanner.hasMore();
    this.version = scanner.number();
    if (Math.floor(this.version) !== 2 && this.version !== 4.1) {
      scanner.fail(`MSH version ${this.version} is not supported; save as 2.2 or 4.1`);
    }
    const [binary, sizeBytes] = [scanner.integer(), scanner.integer()];
    if (!binary) return;
    // The integer 1 gives the byte order.
    const header = binaryValues(scanner, true);
    header.begin();
    const one = header.int();
    if (one !== 1 && one !== 1 << 24) header.fail('the binary header is damaged');
    this.values = binaryValues(scanner, one === 1, sizeBytes);
  }

  /** Text, in a binary file too. */
  private readNames(): void {
    const text = textValues(this.scanner);
    for (let left = this.count(text.int()); left > 0; left--) {
      const key = tagKey(text.int(), text.int());
      this.physicalNames.set(key, this.scanner.restOfLine().replace(/^"(.*)".*$/, '$1'));
    }
  }

  private readEntities(partitioned: boolean): void {
    const { values } = this;
    const readList = (width = 1): number[] =>
      Array.from({ length: width * this.count(values.size()) }, () => values.int());
    values.begin();
    if (partitioned) {
      values.size();
      readList(2);
    }
    const counts = [0, 1, 2, 3].map(() => this.count(values.size()));
    counts.forEach((count, dimension) => {
      for (let entity = 0; entity < count; entity++) {
        const tag = values.int();
        if (partitioned) {
          // The parent's dimension and tag, then the partitions.
          values.int();
          values.int();
          readList();
        }
        values.skip(dimension === 0 ? 3 : 6);
        this.physicalsOfEntity.set(tagKey(dimension, tag), readList());
        if (dimension > 0) readList();
      }
    });
  }

  private readNodeList(parametric: boolean): void {
    const { values } = this;
    for (let left = this.readListLength(); left > 0; left--) {
      this.readNode(values.int());
      if (parametric) {
        // The entity's dimension and tag, then u on a curve, or u and v on a surface.
        const [dimension] = [values.int(), values.int()];
        values.skip(dimension === 1 || dimension === 2 ? dimension : 0);
      }
      values.endRecord();
    }
  }

  private readElementList(): void {
    const { values } = this;
    const readTagged = (type: ElementType, tagCount: number): void => {
      const tags = Array.from({ length: this.count(tagCount) }, () => values.int());
      this.readElement(type, tags.slice(0, 1));
    };
    for (let left = this.readListLength(); left > 0;) {
      if (values.binary) {
        const [type, run, tagCount] = [this.readType(), this.count(values.int()), values.int()];
        for (let index = 0; index < run; index++, left--) {
          values.int();
          readTagged(type, tagCount);
        }
      } else {
        values.int();
        readTagged(this.readType(), values.int());
        left--;
      }
    }
  }

  private readListLength(): number {
    const length = this.count(textValues(this.scanner).int());
    this.values.begin();
    return length;
  }

  /** `readBlock` returns how many items it read. */
  private readBlocks(items: string, readBlock: () => number): void {
    const { values } = this;
    values.begin();
    const [blocks, declared] = [this.count(values.size()), this.count(values.size())];
    // The lowest and the highest tag.
    values.size();
    values.size();
    let found = 0;
    for (let block = 0; block < blocks; block++) found += readBlock();
    if (found !== declared)
      values.fail(`the section declares ${declared} ${items} and holds ${found}`);
  }

  private readNodeBlock(): number {
    const { values } = this;
    const [dimension, , parametric] = [values.int(), values.int(), values.int()];
    if (dimension < 0 || dimension > 3) values.fail(`an entity cannot have dimension ${dimension}`);
    const tags = Array.from({ length: this.count(values.size()) }, () => values.size());
    for (const tag of tags) {
      this.readNode(tag);
      values.skip(parametric ? dimension : 0);
      values.endRecord();
    }
    return tags.length;
  }

  private readElementBlock(): number {
    const { values } = this;
    const physicals = this.physicalsOfEntity.get(tagKey(values.int(), values.int())) ?? [];
    const [type, count] = [this.readType(), this.count(values.size())];
    for (let index = 0; index < count; index++) {
      values.size();
      this.readElement(type, physicals);
    }
    return count;
  }

  private readNode(tag: number): void {
    const { values } = this;
    if (this.vertexOfNode.has(tag)) values.fail(`node ${tag} is defined twice`);
    this.vertexOfNode.set(
      tag,
      this.builder.addVertex(values.number(), values.number(), values.number()),
    );
  }

  private readElement({ shape, nodeCount }: ElementType, physicals: number[]): void {
    const { values } = this;
    const nodes = new Array<number>(nodeCount);
    for (let index = 0; index < nodeCount; index++) {
      const tag = this.version < 4 ? values.int() : values.size();
      nodes[index] =
        this.vertexOfNode.get(tag) ??
        values.fail(`an element uses node ${tag}, which does not exist`);
    }
    values.endRecord();
    if (shape.dimension < 2) return;
    // Version 2 writes a cell again, straight away, for each further group.
    const last = this.elements.at(-1);
    const isRepeat =
      shape.dimension === 3 &&
      last?.shape === shape &&
      last.nodes.every((node, at) => node === nodes[at]);
    if (isRepeat) this.elements.pop();
    const list = `${isRepeat ? this.lastList : shape.dimension},${physicals.join()}`;
    const region = this.tagLists.get(list) ?? this.tagLists.size;
    this.tagLists.set(list, region);
    this.lastList = list;
    this.elements.push({ shape, nodes, region });
  }

  private readType(): ElementType {
    const type = this.values.int();
    for (const [shape, nodeCounts] of FAMILIES) {
      const nodeCount = nodeCounts[type];
      if (nodeCount) return { shape, nodeCount };
    }
    return this.values.fail(`element type ${type} is not supported; mesh with order 1 or 2`);
  }

  /** Each item takes a byte at least, so a larger count is refused before anything is allocated. */
  private count(value: number): number {
    const fits = value >= 0 && value <= this.scanner.bytes.length - this.scanner.position;
    return fits
      ? value
      : this.values.fail(`the file is cut short or damaged: it cannot hold ${value} items`);
  }
}
