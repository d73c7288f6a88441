import { between, pointAt, type Vector } from '../vector.js';
import { addSkin, type Element } from './elements.js';
import type { ElementShape } from './element-shapes.js';
import { IdTable } from './id-table.js';
import type { MeshBuilder } from './mesh-builder.js';
import type { Scanner } from './scanner.js';

/** In place of a node that a second-order element leaves out. */
export const NO_NODE = 0;

/** Numbered nodes and elements, which a deck may give in any order. */
export class DeckMesh {
  readonly nodes = new IdTable();
  private readonly points: number[] = [];
  /** Where the file defines each node and element, in bytes. */
  readonly nodePositions: number[] = [];
  private readonly elementPositions: number[] = [];
  private readonly shapes: ElementShape[] = [];
  /** The node numbers of all elements, and where those of each start. */
  private readonly elementNodes: number[] = [];
  private readonly starts = [0];
  private onlyFlatShells = true;

  addNode(id: number, point: Vector, position: number): void {
    this.nodes.add(id);
    this.points.push(point[0], point[1], point[2]);
    this.nodePositions.push(position);
  }

  addElement(shape: ElementShape, nodes: number[], position: number): void {
    const used = usedNodes(shape, nodes);
    for (const id of used) this.elementNodes.push(id);
    this.starts.push(this.elementNodes.length);
    this.shapes.push(shape);
    this.elementPositions.push(position);
    this.onlyFlatShells &&= shape.dimension === 2 && used.length === shape.faces[0].length;
  }

  /** Adds the skin, with the nodes where `pointOf` puts them. Both functions take an index. */
  addTo(
    builder: MeshBuilder,
    scanner: Scanner,
    pointOf: (node: number) => Vector,
    regionOf: (element: number) => number,
  ): void {
    const firstVertex = builder.vertexCount;
    this.nodes.ids.forEach((id, node) => {
      const [x, y, z] = pointOf(node);
      scanner.position = this.nodePositions[node];
      if (!Number.isFinite(x + y + z))
        scanner.fail(`node ${id} has no finite position: check its coordinate system`);
      builder.addVertex(x, y, z);
    });
    const nodeAt = (at: number): number =>
      this.nodes.indexOf(this.elementNodes[at]) ??
      scanner.fail(`an element uses node ${this.elementNodes[at]}, which does not exist`);
    const elements: Element[] = [];
    this.shapes.forEach((shape, element) => {
      const start = this.starts[element];
      const nodes = new Array<number>(this.starts[element + 1] - start);
      scanner.position = this.elementPositions[element];
      for (let index = 0; index < nodes.length; index++) {
        if (index < shape.corners || this.elementNodes[start + index] !== NO_NODE) {
          nodes[index] = firstVertex + nodeAt(start + index);
          continue;
        }
        const [a, b] = shape.edges[index - shape.corners].map((end) =>
          pointOf(nodeAt(start + end)),
        );
        nodes[index] = builder.addVertex(...between(a, b, 0.5));
      }
      // Flat shells need no search for shared faces.
      if (this.onlyFlatShells) builder.addPolygon(nodes, regionOf(element));
      else elements.push({ shape, nodes, region: regionOf(element) });
    });
    addSkin(builder, elements);
  }

  /** As the deck gives it. */
  point(node: number): Vector {
    return pointAt(this.points, node);
  }
}

/** Without the nodes at the centres of a solid and its faces, and without absent last nodes. */
function usedNodes({ dimension, corners, edges }: ElementShape, nodes: number[]): number[] {
  if (nodes.length === corners) return nodes;
  if (nodes.every((id, index) => index < corners || id === NO_NODE)) return nodes.slice(0, corners);
  const count = corners + edges.length;
  const hasCentre = dimension === 2 && corners === 4 && Boolean(nodes.at(count));
  return Array.from({ length: count + Number(hasCentre) }, (_, at) => nodes.at(at) ?? NO_NODE);
}
