// The spaces of a body as the user is shown them: in a list, and in a cut.
import type { Body } from '../../geometry/mesh.js';
import { heightIn } from '../../geometry/planes/half-space.js';
import { SpaceLocator } from '../../geometry/spaces/locator.js';
import { neighboursOf, OPEN_SPACE, SKEW } from '../../geometry/spaces/spaces.js';
import { cornerPoints } from '../../geometry/adjacency.js';
import {
  add,
  distance,
  normalize,
  scale,
  triangleNormal,
  type Vector,
} from '../../geometry/vector.js';
import type { Boundary } from '../settings.js';
import { wallsOf } from './arrangement.js';
import { filledSpaces, type FilledSpaces } from './filled-spaces.js';
import { MEDIUM } from './fluids.js';
import type { LayoutSettings } from './materials.js';

export const MOST_SPACES_LISTED = 200;
const POINTS_TRIED = 12;
/** Of a cut, along its longer side. */
const CELLS = 400;
const MARGIN = 0.04;

/** The first of a list is the open space. */
export interface ListedSpace {
  /** m³. The open space has none. */
  volume: number | null;
  /** Sound does not reach a space that is solid. */
  fluid: 'medium' | 'solid' | Boundary;
  /** Well inside it, in metres, to fill it by. */
  point?: Vector;
  /** The places among the settings' fills of those that fill it. */
  fills?: number[];
  /** Each other space that it shares faces with, by its place in the list, and the regions of those faces. It comes twice if sound passes only some. */
  neighbours: { space: number; regions: string[]; passesSound: boolean }[];
}

/** A grid on a plane across one axis, whose rows run along the next. */
export interface SpaceCut {
  counts: [columns: number, rows: number];
  /** The corners of the whole grid, in metres. */
  min: Vector;
  max: Vector;
  /** By cell, row after row. */
  spaces: Uint32Array;
}

function locatorOf({ mesh, panels, panelOf }: FilledSpaces): SpaceLocator {
  return new SpaceLocator(mesh, (face) => panels[panelOf[face]].spaces);
}

export function listSpaces(body: Body, settings: LayoutSettings): ListedSpace[] {
  const filled = filledSpaces(body, settings);
  const { spaces, sides, panels, fillers, materials } = filled;
  const neighbours = neighboursOf(spaces.length, sides);
  const locator = locatorOf(filled);
  const homes = (settings.fills ?? []).map(({ at }) => locator.spaceAt(at));
  return spaces.slice(0, MOST_SPACES_LISTED).map(({ volume }, space): ListedSpace => {
    const own = panels.filter((panel) => panel.spaces.includes(space));
    const filler = fillers[space];
    const point = space === OPEN_SPACE ? undefined : pointIn(filled, locator, space, settings);
    // A fill also fills the images of its own space.
    const fills = [...homes.keys()].filter(
      (fill) => homes[fill] === space || materials.names.length + fill === filler,
    );
    // A space that a plane closes was found together with its image.
    const cuts = wallsOf(settings).filter(
      (wall) =>
        filled.body !== body &&
        [1, -1].every((sign) =>
          own.some(({ faces }) =>
            faces.some((face) =>
              cornerPoints(filled.mesh, face).some((corner) => sign * heightIn(wall, corner) > 0),
            ),
          ),
        ),
    );
    return {
      volume: space === OPEN_SPACE ? null : volume / 2 ** cuts.length,
      fluid:
        filler === undefined
          ? 'solid'
          : filler === MEDIUM
            ? 'medium'
            : materials.boundaries[filler],
      ...(point && { point }),
      ...(fills.length > 0 && { fills }),
      neighbours: [...neighbours[space]]
        .slice(0, MOST_SPACES_LISTED)
        .sort((a, b) => a - b)
        .flatMap((other) => {
          const shared = own.filter((panel) => panel.spaces.includes(other));
          const isWet = filler !== undefined && fillers[other] !== undefined;
          return [true, false].flatMap((passesSound) => {
            const alike = shared.filter(
              ({ passage }) => passesSound === (isWet && passage !== undefined),
            );
            const regions = [...new Set(alike.flatMap((panel) => panel.regions))];
            if (regions.length === 0) return [];
            return {
              space: other,
              regions: regions.map((region) => materials.names[region]),
              passesSound,
            };
          });
        }),
    };
  });
}

/** Of the middles of some chords from its walls, the one that is farthest from any face. */
function pointIn(
  { mesh, panels }: FilledSpaces,
  locator: SpaceLocator,
  space: number,
  settings: LayoutSettings,
): Vector | undefined {
  const sides = panels.flatMap(({ spaces, faces }) =>
    spaces.includes(space)
      ? faces.map((face) => ({ face, sign: spaces[0] === space ? 1 : -1 }))
      : [],
  );
  let [best, widest]: [Vector | undefined, number] = [undefined, 0];
  for (let at = 0; at < sides.length; at += Math.ceil(sides.length / POINTS_TRIED)) {
    const [a, b, c] = cornerPoints(mesh, sides[at].face);
    const inward = normalize(
      add(scale(normalize(triangleNormal(a, b, c)), sides[at].sign), scale(SKEW, 0.01)),
    );
    const start = add(scale(add(add(a, b), c), 1 / 3), scale(inward, 1e-6 * distance(a, b)));
    let from = 0;
    for (const { space: own, end } of locator.spacesAlong(start, inward)) {
      const middle = add(start, scale(inward, (from + end) / 2));
      from = end;
      if (own !== space) continue;
      const clearance = Math.min(
        locator.clearanceAt(middle),
        ...wallsOf(settings).map((wall) => heightIn(wall, middle)),
      );
      if (clearance > widest) [best, widest] = [middle, clearance];
    }
  }
  const step = 10 ** Math.floor(Math.log10(widest / 2));
  return best?.map((value) => Number((step * Math.round(value / step)).toPrecision(12)) + 0) as
    Vector | undefined;
}

export function cutSpaces(
  body: Body,
  settings: LayoutSettings,
  axis: number,
  offset: number,
): SpaceCut {
  const locator = locatorOf(filledSpaces(body, settings));
  const { bounds } = body.report;
  const margin = MARGIN * distance(bounds.min, bounds.max);
  const [along, across] = [(axis + 1) % 3, (axis + 2) % 3];
  const [min, max] = [-1, 1].map(
    (sign) =>
      (sign < 0 ? bounds.min : bounds.max).map((value, each) =>
        each === axis ? offset : value + sign * margin,
      ) as Vector,
  );
  const step = Math.max(max[along] - min[along], max[across] - min[across]) / CELLS;
  const [columns, rows] = [along, across].map((each) => Math.ceil((max[each] - min[each]) / step));
  const spaces = new Uint32Array(columns * rows);
  const way = [0, 0, 0].with(along, (max[along] - min[along]) / columns) as Vector;
  for (let row = 0; row < rows; row++) {
    const height = min[across] + ((row + 0.5) * (max[across] - min[across])) / rows;
    // A plane of symmetry has edges in it, along which a ray would meet both sides of a face.
    const start = min.with(across, height).with(axis, offset + 1e-3 * step) as Vector;
    let column = 0;
    for (const { space, end } of locator.spacesAlong(start, way))
      while (column < columns && column + 0.5 < end) spaces[row * columns + column++] = space;
  }
  return { counts: [columns, rows], min, max, spaces };
}
