import type { Mesh } from '../mesh.js';
import type { Vector } from '../vector.js';
import { DeckMesh } from './deck-mesh.js';
import { requireFewTriangles } from './limits.js';
import { MeshBuilder } from './mesh-builder.js';
import { withoutRepeats, type NodeOrder } from './node-orders.js';
import type { Scanner } from './scanner.js';

/** A named set of elements or nodes, by their numbers in the file. */
export interface Group {
  name: string;
  members: Set<number>;
}

/** Numbered nodes and elements in global coordinates, and the groups that name their regions. */
export class NumberedMesh {
  readonly elementGroups: Group[] = [];
  /** A face belongs to one of these if all its corners do. */
  readonly nodeGroups: Group[] = [];
  private readonly deck = new DeckMesh();
  private readonly elements: { id: number; part: number }[] = [];
  private shells = 0;

  constructor(private readonly scanner: Scanner) {}

  get nodeCount(): number {
    return this.deck.nodes.ids.length;
  }

  addNode(id: number, point: Vector): void {
    if (this.deck.nodes.indexOf(id) !== undefined) this.scanner.fail(`node ${id} is defined twice`);
    this.deck.addNode(id, point, this.scanner.position);
  }

  /** `part` is the number that names its region, unless a group does. */
  addElement(id: number, part: number, order: NodeOrder, nodes: number[]): void {
    const [shape, used] = withoutRepeats(order.shape, order.pick(nodes));
    if (shape.faces.length < (shape.dimension === 2 ? 1 : 4)) return;
    if (shape.dimension === 2) requireFewTriangles(++this.shells);
    this.deck.addElement(shape, used, this.scanner.position);
    this.elements.push({ id, part });
  }

  /** Of the groups that have an element or a face, the smallest names it. */
  build(partName = (part: number): string => (part ? String(part) : '')): Mesh {
    const largestFirst = (groups: Group[]): Group[] =>
      groups.toSorted((a, b) => b.members.size - a.members.size);
    const names = new Map<number, string>();
    for (const { name, members } of largestFirst(this.elementGroups))
      for (const id of members) names.set(id, name);
    const builder = new MeshBuilder();
    const { deck, elements } = this;
    deck.addTo(
      builder,
      this.scanner,
      (node) => deck.point(node),
      (at) => builder.region(names.get(elements[at].id) ?? partName(elements[at].part)),
    );
    const groups = largestFirst(this.nodeGroups).map(({ name, members }) => ({
      members,
      region: builder.region(name),
    }));
    const mesh = builder.build();
    for (const { members, region } of groups)
      mesh.regions.forEach((_, face) => {
        if (
          mesh.triangles
            .subarray(3 * face, 3 * face + 3)
            .every((vertex) => members.has(deck.nodes.ids[vertex]))
        )
          mesh.regions[face] = region;
      });
    return mesh;
  }
}
