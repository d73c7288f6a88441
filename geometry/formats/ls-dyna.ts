// An LS-DYNA keyword file. Its cards have fixed columns, or else commas.
import type { Mesh } from '../mesh.js';
import { columns, FieldScanner, nameIn } from './field-scanner.js';
import type { MeshFile, MeshFormat } from './format.js';
import { CORNERS_FIRST } from './node-orders.js';
import { NumberedMesh } from './numbered-mesh.js';

export const lsDyna: MeshFormat = {
  name: 'LS-DYNA',
  recognises: ({ head }) =>
    /^\*(keyword|element_(shell|solid))/m.test(head) && !head.includes('\0'),
  read: (file) => new KeywordReader(file).read(),
};

/** Columns for a whole number: as a rule, and in the I10 and the long formats. */
const [USUAL_WIDTH, I10_WIDTH, LONG_WIDTH] = [8, 10, 20];
const WIDTH_MARKS: Record<string, number | undefined> = {
  '+': LONG_WIDTH,
  '%': I10_WIDTH,
  '-': USUAL_WIDTH,
};

class KeywordReader {
  private readonly scanner: FieldScanner;
  private readonly mesh: NumberedMesh;
  private readonly titles = new Map<number, string>();
  private width = USUAL_WIDTH;
  private line?: string;

  constructor({ name, text }: MeshFile) {
    this.scanner = new FieldScanner(name, text);
    this.mesh = new NumberedMesh(this.scanner);
  }

  read(): Mesh {
    let deckWidth = USUAL_WIDTH;
    this.advance();
    while (this.line !== undefined) {
      const [, keyword = '', rest = ''] = /^\*(\w+)\s*(.*)/s.exec(this.line.toUpperCase()) ?? [];
      if (keyword === 'END') break;
      if (keyword === 'KEYWORD')
        deckWidth = /LONG\s*=\s*Y/.test(rest)
          ? LONG_WIDTH
          : /I10\s*=\s*Y/.test(rest)
            ? I10_WIDTH
            : USUAL_WIDTH;
      if (/^(INCLUDE(_TRANSFORM)?|NODE_TRANSFORM|PART_MOVE|PART_DUPLICATE)$/.test(keyword))
        this.scanner.fail(
          `*${keyword} is not followed; save the model as one file, with every part in place`,
        );
      this.width = WIDTH_MARKS[rest.charAt(0)] ?? deckWidth;
      this.advance();
      while (this.hasCard()) {
        this.readCards(keyword);
        this.advance();
      }
    }
    return this.mesh.build((part) => this.titles.get(part) || String(part));
  }

  private advance(): void {
    do this.line = this.scanner.line();
    while (this.line?.startsWith('$'));
  }

  private hasCard(): boolean {
    return this.line !== undefined && !this.line.startsWith('*');
  }

  private nextCard(): void {
    this.advance();
    if (!this.hasCard()) this.scanner.fail('a card is missing: the file seems cut short');
  }

  private fields(widths: number[]): string[] {
    const line = this.line ?? '';
    if (line.includes(',')) return line.split(',').map((field) => field.trim());
    let end = 0;
    return widths.map((width) => columns(line, end, (end += width)));
  }

  private integers(): number[] {
    const fields = this.fields(new Array<number>(10).fill(this.width));
    while (fields.length > 0 && Number(fields.at(-1)) === 0) fields.pop();
    return fields.map((field) => this.scanner.integerIn(field || '0'));
  }

  /** Reads the cards of one node, element or part. */
  private readCards(keyword: string): void {
    if (keyword === 'PART') {
      const title = nameIn(this.line ?? '');
      this.advance();
      if (this.hasCard())
        this.titles.set(
          this.scanner.integerIn(this.fields([Math.max(this.width, I10_WIDTH)])[0]),
          title,
        );
    } else if (!this.line?.trim()) return;
    else if (keyword === 'NODE') {
      const real = Math.max(this.width, 16);
      const fields = this.fields([this.width, real, real, real]);
      this.mesh.addNode(this.scanner.integerIn(fields[0]), this.scanner.pointIn(fields, 1));
    } else if (keyword.startsWith('ELEMENT_SHELL')) this.readShell(keyword);
    else if (/^ELEMENT_(SOLID|TSHELL)/.test(keyword)) this.readSolid(keyword);
  }

  private readShell(keyword: string): void {
    if (!/^ELEMENT_SHELL(_THICKNESS|_BETA|_MCID|_OFFSET|_DOF)*$/.test(keyword))
      this.scanner.fail(`*${keyword.slice(0, 40)} is not supported`);
    const [id, part, ...nodes] = this.integers();
    if (nodes.length < 3) this.scanner.fail('a shell lacks nodes');
    const { triangle3, triangle6, quadrangle4, quadrangle8 } = CORNERS_FIRST;
    const middles = nodes.slice(4).filter((node) => node !== 0 && node !== nodes[2]);
    const isTriangle = !nodes[3] || nodes[3] === nodes[2];
    if (middles.length > 0 && middles.length !== (isTriangle ? 3 : 4))
      this.scanner.fail('a shell has mid-side nodes on some of its sides only');
    const order = isTriangle ? [triangle3, triangle6] : [quadrangle4, quadrangle8];
    const corners = nodes.slice(0, isTriangle ? 3 : 4);
    this.mesh.addElement(order[Number(middles.length > 0)], [...corners, ...middles], part, id);
    const hasThickness = /THICKNESS|BETA|MCID/.test(keyword);
    for (const isThere of [
      hasThickness,
      hasThickness && middles.length > 0,
      keyword.includes('OFFSET'),
      keyword.includes('DOF'),
    ])
      if (isThere) this.nextCard();
  }

  /** The nodes follow on the same card, or on a second one. */
  private readSolid(keyword: string): void {
    if (!/^ELEMENT_(SOLID(_ORTHO|_TET4TOTET10)?|TSHELL)$/.test(keyword))
      this.scanner.fail(`*${keyword.slice(0, 40)} is not supported`);
    const [id, part, ...own] = this.integers();
    if (own.length === 0) this.nextCard();
    const nodes = own.length === 0 ? this.integers() : own;
    // Gmsh runs a second-order tetrahedron on to the next line.
    if (nodes.length === 9 && this.line?.trimEnd().endsWith(',')) {
      this.nextCard();
      nodes.push(...this.integers());
    }
    const { tetrahedron4, tetrahedron10, brick8 } = CORNERS_FIRST;
    const order = [tetrahedron4, brick8, tetrahedron10].find(
      ({ nodeCount }) => nodeCount === nodes.length,
    );
    if (!order) this.scanner.fail(`a solid has ${nodes.length} nodes, and not 4, 8 or 10`);
    this.mesh.addElement(order, nodes, part, id);
    for (let left = keyword.includes('ORTHO') ? 2 : 0; left > 0; left--) this.nextCard();
  }
}
