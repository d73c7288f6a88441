import type { Mesh } from '../mesh.js';
import { pointAt, type Vector } from '../vector.js';
import { DeckMesh } from './deck-mesh.js';
import { requireFewTriangles } from './limits.js';
import { MeshBuilder } from './mesh-builder.js';
import { withoutRepeats, type NodeOrder } from './node-orders.js';
import { groupsLabel } from './overlapping-groups.js';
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

  /** `part` is the number that names its region, unless a group that lists `id` does. */
  addElement(order: NodeOrder, nodes: number[], part = 0, id = 0): void {
    const [shape, used] = withoutRepeats(order.shape, order.pick(nodes));
    if (shape.faces.length < (shape.dimension === 2 ? 1 : 4)) return;
    if (shape.dimension === 2) requireFewTriangles(++this.shells);
    this.deck.addElement(shape, used, this.scanner.position);
    this.elements.push({ id, part });
  }

  /** `partName` names the faces that are in no group. */
  build(partName = (part: number): string => (part ? String(part) : '')): Mesh {
    const labels = new Map<number, string>();
    for (const { name, members } of this.elementGroups)
      for (const id of members) labels.set(id, groupsLabel(labels.get(id), name));
    const builder = new MeshBuilder();
    const { deck, elements } = this;
    const grouped = new Set<number>();
    deck.addTo(
      builder,
      this.scanner,
      (node) => deck.point(node),
      (at) => {
        const label = labels.get(elements[at].id);
        const region = builder.region(label ?? partName(elements[at].part));
        if (label) grouped.add(region);
        return region;
      },
    );
    const mesh = builder.build();
    const { triangles, regions, regionNames } = mesh;
    for (const { name, members } of this.nodeGroups) {
      const joined = new Map<number, number>();
      regions.forEach((region, face) => {
        if (!pointAt(triangles, face).every((vertex) => members.has(deck.nodes.ids[vertex])))
          return;
        const own = grouped.has(region) ? regionNames[region] : '';
        regions[face] = joined.get(region) ?? regionNames.push(groupsLabel(own, name)) - 1;
        joined.set(region, regions[face]);
        grouped.add(regions[face]);
      });
    }
    return mesh;
  }
}
