// The regions of a body, and the other names that it answers to, as label and value.
import type { BodyReport } from '../../../geometry/mesh.js';
import { formatCount, formatNumber } from '../../contract/format.js';
import {
  fluidText,
  isPlainSolid,
  neighbourTexts,
  volumeText,
  type ListedSpace,
} from '../../contract/space-text.js';

export type Row = [label: string, value: string];

export const MOST_REGIONS = 20;
const [MOST_GROUPS, MOST_MEMBERS, MOST_FACES] = [20, 10, 200];

function listed(most: number, rows: Row[]): Row[] {
  const rest = rows.length - most;
  return rest > 0
    ? [...rows.slice(0, most), ['', `and ${formatCount(rest)} more, which --json lists`]]
    : rows;
}

export function describeRegions({
  regions: all,
  groups = [],
  faces = [],
  materials = [],
  layers = [],
}: BodyReport): Row[] {
  const point = (values: number[]): string =>
    `(${values.map((value) => formatNumber(value)).join(', ')})`;
  return [
    ...listed(
      MOST_REGIONS,
      all.map(({ name, triangles, area }) => [
        'Region',
        `${name}: ${formatCount(triangles)} triangles, ${formatNumber(area)} m²`,
      ]),
    ),
    ...listed(
      MOST_GROUPS,
      groups.map(({ name, regions }) => [
        'Group',
        `${name}: ${regions.slice(0, MOST_MEMBERS).join(', ')}${regions.length > MOST_MEMBERS ? ' and more' : ''}`,
      ]),
    ),
    ...listed(
      MOST_GROUPS,
      layers.map(({ names }) => ['Contact', `${names.join(' and ')} lie on each other`]),
    ),
    ...listed(
      MOST_FACES,
      faces.map(({ number, region, area, centre, normal }) => [
        'Face',
        `${number}: ${formatNumber(area)} m², centre ${point(centre)}, ${normal ? `normal ${point(normal)}` : 'faces no one way'}, in ${region}`,
      ]),
    ),
    ...materials.map(({ region, material }): Row => {
      if (typeof material === 'string') return ['Material', `${region}: ${material}`];
      if ('lacks' in material) return ['Material', `${region}: none, since ${material.lacks}`];
      const [density, speed] = [material.density, material.soundSpeed].map((value) =>
        formatNumber(value, 6),
      );
      const fluid = material.isContrast
        ? `${density} times the density and ${speed} times the sound speed around it`
        : `${density} kg/m³ and ${speed} m/s`;
      return ['Material', `${region}: a fluid of ${fluid}`];
    }),
  ];
}

export function describeSpaces(spaces: ListedSpace[]): Row[] {
  if (isPlainSolid(spaces)) return [];
  const rows = spaces.slice(1).map((space, at): Row => {
    const place = space.point ? ` around ${space.point.join()}` : '';
    return [
      'Space',
      `${at + 1}: ${volumeText(space)}${place}, ${fluidText(space)}; ${neighbourTexts(space).join('; ')}`,
    ];
  });
  return listed(MOST_REGIONS, rows);
}
