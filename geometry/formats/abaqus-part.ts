import type { Vector } from '../vector.js';
import { DeckMesh } from './deck-mesh.js';
import type { Placement } from './frames.js';
import { IdTable } from './id-table.js';
import { groupsLabel } from './overlapping-groups.js';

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

  /**
   * The label of each element's sets, with `nameOf` giving the name of a set. Those that Gmsh makes
   * for its entities count only for an element that is in no other.
   */
  labels(nameOf: (key: string, set: ElementSet) => string): string[] {
    const isAutomatic = (key: string): boolean => /^(SURFACE|VOLUME)\d+$/.test(key);
    const sets = [...this.sets]
      .filter(([, { name, internal }]) => !internal && !name.startsWith('_'))
      .sort(([a], [b]) => Number(isAutomatic(a)) - Number(isAutomatic(b)));
    const labels = new Array<string>(this.elements.ids.length).fill('');
    for (const [key, set] of sets) {
      const [name, isLast] = [nameOf(key, set), isAutomatic(key)];
      const longer = new Map<string, string>();
      for (const element of new Set(this.elementsOf(set))) {
        const label = labels[element];
        if (isLast && label) continue;
        labels[element] = longer.get(label) ?? groupsLabel(label, name);
        longer.set(label, labels[element]);
      }
    }
    return labels;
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
