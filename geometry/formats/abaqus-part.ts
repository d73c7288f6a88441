import type { Vector } from '../vector.js';
import { DeckMesh } from './deck-mesh.js';
import type { Placement } from './frames.js';
import { IdTable } from './id-table.js';

/** Element numbers as first, last, step, first, last, step, … */
export type Ranges = number[];

export interface ElementSet {
  name: string;
  /** Made by Abaqus/CAE for its own use. */
  internal: boolean;
  /** Shared with the sets that contain this one. */
  members: Set<Ranges>;
}

/** A part, an instance of one, or the model outside them. Each has its own numbers. */
export class Part {
  readonly mesh: DeckMesh;
  readonly elements: IdTable;
  /** The mesh is that of the part, so it must not change. */
  readonly sharesMesh: boolean;
  /** By name in upper case. */
  readonly sets = new Map<string, ElementSet>();
  readonly placements: Placement[] = [];

  constructor(
    readonly name: string,
    original?: Part,
  ) {
    const meshed = original?.mesh.nodes.ids.length ? original : undefined;
    this.mesh = meshed?.mesh ?? new DeckMesh();
    this.elements = meshed?.elements ?? new IdTable();
    this.sharesMesh = meshed !== undefined;
    for (const [key, set] of original?.sets ?? [])
      this.sets.set(key, { ...set, members: new Set(set.members) });
  }

  /** `scope` keeps the assembly's sets apart from the instance's own. */
  set(name: string, internal = false, scope = ''): ElementSet {
    const key = scope + name.toUpperCase();
    const set = this.sets.get(key) ?? { name, internal, members: new Set() };
    this.sets.set(key, set);
    return set;
  }

  placedPoint(node: number): Vector {
    return this.placements.reduce((point, move) => move(point), this.mesh.point(node));
  }

  /** The key of each element's smallest set. Sets that Gmsh makes for its entities come last. */
  smallestSets(): string[] {
    const sets = [...this.sets]
      .filter(([, { name, internal }]) => !internal && !name.startsWith('_'))
      .map(([key, set]) => ({
        key,
        elements: this.elementsOf(set),
        automatic: Number(/^(SURFACE|VOLUME)\d+$/.test(key)),
      }))
      .sort((a, b) => b.automatic - a.automatic || b.elements.length - a.elements.length);
    const keys = new Array<string>(this.elements.ids.length).fill('');
    for (const { key, elements } of sets) for (const element of elements) keys[element] = key;
    return keys;
  }

  private elementsOf({ members }: ElementSet): number[] {
    const found: number[] = [];
    for (const ranges of members) {
      for (let at = 0; at < ranges.length; at += 3) {
        const [first, last, step] = [ranges[at], ranges[at + 1], ranges[at + 2]];
        // A range may be far longer than the list of elements.
        if ((last - first) / step > this.elements.ids.length) {
          for (const [element, id] of this.elements.ids.entries())
            if (id >= first && id <= last && (id - first) % step === 0) found.push(element);
          continue;
        }
        for (let id = first; id <= last; id += step) {
          const element = this.elements.indexOf(id);
          if (element !== undefined) found.push(element);
        }
      }
    }
    return found;
  }
}
