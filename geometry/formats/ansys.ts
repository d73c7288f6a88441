// An ANSYS archive, as CDWRITE or Workbench writes it: commands, and blocks in Fortran formats.
import type { Unit } from '../units.js';
import { ansysNodeOrder, type AnsysType } from './ansys-element-types.js';
import { columns, FieldScanner, nameIn } from './field-scanner.js';
import type { FileMesh, MeshFile, MeshFormat } from './format.js';
import { NumberedMesh } from './numbered-mesh.js';

export const ansys: MeshFormat = {
  name: 'ANSYS CDB',
  recognises: ({ head }) =>
    /^[ \t]*(\/prep7|\/com,\s*ansys|nblock[ \t]*,)/m.test(head) && !head.includes('\0'),
  read: (file) => new AnsysReader(file).read(),
};

const UNIT_SYSTEMS = new Map<string, Unit>([
  ['SI', 'm'],
  ['MKS', 'm'],
  ['CGS', 'cm'],
  ['MPA', 'mm'],
  ['UMKS', 'um'],
  ['BFT', 'ft'],
  ['BIN', 'in'],
]);
/** A row of a solid block has these fields before its nodes. */
const [MATERIAL, TYPE, NODE_COUNT, ELEMENT, SOLID_FIELDS] = [0, 1, 8, 10, 11];

class AnsysReader {
  private readonly scanner: FieldScanner;
  private readonly mesh: NumberedMesh;
  private readonly types = new Map<number, AnsysType>();
  private currentType = 1;
  private unit?: Unit;

  constructor({ name, text }: MeshFile) {
    this.scanner = new FieldScanner(name, text);
    this.mesh = new NumberedMesh(this.scanner);
  }

  read(): FileMesh {
    for (let line = this.scanner.line(); line !== undefined; line = this.scanner.line()) {
      const fields = line
        .replace(/!.*/s, '')
        .split(',')
        .map((field) => columns(field, 0, Infinity));
      this.obey(fields[0].toUpperCase(), fields.slice(1));
    }
    return { ...this.mesh.build(), unit: this.unit };
  }

  private obey(command: string, fields: string[]): void {
    const [first = '', second = '', third = ''] = fields;
    const numberIn = (field: string): number => Number(/\d+/.exec(field)?.[0] ?? 0);
    if (command === 'ET')
      this.currentType = this.define(numberIn(first), numberIn(second), numberIn(third));
    else if (command === 'ETBLOCK')
      for (const [id, number, option = 0] of this.integerRows()) this.define(id, number, option);
    else if (command.startsWith('KEYOP') && numberIn(second) === 1)
      this.define(numberIn(first), this.types.get(numberIn(first))?.number ?? 0, numberIn(third));
    else if (command === 'TYPE') this.currentType = numberIn(first);
    else if (command === '/UNITS') this.unit = UNIT_SYSTEMS.get(first.toUpperCase());
    else if (command === 'NBLOCK') this.readNodes();
    else if (command === 'EBLOCK') this.readElements(second.toUpperCase());
    else if (command === 'CMBLOCK')
      this.readComponent(nameIn(first), second.toUpperCase(), this.scanner.integerIn(third));
    // Older releases end even a blocked archive with the element number −1.
    else if (command === 'EN' && third !== '-1')
      this.scanner.fail('the archive is not blocked; write it with the BLOCKED option of CDWRITE');
  }

  private define(id: number, number: number, firstOption: number): number {
    this.types.set(id, { number, firstOption });
    return id;
  }

  /** The rows of a block, cut by the format on its first line, up to the mark that ends it. */
  private *rows(): Generator<string[]> {
    const { scanner } = this;
    const format = scanner.line() ?? '';
    const widths = [...format.matchAll(/(\d{0,2})[iefg](\d{1,2})(?:\.\d+(?:e\d)?)?/gi)].flatMap(
      ([, count, width]) => new Array<number>(Number(count || 1)).fill(Number(width)),
    );
    if (!/^\s*\(/.test(format) || widths.length === 0)
      scanner.unexpected(format.trim(), 'a format, such as (19i9)');
    for (;;) {
      const line = scanner.line() ?? scanner.fail('the file is cut short: a block has no end');
      if (/^\s*(-1\s*$|n\s*,)/i.test(line)) return;
      let end = 0;
      const fields = widths.map((width) => columns(line, end, (end += width)));
      while (fields.at(-1) === '') fields.pop();
      if (fields.length > 0) yield fields;
    }
  }

  private *integerRows(): Generator<number[]> {
    for (const fields of this.rows()) yield fields.map((field) => this.scanner.integerIn(field));
  }

  /** Zeros at the end of a row are left out. Only real numbers have a decimal point. */
  private readNodes(): void {
    for (const fields of this.rows()) {
      const start = fields.findIndex((field) => field.includes('.'));
      this.mesh.addNode(
        this.scanner.integerIn(fields[0]),
        this.scanner.pointIn(fields, start < 0 ? fields.length : start),
      );
    }
  }

  private readElements(layout: string): void {
    const rows = this.integerRows();
    for (const row of rows) {
      const isSolid = layout === 'SOLID';
      const typeId = isSolid ? row[TYPE] : layout === 'COMPACT' ? this.currentType : row[1];
      const type =
        this.types.get(typeId) ??
        this.scanner.fail(`element type ${typeId} is not defined by an ET command`);
      const nodes = row.slice(isSolid ? SOLID_FIELDS : layout === 'COMPACT' ? 1 : 5);
      const order =
        ansysNodeOrder(type, isSolid ? row[NODE_COUNT] : nodes.length) ??
        this.scanner.fail(`ANSYS element ${type.number} is not supported`);
      const count = isSolid
        ? row[NODE_COUNT]
        : layout === 'COMPACT' && order !== 'none'
          ? order.nodeCount
          : 0;
      while (nodes.length < count) {
        const next = rows.next();
        nodes.push(...(next.done ? this.scanner.fail('an element lacks nodes') : next.value));
      }
      if (order === 'none') continue;
      if (nodes.length < order.shape.corners) this.scanner.fail('an element lacks nodes');
      while (nodes.length < order.nodeCount) nodes.push(0);
      this.mesh.addElement(order, nodes, isSolid ? row[MATERIAL] : 0, row[isSolid ? ELEMENT : 0]);
    }
  }

  /** A negative entry ends a range that the one before it starts. Names with an underscore first are ANSYS's own. */
  private readComponent(name: string, kind: string, count: number): void {
    const entries: number[] = [];
    for (const rows = this.integerRows(); entries.length < count;) {
      const next = rows.next();
      entries.push(...(next.done ? this.scanner.fail('a component is cut short') : next.value));
    }
    const members = new Set<number>();
    let room = this.scanner.bytes.length;
    entries.forEach((entry, at) => {
      for (let id = entry < 0 ? entries[at - 1] : entry; id <= Math.abs(entry); id++) {
        if (room-- === 0) this.scanner.fail('a component has more members than the file can hold');
        members.add(id);
      }
    });
    if (!name.startsWith('_'))
      (kind === 'NODE' ? this.mesh.nodeGroups : this.mesh.elementGroups).push({ name, members });
  }
}
