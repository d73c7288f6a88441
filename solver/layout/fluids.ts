// Decides which spaces sound reaches, and the fluid that each holds. The others are solid.
import { groupBy } from '../../common/group-by.js';
import { InputError } from '../../common/input-error.js';
import { sum } from '../../geometry/measure.js';
import { placeText, reflected } from '../../geometry/planes/half-space.js';
import { SpaceLocator } from '../../geometry/spaces/locator.js';
import { OPEN_SPACE } from '../../geometry/spaces/spaces.js';
import { partsOf, shellOf } from '../boundaries/boundary.js';
import { holdsFluid, subjectOf } from '../equation/conditions.js';
import type { Boundary } from '../settings.js';
import { isLayered, type Division, type Panel } from './panels.js';
import type { LayoutSettings, Materials } from './materials.js';

/** In place of a filler. */
export const MEDIUM = -1;

/** A sealed space is a wall if this share of its surface lies round other spaces. */
const WRAPPING_SHARE = 0.25;

export interface Fluids {
  /** By space: the place of its fluid in `allBoundaries`, or `MEDIUM`. Absent where sound does not reach. */
  fillers: (number | undefined)[];
  /** Spaces that sound reaches only from a source inside, or from a wall that is driven. */
  sealed: number[];
}

export function fluidsOf(
  division: Division,
  materials: Materials,
  settings: LayoutSettings,
  mirrors: number[],
): Fluids {
  const { panels, spaces } = division;
  const given = new GivenFluids(division, materials, settings);
  const filled = given.addFills(mirrors);
  given.addHeld();

  const passages = groupBy(
    panels
      .filter(({ passage }) => passage !== undefined)
      .flatMap(({ spaces: [a, b] }) => [
        [a, b],
        [b, a],
      ]),
    ([from]) => from,
  );
  const wet = new Set<number>();
  const flood = (seeds: number[]): void => {
    const reached = new Set(seeds.filter((space) => !wet.has(space)));
    for (const space of reached) {
      wet.add(space);
      for (const [, next] of passages.get(space) ?? [])
        if (next !== OPEN_SPACE || !settings.interior) reached.add(next);
    }
  };
  flood(settings.interior ? roomsOf(division, passages) : [OPEN_SPACE]);
  // Whoever meshes both sides of a wall of no thickness means a fluid on both.
  const behind = panels
    .filter((panel) => isLayered(panel) && panel.spaces.some((space) => wet.has(space)))
    .flatMap((panel) => panel.spaces);
  const sealed = [...new Set([...behind, ...filled.keys()])].filter(
    (space) => space !== OPEN_SPACE && !wet.has(space),
  );
  for (const [space, fill] of filled)
    if (sealed.includes(space) && !behind.includes(space) && isWall(division, space, materials))
      throw new InputError(
        `${given.subjectOf(fill)} lies inside a wall: no opening or sheet leads to the space around it. Make a face of that space open, or move the point.`,
      );
  flood(sealed);
  return {
    fillers: spaces.map((_, space) => (wet.has(space) ? given.fillerOf(space) : undefined)),
    sealed,
  };
}

/** Of an interior: the spaces at its outer wall. Where sheets join some of them, one that has none is a solid partition. */
function roomsOf({ panels, spaces }: Division, passages: Map<number, number[][]>): number[] {
  const outer = panels
    .filter((panel) => !isLayered(panel) && panel.spaces.includes(OPEN_SPACE))
    .flatMap((panel) => panel.spaces.filter((space) => space !== OPEN_SPACE));
  const isLinked = (space: number): boolean =>
    !!passages.get(space)?.some(([, next]) => next !== space && spaces[next].depth === 1);
  const linked = new Set(outer.filter(isLinked).map((space) => spaces[space].group));
  return outer.filter((space) => isLinked(space) || !linked.has(spaces[space].group));
}

/** A plain solid, or the material between two skins. What a shell encloses is hollow. */
function isWall({ panels, spaces }: Division, space: number, { boundaries }: Materials): boolean {
  const own = panels.filter((panel) => panel.spaces.includes(space));
  if (own.some(({ regions }) => shellOf(boundaries[regions[0]]))) return false;
  const areaOf = (list: Panel[]): number => sum(list.map(({ area }) => area));
  const surfaceOf = (other: number): number =>
    areaOf(panels.filter((panel) => panel.spaces.includes(other)));
  const wrapping = own.filter((panel) =>
    panel.spaces.some(
      (other) => other !== space && spaces[other].depth > 0 && surfaceOf(other) < areaOf(own),
    ),
  );
  return own.length === 1 || areaOf(wrapping) > WRAPPING_SHARE * areaOf(own);
}

/** The fluids that the fills and the regions name. */
class GivenFluids {
  private readonly fillers = new Map<number, number>();

  constructor(
    private readonly division: Division,
    private readonly materials: Materials,
    private readonly settings: LayoutSettings,
  ) {}

  subjectOf(filler: number): string {
    return subjectOf(this.settings, this.materials.names, filler);
  }

  /** A fill of the medium itself is no other fluid. */
  fillerOf(space: number): number {
    const filler = this.fillers.get(space) ?? MEDIUM;
    const { medium } = this.settings;
    const isFill = filler >= this.materials.names.length;
    return isFill && medium && isSameFluid(this.materials.boundaries[filler], { fluid: medium })
      ? MEDIUM
      : filler;
  }

  /** Gives each filled space with its filler. A fill has images in the mirrors. */
  addFills(mirrors: number[]): Map<number, number> {
    const { fills = [], interior } = this.settings;
    if (fills.length === 0) return new Map();
    const { mesh, panels, panelOf } = this.division;
    const locator = new SpaceLocator(mesh, (face) => panels[panelOf[face]].spaces);
    fills.forEach(({ at }, index) => {
      const filler = this.materials.names.length + index;
      const face = locator.faceThrough(at);
      if (face !== undefined)
        throw new InputError(
          `${this.subjectOf(filler)} lies in a wall or a sheet, on region ${JSON.stringify(this.materials.names[panels[panelOf[face]].regions[0]])}. Move it into the space.`,
        );
      const images = mirrors.reduce(
        (all, axis) => all.flatMap((point) => [point, reflected(point, { axis, offset: 0 })]),
        [at],
      );
      for (const space of images.map((point) => locator.spaceAt(point))) {
        if (space === OPEN_SPACE)
          throw new InputError(
            `${this.subjectOf(filler)} lies in no enclosed space. Its place is in metres, unless it has a unit.${interior ? '' : ' If that space should be enclosed, it leaks into the open.'}`,
          );
        this.assign(space, filler);
      }
    });
    return new Map(this.fillers);
  }

  /** A region that holds a fluid fills the space behind it. Between two as deep, that is the one which all its faces bound. */
  addHeld(): void {
    const { panels, spaces, groupOf } = this.division;
    const holders = panels.flatMap((panel) =>
      [...new Set(panel.regions)]
        .filter((region) => holdsFluid(this.materials.boundaries[region]))
        .map((region) => ({ panel, region })),
    );
    const kin = groupBy(holders, ({ panel, region }) => `${region} ${groupOf[panel.shell]}`);
    const unsure: typeof holders = [];
    for (const own of kin.values()) {
      const common = own[0].panel.spaces.filter(
        (space) => space !== OPEN_SPACE && own.every(({ panel }) => panel.spaces.includes(space)),
      );
      for (const holder of own) {
        const [front, back] = holder.panel.spaces;
        const deeper = spaces[back].depth - spaces[front].depth;
        if (front === back)
          throw new InputError(
            `${this.subjectOf(holder.region)} holds a fluid, and is not closed.`,
          );
        if (common.length === 1) this.assign(common[0], holder.region);
        else if (deeper !== 0) this.assign(deeper > 0 ? back : front, holder.region);
        else unsure.push(holder);
      }
    }
    for (const { panel, region } of unsure)
      if (!panel.spaces.some((space) => this.holds(space, region)))
        throw new InputError(
          `${this.subjectOf(region)} holds a fluid, and lies between two spaces at ${placeText(panel.location)}. Make it open, and fill the one that holds the fluid.`,
        );
  }

  private holds(space: number, filler: number): boolean {
    const known = this.fillers.get(space);
    const { boundaries } = this.materials;
    return known !== undefined && isSameFluid(boundaries[known], boundaries[filler]);
  }

  private assign(space: number, filler: number): void {
    const known = this.fillers.get(space);
    if (known === undefined) this.fillers.set(space, filler);
    else if (!this.holds(space, filler))
      throw new InputError(
        `${this.subjectOf(known)} and ${this.subjectOf(filler).replace(/^./, (first) => first.toLowerCase())} give one space two fluids. If they are meant for two spaces, those leak into each other: put an open face or a sheet across the gap.`,
      );
  }
}

export function fluidKey(boundary: Boundary): string {
  const { kind, value } = partsOf(boundary);
  const figures = value as Partial<Record<string, number>>;
  return [kind.name, ...kind.fields.map(({ key = '' }) => figures[key] ?? 0)].join();
}

function isSameFluid(first: Boundary, second: Boundary): boolean {
  return fluidKey(first) === fluidKey(second);
}
