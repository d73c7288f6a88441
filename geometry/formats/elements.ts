import { firstUnorderedOccurrences } from '../first-occurrences.js';
import type { MeshBuilder } from './mesh-builder.js';
import type { ElementShape } from './element-shapes.js';

export interface Element {
  shape: ElementShape;
  /** Vertices of the builder. */
  nodes: number[];
  region: number;
}

const NO_CORNER = 0xffffffff;

/**
 * Adds the surface elements, and the faces of volume elements that no second one shares.
 * A surface element that lies on such a face gives it its region. A face between two cells is kept,
 * and is open, where it has a name of its own or the cells have different regions.
 */
export function addSkin(builder: MeshBuilder, elements: Element[]): void {
  const surfaces = elements.filter(({ shape }) => shape.dimension === 2);
  const cells = distinctCells(elements.filter(({ shape }) => shape.dimension === 3));
  const all = [...surfaces, ...cells];
  const forEachFace = (visit: (element: Element, face: number[], index: number) => void): void => {
    let index = 0;
    for (const element of all)
      for (const face of element.shape.faces) visit(element, face, index++);
  };
  const keys = new Uint32Array(
    4 * all.reduce((count, { shape }) => count + shape.faces.length, 0),
  ).fill(NO_CORNER);
  forEachFace(({ nodes }, face, index) =>
    face.forEach((corner, at) => (keys[4 * index + at] = nodes[corner])),
  );
  const first = firstUnorderedOccurrences(keys, 4);
  const cellsAtFace = new Uint32Array(first.length);
  const [firstRegions, lastRegions] = [0, 1].map(() => new Uint32Array(first.length));
  forEachFace(({ region }, _, index) => {
    if (index < surfaces.length) return;
    if (cellsAtFace[first[index]]++ === 0) firstRegions[first[index]] = region;
    lastRegions[first[index]] = region;
  });
  const outer = new Set(cells.map(({ region }) => region));
  surfaces.forEach(({ region }, index) => cellsAtFace[first[index]] < 2 && outer.add(region));
  forEachFace((element, face, index) => {
    const leader = first[index];
    if (cellsAtFace[leader] < 2) {
      // Repeated surface elements stay, so that repair reports them.
      if (leader === index || index < surfaces.length) addFace(builder, element, face);
    } else if (leader === index) {
      const regions = [firstRegions[leader], lastRegions[leader]].sort((a, b) => a - b);
      if (!outer.has(element.region)) builder.markOpen(element.region);
      else if (regions[0] === regions[1]) return;
      const region = outer.has(element.region) ? builder.regionBetween(regions) : element.region;
      addFace(builder, { ...element, region }, face);
    }
  });
}

/** A cell that belongs to two groups may be written twice. */
function distinctCells(cells: Element[]): Element[] {
  const keys = new Uint32Array(8 * cells.length).fill(NO_CORNER);
  cells.forEach(({ shape, nodes }, cell) => keys.set(nodes.slice(0, shape.corners), 8 * cell));
  const first = firstUnorderedOccurrences(keys, 8);
  return cells.filter((_, cell) => first[cell] === cell);
}

function addFace(builder: MeshBuilder, { shape, nodes, region }: Element, face: number[]): void {
  const corners = face.map((corner) => nodes[corner]);
  if (nodes.length === shape.corners) {
    builder.addPolygon(corners, region);
    return;
  }
  const middles = face.map((corner, index) => {
    const next = face[(index + 1) % face.length];
    return nodes[
      shape.corners + shape.edges.findIndex((edge) => edge.includes(corner) && edge.includes(next))
    ];
  });
  builder.addSecondOrder(corners, middles, region, shape.dimension === 2 ? nodes.at(8) : undefined);
}
