import { add, cross, subtract, type Vector } from '../vector.js';
import type { Mesh } from '../mesh.js';
import { abaqusElementType, WITHOUT_SURFACE } from './abaqus-element-types.js';
import { AbaqusLines, labelIn, type Keyword } from './abaqus-lines.js';
import { Part, type Ranges } from './abaqus-part.js';
import type { MeshFile, MeshFormat } from './format.js';
import { frame, fromCylindrical, rotation, type Placement } from './frames.js';
import { MeshBuilder } from './mesh-builder.js';

export const abaqus: MeshFormat = {
  name: 'Abaqus INP',
  // LS-DYNA decks have *NODE too.
  recognises: ({ head }) =>
    /^[ \t]*\*[ \t]*(heading|node|element|part|include)[ \t]*(,|$)/m.test(head) &&
    !/^\*keyword|\0/m.test(head),
  read: (file) => new AbaqusReader(file).read(),
};

/** Keywords that make or move the mesh. */
const GENERATORS = new Set(['NGEN', 'NFILL', 'NCOPY', 'NMAP', 'ELGEN', 'ELCOPY', 'IMPORT']);

/** Nodes, elements and sets, so that a small file cannot fill the memory with instances. */
const MAX_INSTANCED = 1e7;

/** Starts the key of a set of the assembly. No name holds a line end. */
const ASSEMBLY_SCOPE = '\n';

class AbaqusReader {
  private readonly lines: AbaqusLines;
  private readonly model = new Part('');
  private readonly parts = new Map<string, Part>();
  private readonly instances = new Map<string, Part>();
  private current = this.model;
  private readonly open: string[] = [];
  private system: Placement | undefined;
  private instanced = 0;

  constructor({ name, text }: MeshFile) {
    this.lines = new AbaqusLines(name, text);
  }

  read(): Mesh {
    const { lines } = this;
    for (let keyword = lines.nextKeyword(); keyword; keyword = lines.nextKeyword())
      this.readKeyword(keyword);
    if (this.open.length > 0) lines.fail(`the file is cut short: *${this.open[0]} has no end`);
    if (this.instances.size === 0 && this.parts.size > 1)
      lines.fail('the file has several parts and no assembly that places them');
    const placed = [...(this.instances.size > 0 ? this.instances : this.parts).values()];
    const builder = new MeshBuilder();
    for (const part of [...placed, this.model])
      this.addPart(builder, part, placed.length > 1 ? part.name : '');
    return builder.build();
  }

  private addPart(builder: MeshBuilder, part: Part, instance: string): void {
    const labels = part.labels((key, { name }) =>
      instance && !key.startsWith(ASSEMBLY_SCOPE) ? `${instance}.${name}` : name,
    );
    const regionOf = (element: number): number => builder.region(labels[element] || instance);
    part.mesh.addTo(builder, this.lines, (node) => part.placedPoint(node), regionOf);
  }

  private readKeyword({ name, parameters }: Keyword): void {
    const { lines } = this;
    if (name === 'INCLUDE' || (parameters.has('INPUT') && /^(NODE|ELEMENT)$/.test(name)))
      lines.fail(`*${name} names another file, which is not read; export the model as one file`);
    if (GENERATORS.has(name))
      lines.fail(`*${name} is not supported; export every node and element`);
    if (this.current.sharesMesh && /^(NODE|ELEMENT)$/.test(name))
      lines.fail('a mesh must be in the part or in its instance, not in both');
    if (name === 'NODE') this.readNodes(parameters.get('SYSTEM')?.toUpperCase() ?? 'R');
    else if (name === 'ELEMENT') this.readElements(parameters);
    else if (name === 'ELSET') this.readSet(parameters);
    else if (name === 'SYSTEM') this.readSystem();
    else if (/^(PART|ASSEMBLY|INSTANCE)$/.test(name)) this.begin(name, parameters);
    else if (/^END(PART|ASSEMBLY|INSTANCE)$/.test(name)) {
      if (this.open.pop() !== name.slice(3)) lines.fail(`*END ${name.slice(3)} has no beginning`);
      [this.current, this.system] = [this.model, undefined];
    }
  }

  private begin(block: string, parameters: Keyword['parameters']): void {
    const { lines } = this;
    if (this.current !== this.model) lines.fail(`*${this.open.at(-1) ?? ''} has no end`);
    this.open.push(block);
    if (block === 'ASSEMBLY') return;
    const name = parameters.get('NAME') ?? '';
    const named = block === 'PART' ? this.parts : this.instances;
    if (named.has(name.toUpperCase())) lines.fail(`*${block} ${quoted(name)} is defined twice`);
    this.current =
      block === 'PART' ? new Part(name) : this.readInstance(name, parameters.get('PART') ?? '');
    named.set(name.toUpperCase(), this.current);
    this.system = undefined;
  }

  /** The translation comes first, then the rotation. */
  private readInstance(name: string, partName: string): Part {
    const { lines } = this;
    const part = this.find(this.parts, partName, 'part');
    this.instanced += part.mesh.nodes.ids.length + part.elements.ids.length + part.sets.size;
    if (this.instanced > MAX_INSTANCED)
      lines.fail(`the instances hold more than ${MAX_INSTANCED} nodes and elements`);
    const instance = new Part(name, part);
    const offset = lines.pointIn(lines.nextData() ?? [], 0);
    if (offset.some(Boolean)) instance.placements.push((point) => add(point, offset));
    const turn = lines.nextData() ?? [];
    if (turn.length > 0 && turn.length !== 7)
      lines.fail('a rotation needs two points and an angle');
    const degrees = lines.numberIn(turn[6]);
    if (degrees !== 0)
      instance.placements.push(rotation(lines.pointIn(turn, 0), lines.pointIn(turn, 3), degrees));
    return instance;
  }

  /** The origin, a point on x and one in the xy plane. Without the last, z stays as it is. */
  private readSystem(): void {
    const { lines } = this;
    const first = lines.nextData() ?? [];
    const origin = lines.pointIn(first, 0);
    const x: Vector = first.length > 3 ? subtract(lines.pointIn(first, 3), origin) : [1, 0, 0];
    const second = lines.nextData();
    const z: Vector = second ? cross(x, subtract(lines.pointIn(second, 0), origin)) : [0, 0, 1];
    this.system = first.length > 0 ? frame(origin, z, x) : undefined;
  }

  private readNodes(system: string): void {
    const { lines } = this;
    const { mesh } = this.current;
    if (system !== 'R' && system !== 'C')
      lines.fail(`SYSTEM=${quoted(system)} is not supported; export rectangular coordinates`);
    for (let fields = lines.nextData(); fields; fields = lines.nextData()) {
      if (fields.length === 0) continue;
      const id = lines.integerIn(fields[0]);
      if (mesh.nodes.indexOf(id) !== undefined) lines.fail(`node ${id} is defined twice`);
      if (fields.length > 4 && !isNormal(lines.pointIn(fields, 4)))
        lines.fail('a node has more than three coordinates; numbers need a decimal point');
      const given = lines.pointIn(fields, 1);
      const point = system === 'C' ? fromCylindrical(given) : given;
      mesh.addNode(id, this.system?.(point) ?? point, lines.position);
    }
  }

  private readElements(parameters: Keyword['parameters']): void {
    const { lines, current } = this;
    const typeName = parameters.get('TYPE')?.toUpperCase() ?? '';
    const setName = parameters.get('ELSET');
    const ranges: Ranges = [];
    if (setName) current.set(setName).members.add(ranges);
    if (WITHOUT_SURFACE.test(typeName)) return;
    const { shape, nodeCount } =
      abaqusElementType(typeName) ??
      lines.fail(`element type ${quoted(typeName)} is not supported; use shells or 3D solids`);
    for (let fields = lines.nextData(); fields; fields = lines.nextData()) {
      if (fields.length === 0) continue;
      const { position } = lines;
      while (fields.length <= nodeCount)
        fields = fields.concat(lines.nextData() ?? lines.fail('an element is cut short'));
      if (fields.length > nodeCount + 1)
        lines.fail(`an element of type ${quoted(typeName)} must have ${nodeCount} nodes`);
      const id = lines.integerIn(fields[0]);
      if (current.elements.indexOf(id) !== undefined) lines.fail(`element ${id} is defined twice`);
      const nodes = fields.slice(1).map((field) => lines.integerIn(field));
      current.elements.add(id);
      current.mesh.addElement(shape, nodes, position);
      addMember(ranges, id);
    }
  }

  /** In the assembly, members belong to the INSTANCE parameter, or are written instance.member. */
  private readSet(parameters: Keyword['parameters']): void {
    const { lines, current } = this;
    const instance = parameters.get('INSTANCE');
    const owner = instance ? this.find(this.instances, instance, 'instance') : current;
    const scopeIn = (part: Part): string => (part === current ? '' : ASSEMBLY_SCOPE);
    const membersIn = (part: Part): Set<Ranges> =>
      part.set(parameters.get('ELSET') ?? '', parameters.has('INTERNAL'), scopeIn(part)).members;
    const ranges: Ranges = [];
    membersIn(owner).add(ranges);
    for (let fields = lines.nextData(); fields; fields = lines.nextData()) {
      if (fields.length === 0) continue;
      if (parameters.has('GENERATE')) {
        const step = lines.integerIn(fields[2] || '1');
        if (step < 1) lines.fail('the step of a generated set must be positive');
        ranges.push(lines.integerIn(fields[0]), lines.integerIn(fields[1]), step);
        continue;
      }
      for (const field of fields) {
        if (/^\d+$/.test(field)) addMember(ranges, lines.integerIn(field));
        else if (field !== '')
          for (const [part, members] of this.lookUp(labelIn(field).toUpperCase(), owner))
            for (const member of members) membersIn(part).add(member);
      }
    }
  }

  /** What a label in a set stands for, in each part. */
  private lookUp(label: string, owner: Part): [Part, Iterable<Ranges>][] {
    const within = (part: Part, key: string): [Part, Iterable<Ranges>][] => {
      const set = part.sets.get(key);
      if (/^\d{1,15}$/.test(key)) return [[part, [[Number(key), Number(key), 1]]]];
      return set ? [[part, set.members]] : [];
    };
    const dot = label.indexOf('.');
    const instance = dot > 0 ? this.instances.get(label.slice(0, dot)) : undefined;
    if (instance) return within(instance, label.slice(dot + 1));
    return [
      ...within(owner, label),
      ...[...this.instances.values()].flatMap((part) => within(part, ASSEMBLY_SCOPE + label)),
    ];
  }

  private find(parts: Map<string, Part>, name: string, kind: string): Part {
    return parts.get(name.toUpperCase()) ?? this.lines.fail(`there is no ${kind} ${quoted(name)}`);
  }
}

function addMember(ranges: Ranges, id: number): void {
  if (ranges.at(-2) === id - 1) ranges[ranges.length - 2] = id;
  else ranges.push(id, id, 1);
}

/** Direction cosines may follow a node's coordinates. */
function isNormal(direction: Vector): boolean {
  return direction.every((cosine) => Math.abs(cosine) <= 1.001);
}

function quoted(name: string): string {
  return `"${name.slice(0, 80).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, '?')}"`;
}
