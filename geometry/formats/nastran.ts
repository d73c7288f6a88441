import { subtract, type Vector } from '../vector.js';
import type { Mesh } from '../mesh.js';
import { DeckMesh, NO_NODE } from './deck-mesh.js';
import { FieldScanner, nameIn } from './field-scanner.js';
import type { MeshFile, MeshFormat } from './format.js';
import { frame, fromCylindrical, fromSpherical, type Placement } from './frames.js';
import { MeshBuilder } from './mesh-builder.js';
import { readCards, type Card } from './nastran-cards.js';
import { reordered, SHAPES, type ElementShape } from './element-shapes.js';

export const nastran: MeshFormat = {
  name: 'Nastran',
  recognises: ({ head }) =>
    /^[ \t]*(begin[ \t]+bulk|cend\b|(grid|ctria[36r]|cquad[489r]|ctetra|cpenta|chexa|pshell|psolid)\*?[ \t,]+\d)/m.test(
      head,
    ) && !head.includes('\0'),
  read: (file) => new NastranReader(file).read(),
};

export interface Grid {
  position: Vector;
  /** Those that its results are given along. Absent for a cylindrical or spherical system. */
  axes?: Vector[];
}

/** The grid points of a deck, by their numbers. */
export function nastranGrids(name: string, text: Buffer): (id: number) => Grid | undefined {
  const reader = new NastranReader({ name, text });
  return (id) => reader.grid(id);
}

/** Per card, the shape and the most nodes. Angles and thicknesses follow the nodes of a shell. */
const ELEMENTS = new Map<string, [ElementShape, number]>([
  ['CTRIA3', [SHAPES.triangle, 3]],
  ['CTRIAR', [SHAPES.triangle, 3]],
  ['CTRIA6', [SHAPES.triangle, 6]],
  ['CQUAD4', [SHAPES.quadrangle, 4]],
  ['CQUADR', [SHAPES.quadrangle, 4]],
  ['CSHEAR', [SHAPES.quadrangle, 4]],
  ['CQUAD8', [SHAPES.quadrangle, 8]],
  ['CQUAD9', [SHAPES.quadrangle, 9]],
  ['CQUAD', [SHAPES.quadrangle, 9]],
  ['CTETRA', [SHAPES.tetrahedron, 10]],
  ['CPYRAM', [SHAPES.pyramid, 13]],
  ['CPYRA', [SHAPES.pyramid, 13]],
  ['CPENTA', [reordered(SHAPES.wedge, '01 12 20 03 14 25 34 45 53'), 15]],
  ['CHEXA', [reordered(SHAPES.brick, '01 12 23 30 04 15 26 37 45 56 67 74'), 20]],
]);

const OTHER_CARDS = /^(GRID|GRDSET|CORD[12][RCS]|PSHELL|PSOLID|PSHEAR|PCOMPG?)$/;

/** A property's number and name, as HyperMesh, ANSA and Femap note them. */
const NAME_COMMENTS = [
  /^HMNAME\s+PROP\s+(\d+)\s*"([^"]*)"/i,
  /^ANSA_NAME_COMMENT;(\d+);P(?:SHELL|SOLID|SHEAR|COMPG?);([^;]*)/i,
  /^\s*Femap\b.{0,40}\bProperty\s+(\d+)\s*:(.*)/i,
];
/** Patran names the property card that follows. */
const PATRAN_COMMENT = /^\s*Elements and Element Properties for region\s*:(.*)/i;

/** Deeper than any real chain of coordinate systems, and ends a circular one. */
const MAX_NESTING = 100;

class NastranReader {
  private readonly scanner: FieldScanner;
  private readonly mesh = new DeckMesh();
  /** Per node, the system of its coordinates. Blank takes that of GRDSET. */
  private readonly gridSystems: (number | undefined)[] = [];
  /** The same for its results, as the field's text. */
  private readonly resultSystems: string[] = [];
  private defaultResultSystem = '';
  /** Per element. */
  private readonly properties: number[] = [];
  private readonly systems = new Map<number, Card>();
  private readonly placements = new Map<number, Placement>();
  private defaultSystem = 0;
  private readonly propertyNames = new Map<number, string>();
  private nextPropertyName = '';

  constructor({ name, text }: Pick<MeshFile, 'name' | 'text'>) {
    this.scanner = new FieldScanner(name, text);
    readCards(this.scanner, {
      wants: (name) => ELEMENTS.has(name) || OTHER_CARDS.test(name),
      card: (card) => this.readCard(card),
      comment: (text) => this.readComment(text),
    });
  }

  grid(id: number): Grid | undefined {
    const node = this.mesh.nodes.indexOf(id);
    if (node === undefined) return undefined;
    const position = this.basicPoint(node, 0);
    const system = this.optionalId(this.resultSystems[node] || this.defaultResultSystem) ?? 0;
    if (/[CS]$/.test(this.systems.get(system)?.name ?? '')) return { position };
    const place = this.placement(system, 0);
    const units: Vector[] = [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
    return { position, axes: units.map((unit) => subtract(place(unit), place([0, 0, 0]))) };
  }

  read(): Mesh {
    const builder = new MeshBuilder();
    const regionOf = (element: number): number => {
      const property = this.properties[element];
      return builder.region(this.propertyNames.get(property) || String(property || ''));
    };
    this.mesh.addTo(builder, this.scanner, (node) => this.basicPoint(node, 0), regionOf);
    return builder.build();
  }

  private readComment(text: string): void {
    this.nextPropertyName = PATRAN_COMMENT.exec(text)?.[1] ?? this.nextPropertyName;
    for (const pattern of NAME_COMMENTS) {
      const match = pattern.exec(text);
      if (match) this.propertyNames.set(Number(match[1]), nameIn(match[2]));
    }
  }

  private readCard(card: Card): void {
    const { name, fields } = card;
    const element = ELEMENTS.get(name);
    if (element) this.readElement(card, ...element);
    else if (name === 'GRID') this.readGrid(card);
    else if (name === 'GRDSET') {
      this.defaultSystem = this.optionalId(fields[1]) ?? 0;
      this.defaultResultSystem = fields.at(5) ?? '';
    } else if (name.startsWith('CORD')) {
      this.addSystem(card);
      // One CORD1 card may define two systems.
      if (name[4] === '1' && fields[4]) this.addSystem({ ...card, fields: fields.slice(4) });
    } else if (this.nextPropertyName) {
      this.propertyNames.set(this.scanner.integerIn(fields[0]), nameIn(this.nextPropertyName));
    }
    this.nextPropertyName = '';
  }

  private readGrid(card: Card): void {
    const { fields, position } = card;
    this.requireFields(card, 5);
    const id = this.scanner.integerIn(fields[0]);
    const point = this.scanner.pointIn(fields, 2);
    const system = this.optionalId(fields[1]);
    // Decks that were merged repeat the nodes that they share.
    const earlier = this.mesh.nodes.indexOf(id);
    if (earlier === undefined) {
      this.mesh.addNode(id, point, position);
      this.gridSystems.push(system);
      this.resultSystems.push(fields.at(5) ?? '');
    } else if (
      this.gridSystems[earlier] !== system ||
      this.mesh.point(earlier).join() !== point.join()
    )
      this.scanner.fail(`node ${id} is defined twice`);
  }

  private readElement(card: Card, shape: ElementShape, mostNodes: number): void {
    const { fields, position } = card;
    // Mid-side nodes may be left out, unless a mark promises another line.
    const promised = fields[2 + shape.corners] && /^[+*]/.test(card.mark);
    this.requireFields(card, 2 + (promised ? mostNodes : shape.corners));
    const nodes = new Array<number>(mostNodes);
    for (let index = 0; index < mostNodes; index++) {
      const field = fields.at(2 + index);
      nodes[index] = field || index < shape.corners ? this.scanner.integerIn(field) : NO_NODE;
    }
    this.properties.push(this.optionalId(fields[1]) ?? 0);
    this.mesh.addElement(shape, nodes, position);
  }

  private requireFields({ name, fields }: Card, count: number): void {
    if (fields.length < count)
      this.scanner.fail(`${name} is cut short: its continuation line does not follow it`);
  }

  private addSystem(card: Card): void {
    const id = this.scanner.integerIn(card.fields[0]);
    const earlier = this.systems.get(id);
    if (earlier && (earlier.name !== card.name || earlier.fields.join() !== card.fields.join()))
      this.scanner.fail(`coordinate system ${id} is defined twice`);
    this.systems.set(id, card);
  }

  /** A node's coordinates in the basic system. */
  private basicPoint(node: number, depth: number): Vector {
    this.scanner.position = this.mesh.nodePositions[node];
    const system = this.gridSystems[node] ?? this.defaultSystem;
    return this.placement(system, depth)(this.mesh.point(node));
  }

  private placement(id: number, depth: number): Placement {
    if (id === 0) return (point) => point;
    const known = this.placements.get(id);
    if (known) return known;
    const card =
      this.systems.get(id) ??
      this.scanner.fail(`coordinate system ${id} is not defined by a CORD1 or CORD2 card`);
    if (depth > MAX_NESTING) this.scanner.fail(`coordinate system ${id} depends on itself`);
    const [origin, onZ, inXz] = [0, 1, 2].map((index) =>
      this.definingPoint(card, index, depth + 1),
    );
    const axes = frame(origin, subtract(onZ, origin), subtract(inXz, origin));
    const toCartesian = { C: fromCylindrical, S: fromSpherical }[card.name[5]];
    const placement: Placement = toCartesian ? (point) => axes(toCartesian(point)) : axes;
    this.placements.set(id, placement);
    return placement;
  }

  /** CORD1 names three grid points, and CORD2 gives three points in another system. */
  private definingPoint(card: Card, index: number, depth: number): Vector {
    const { scanner } = this;
    const { name, fields } = card;
    scanner.position = card.position;
    if (name[4] === '2') {
      this.requireFields(card, 11);
      const point = this.scanner.pointIn(fields, 2 + 3 * index);
      return this.placement(this.optionalId(fields[1]) ?? 0, depth)(point);
    }
    const id = scanner.integerIn(fields[1 + index]);
    const node =
      this.mesh.nodes.indexOf(id) ?? scanner.fail(`${name} uses node ${id}, which does not exist`);
    return this.basicPoint(node, depth);
  }

  private optionalId(field: string): number | undefined {
    return field ? this.scanner.integerIn(field) : undefined;
  }
}
