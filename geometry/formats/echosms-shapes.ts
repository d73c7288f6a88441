// The three kinds of record in which echoSMs keeps an animal. Its own axes have the head toward +x
// and the back toward −z, so they are turned half round x.
import { InputError, refuser, type Refuse } from '../../common/input-error.js';
import { unusedName } from '../edit-mesh.js';
import type { Finding } from '../mesh.js';
import type { Station } from '../shapes/outline.js';
import { distance, type Vector } from '../vector.js';
import type { Part } from './animal.js';
import { requireFewTriangles } from './limits.js';
import { sum } from '../measure.js';

/** By key in lower case. */
export type Fields = Map<string, unknown>;

/** By region, the tags of its columns in the Kirchhoff-ray model. KRMr calls the fish's body `fb`. */
export const KRM_PARTS = { body: ['b', 'fb'], swimbladder: ['sb'] };
const MOST_PARTS = 100;

export function krmTitles(tag: string): string[] {
  return [`x_${tag}`, `w_${tag}`, `z_${tag}U`, `z_${tag}L`];
}

export function fieldsOf(value: unknown): Fields {
  const entries = typeof value === 'object' && value !== null ? Object.entries(value) : [];
  return new Map(entries.map(([key, item]) => [key.toLowerCase(), item]));
}

/** Reads the numbers of one shape, and refuses those that make none. */
class ShapeRecord {
  constructor(
    readonly refuse: Refuse,
    readonly fields: Fields,
  ) {}

  /** A lone number is a list of one. */
  numbers(title: string): number[] {
    const given =
      this.fields.get(title.toLowerCase()) ?? this.refuse(`the outline has no ${title}`);
    const values: unknown[] = [given].flat();
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) this.refuse(`value ${bad + 1} of ${title} is not a finite number`);
    return values as number[];
  }

  /** Lists of one length. Those among `optional` are zeros if they are absent. */
  columns(titles: string[], optional: string[] = []): number[][] {
    const { length } = this.numbers(titles[0]);
    return titles.map((title) => {
      if (optional.includes(title) && !this.fields.has(title))
        return new Array<number>(length).fill(0);
      const values = this.numbers(title);
      return values.length === length
        ? values
        : this.refuse(`${title} and ${titles[0]} differ in length`);
    });
  }

  /** The first and the last station with an area, and one more at each end if there is one. */
  extent(isFull: boolean[], title: string, along: number[]): [start: number, end: number] {
    if (along.length < 3) this.refuse(`${title} needs three stations at least`);
    const [first, last] = [isFull.indexOf(true), isFull.lastIndexOf(true)];
    if (first < 0) this.refuse(`the outline of ${title} has no volume`);
    if (isFull.slice(first, last).includes(false))
      this.refuse(
        `the outline is pinched to nothing at ${title} = ${along[isFull.indexOf(false, first)]}`,
      );
    return [Math.max(first - 1, 0), last + 2];
  }

  /** In rising x. `along` is the file's own x, under its title. */
  outline(stations: Station[], title: string, along: number[]): Station[] {
    const order = Math.sign(along[along.length - 1] - along[0]);
    stations.forEach(({ width, upper, lower }, at) => {
      if (at > 0 && !(order * (along[at] - along[at - 1]) > 0))
        this.refuse(`${title} does not run one way at its value ${at + 1}`);
      if (width < 0 || upper < lower)
        this.refuse(
          `at ${title} = ${along[at]} the width is negative, or the upper curve lies under the lower`,
        );
    });
    const isFull = stations.map(({ width, upper, lower }) => width > 0 && upper > lower);
    return stations.slice(...this.extent(isFull, title, along)).sort((a, b) => a.x - b.x);
  }

  /**
   * A part holds one fluid. So values for each station give way to their mean over the volume, of
   * which `shares` has each station's part.
   */
  fluid(
    name: string,
    titles: [density: string, soundSpeed: string],
    isContrast: boolean,
    shares: number[] = [],
  ): Pick<Part, 'material' | 'notes'> | undefined {
    const missing = titles.filter((title) => !this.fields.has(title));
    if (missing.length === 2) return undefined;
    if (missing.length === 1) return { material: { lacks: `its file states no ${missing[0]}` } };
    const notes: Finding[] = [];
    const [density, soundSpeed] = titles.map((title) => {
      const values = this.numbers(title);
      if (values.length === 0 || values.some((value) => value <= 0))
        this.refuse(`${title} must be positive`);
      if (values.every((value) => value === values[0])) return values[0];
      // There may be a value for each station, or for each section between two.
      const weights =
        values.length === shares.length - 1
          ? values.map((_, at) => shares[at] + shares[at + 1])
          : shares;
      if (weights.length !== values.length)
        this.refuse(`${title} has neither one value nor one for each station`);
      const mean = Number(
        (sum(values.map((value, at) => value * weights[at])) / sum(weights)).toPrecision(6),
      );
      const sorted = values.toSorted((a, b) => a - b);
      notes.push({
        kind: 'averaged-material',
        count: 1,
        message: `Gave ${JSON.stringify(name)} the mean ${title} of its volume, ${mean}, for values from ${sorted[0]} to ${sorted[sorted.length - 1]}`,
      });
      return mean;
    });
    return { material: { density, soundSpeed, ...(isContrast && { isContrast }) }, notes };
  }
}

/** In proportion to the volume around each station. */
function volumeShares(centres: Vector[], areas: number[]): number[] {
  return areas.map(
    (area, at) =>
      area * distance(centres[Math.max(at - 1, 0)], centres[Math.min(at + 1, areas.length - 1)]),
  );
}

export function partsOf(file: string, fields: Fields): Part[] {
  if (fields.has('shapes')) return storeParts(file, fields);
  const record = new ShapeRecord(refuser(file), fields);
  return fields.has('a') && fields.has('x') ? [planktonPart(record)] : krmParts(record);
}

function krmParts(record: ShapeRecord): Part[] {
  const parts = Object.entries(KRM_PARTS).flatMap(([name, tags]): Part | [] => {
    const tag = tags.find((each) => [record.fields.get(`x_${each}`) ?? []].flat().length > 0);
    if (!tag) return [];
    const titles = krmTitles(tag);
    const [along, widths, uppers, lowers] = record.columns(titles);
    // This kind counts from the snout toward the tail, and has the back toward +z.
    const stations = along.map((x, at) => ({
      x: 0 - x,
      width: widths[at],
      upper: uppers[at],
      lower: lowers[at],
    }));
    return {
      name,
      shape: { stations: record.outline(stations, titles[0], along) },
      ...record.fluid(name, [`${name}_rho`, `${name}_c`], false),
    };
  });
  return parts.length > 0 ? parts : record.refuse('the outline has no stations under x_b');
}

/** The discs of the distorted-wave Born approximation, with their contrasts g and h. */
function planktonPart(record: ShapeRecord): Part {
  const [xs, ys, zs, given] = record.columns(['x', 'y', 'z', 'a'], ['y', 'z']);
  const centres = xs.map((x, at): Vector => [x, 0 - ys[at], 0 - zs[at]]);
  const stuck = centres.findIndex(
    ([x, , z], at) => at > 0 && x === centres[at - 1][0] && z === centres[at - 1][2],
  );
  if (stuck > 0) record.refuse(`the centre line stands still in x and z at its point ${stuck + 1}`);
  // A radius from a fitted curve may pass zero at the ends.
  const radii = given.map((radius) => Math.max(radius, 0));
  const negative = given.filter((radius) => radius < 0).length;
  const discs = centres
    .map((centre, at) => ({ centre, radius: radii[at] }))
    .slice(...record.extent(radii.map(Boolean), 'x', xs));
  const shares = volumeShares(
    centres,
    radii.map((radius) => radius ** 2),
  );
  const { material, notes = [] } = record.fluid('body', ['g', 'h'], true, shares) ?? {};
  if (negative > 0)
    notes.push({
      kind: 'negative-radii',
      count: negative,
      message: `Took each negative radius at the ends as zero, ${negative} in all`,
    });
  return { name: 'body', shape: { discs }, material, notes };
}

/** A specimen of the anatomical data store. */
function storeParts(file: string, specimen: Fields): Part[] {
  const shapes = [specimen.get('shapes')].flat().map(fieldsOf);
  if (shapes.length === 0 || shapes.length > MOST_PARTS)
    throw new InputError(`${file}: a specimen must have from 1 to ${MOST_PARTS} shapes.`);
  const names: string[] = [];
  return shapes.map((fields): Part => {
    const [given = 'body'] = ['anatomical_feature', 'anatomical_type', 'name'].flatMap(
      (key) => textIn(fields, key) ?? [],
    );
    const name = unusedName(given, names);
    names.push(name);
    const record = new ShapeRecord(refuser(`${file}, ${name}`), fields);
    const kind =
      (textIn(fields, 'shape_type') ?? textIn(specimen, 'shape_type'))?.toLowerCase() ??
      (fields.has('facets_0') ? 'surface' : 'outline');
    for (const [key, unit] of Object.entries(STORE_UNITS))
      if ((textIn(fields, key) ?? unit) !== unit)
        record.refuse(`${key} must be "${unit}", as in all of echoSMs' data store`);
    if (kind === 'surface')
      return { name, shape: storeSurface(record), ...storeMaterial(record, name) };
    if (kind !== 'outline')
      record.refuse(
        `of echoSMs' data store, outlines and surfaces are read, and this shape is ${JSON.stringify(kind)}`,
      );
    const [xs, ys, zs, heights, widths] = record.columns(
      ['x', 'y', 'z', 'height', 'width'],
      ['y', 'z'],
    );
    const stations = xs.map((x, at) => ({
      x,
      side: 0 - ys[at],
      width: widths[at],
      upper: heights[at] / 2 - zs[at],
      lower: -heights[at] / 2 - zs[at],
    }));
    const shares = volumeShares(
      xs.map((x): Vector => [x, 0, 0]),
      widths.map((width, at) => width * heights[at]),
    );
    return {
      name,
      shape: { stations: record.outline(stations, 'x', xs) },
      ...storeMaterial(record, name, shares),
    };
  });
}

const STORE_UNITS = {
  shape_units: 'm',
  mass_density_units: 'kg/m^3',
  sound_speed_compressional_units: 'm/s',
};

export function textIn(fields: Fields, key: string): string | undefined {
  const value = fields.get(key);
  return typeof value === 'string' || typeof value === 'number'
    ? String(value).trim() || undefined
    : undefined;
}

function storeSurface(record: ShapeRecord): Part['shape'] {
  const [xs, ys, zs] = record.columns(['x', 'y', 'z']);
  const corners = record.columns(['facets_0', 'facets_1', 'facets_2']);
  requireFewTriangles(corners[0].length);
  const indices = corners[0].flatMap((first, at) => [first, corners[1][at], corners[2][at]]);
  const bad = indices.find((node) => !Number.isInteger(node) || node < 0 || node >= xs.length);
  if (bad !== undefined)
    record.refuse(`a facet uses node ${bad}, but the nodes are 0 to ${xs.length - 1}`);
  const vertices = Float64Array.from(xs.flatMap((x, at) => [x, 0 - ys[at], 0 - zs[at]]));
  return { surface: { vertices, triangles: Uint32Array.from(indices) } };
}

function storeMaterial(
  record: ShapeRecord,
  name: string,
  shares?: number[],
): Pick<Part, 'material' | 'notes'> {
  const boundary = textIn(record.fields, 'boundary')?.toLowerCase().replace(/[\s_]/, '-');
  if (boundary === 'pressure-release' || boundary === 'soft') return { material: 'soft' };
  if (boundary && ['fixed-rigid', 'rigid', 'hard'].includes(boundary)) return { material: 'rigid' };
  if (boundary && boundary !== 'fluid-filled' && boundary !== 'fluid')
    return {
      material: {
        lacks: `its file calls it ${JSON.stringify(boundary)}, and EchoLU has only fluids and walls`,
      },
    };
  const fluids = [
    record.fluid(name, ['mass_density', 'sound_speed_compressional'], false, shares),
    record.fluid(name, ['mass_density_ratio', 'sound_speed_ratio'], true, shares),
  ];
  return (
    fluids.find((fluid) => fluid?.notes) ??
    fluids.find(Boolean) ??
    (boundary
      ? { material: { lacks: 'its file calls it a fluid, and states no density or sound speed' } }
      : {})
  );
}
