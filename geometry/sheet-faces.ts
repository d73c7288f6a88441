// The regions that the sides of a thickened sheet become. The front is the side that the file's triangles face.
import { geometryOf } from './curved-triangle.js';
import { unusedName } from './edit-mesh.js';
import { facetNormal, facetsOf } from './facets.js';
import { measureGeometry, sum } from './measure.js';
import type { BodyReport, Finding, Mesh, SheetFace } from './mesh.js';
import { AXES, planeTolerance, type AxisName } from './planes/half-space.js';
import { add, between, boundsOf, length, normalize, scale, type Vector } from './vector.js';
import { groupBy } from '../common/group-by.js';
import { groupsAmong } from './region-groups.js';

/** The length of the mean normal below which a region faces no one way. */
const LEAST_ALIGNMENT = 0.1;
const MOST_LISTED = 10;

export type Side = Exclude<SheetFace['side'], 'both'>;

export interface SplitRegion {
  /** Its number in the sheets. */
  drawn: number;
  /** Each with the number of its own region. */
  faces: (Omit<SheetFace, 'stretch'> & { region: number })[];
}

/** Names the faces of each region of `sheets`, and adds those names to `names`. */
export function splitRegions(sheets: Mesh, mirrors: AxisName[], names: string[]): SplitRegion[] {
  const { corners } = facetsOf(sheets, 1);
  const { min, max } = boundsOf(sheets.vertices);
  const { volumes } = measureGeometry(geometryOf(sheets), () => between(min, max, 0.5));
  const tolerance = planeTolerance(sheets);
  const members = groupBy(sheets.regions.keys(), (face) => sheets.regions[face]);
  const isInMirror = (face: number): boolean =>
    mirrors.some((axis) =>
      [0, 3, 6].every((at) => Math.abs(corners[9 * face + at + AXES.indexOf(axis)]) <= tolerance),
    );
  return [...members].map(([drawn, own]) => {
    const normals = own.map((face) => facetNormal(corners, face));
    const mean = scale(normals.reduce(add), 1 / sum(normals.map(length)));
    const volume = sum(own.map((face) => volumes[face]));
    const facings = {
      front: facingText(mean, volume),
      back: facingText(scale(mean, -1), -volume),
      edge: 'sideways',
      both: 'both ways',
    };
    const sides: SheetFace['side'][] = own.some(isInMirror) ? ['both'] : ['front', 'back', 'edge'];
    const faces = sides.map((side) => {
      const name = unusedName(`${names[drawn]}.${side}`, names);
      return { name, side, facing: facings[side], region: names.push(name) - 1 };
    });
    return { drawn, faces };
  });
}

function facingText(mean: Vector, volume: number): string {
  if (length(mean) < LEAST_ALIGNMENT) return volume > 0 ? 'outward' : 'inward';
  const direction = normalize(mean).map((share) => Number(share.toFixed(2)) + 0);
  const axis = direction.findIndex((share) => Math.abs(share) === 1);
  return axis < 0 ? `(${direction.join(', ')})` : `${direction[axis] > 0 ? '+' : '-'}${AXES[axis]}`;
}

/** The name of each sheet's region stands for all its faces, also in the groups that held it. `kept` are the body's regions. */
export function groupsWithFaces(
  groups: BodyReport['groups'] = [],
  split: SplitRegion[],
  names: string[],
  kept: string[],
): NonNullable<BodyReport['groups']> {
  const parts = new Map(
    split.map(({ drawn, faces }) => [names[drawn], faces.map(({ name }) => name)]),
  );
  const own = [...parts.keys()]
    .filter((name) => groups.every((group) => group.name !== name))
    .map((name) => ({ name, regions: [name] }));
  const widened = [...groups, ...own].map(({ name, regions }) => ({
    name,
    regions: regions.flatMap((region) => [region, ...(parts.get(region) ?? [])]),
  }));
  return groupsAmong(widened, kept);
}

export function facingFindings(split: SplitRegion[]): Finding[] {
  return split.slice(0, MOST_LISTED).map(({ faces }) => {
    const [first, second] = faces.map(({ name }) => JSON.stringify(name));
    const message =
      faces.length === 1
        ? `${first} lies in a mirror plane, so its two faces are one region`
        : `${first} faces ${faces[0].facing}, and ${second} faces ${faces[1].facing}`;
    return { kind: 'sheet-faces', count: 1, message };
  });
}
