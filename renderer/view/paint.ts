// Turns what a surface should show into values per vertex, a colour map and its legend.
import { formatNumber } from '../../main/contract/format.js';
import type { DisplayMesh, Probe } from '../../main/contract/requests.js';
import { levelUnit } from '../datasets/views.js';
import { CATEGORIES, CYCLIC, DIVERGING, SEQUENTIAL } from './colour-maps.js';
import { roundBelow, ticksBetween } from './round-numbers.js';

export type Colouring =
  | { kind: 'plain' }
  | { kind: 'regions'; names: string[] }
  | { kind: 'conditions'; entries: { colour: string; label: string }[]; entryOfOwner: Uint32Array }
  | { kind: 'resolution'; pointsPerWavelength: Float32Array }
  | { kind: 'order'; orders: Uint8Array }
  | {
      kind: 'field';
      quantity: Probe['quantity'];
      values: Float32Array;
      reference?: number;
      isConjugate?: boolean;
      /** The body has a structure, so the user may choose between the two quantities. */
      hasMotion?: boolean;
    };

export type FieldPart = 'level' | 'magnitude' | 'phase' | 'real';

export type Legend = { title: string } & (
  | { unit: string; colours: readonly string[]; ticks: { fraction: number; label: string }[] }
  | { entries: { colour: string; label: string }[] }
);

export interface Paint {
  /** Real and imaginary parts in turn, per vertex. Absent for a single colour. */
  values?: Float32Array;
  part: FieldPart;
  /** The values of `part` at the two ends of `colours`. */
  range: [number, number];
  colours: readonly string[];
  legend?: Legend;
}

const FIELD_TITLES = { pressure: 'Total pressure', velocity: 'Normal velocity × ρc' };
const DECIBEL_SPAN = 40;
const DECIBEL_STEP = 5;

export function plainPaint(colour: string): Paint {
  return { part: 'real', range: [0, 1], colours: [colour] };
}

/** Undefined if plain, or if the values are another mesh's: the two arrive apart. */
export function paintOf(
  mesh: DisplayMesh,
  colouring: Colouring,
  part: FieldPart,
): Paint | undefined {
  const owners = mesh.regions.length;
  switch (colouring.kind) {
    case 'plain':
      return undefined;
    case 'regions':
      return regionPaint(mesh, colouring.names);
    case 'conditions':
      return categoryPaint(
        mesh,
        'Conditions',
        colouring.entries,
        (owner) => colouring.entryOfOwner[owner],
      );
    case 'resolution':
      if (colouring.pointsPerWavelength.length !== owners) return undefined;
      return resolutionPaint(mesh, colouring.pointsPerWavelength);
    case 'order':
      return colouring.orders.length === owners ? orderPaint(mesh, colouring.orders) : undefined;
    case 'field':
      if (colouring.values.length !== 2 * owners * mesh.verticesPerOwner) return undefined;
      return fieldPaint(
        colouring.values,
        FIELD_TITLES[colouring.quantity],
        part,
        colouring.reference,
      );
  }
}

/** Its top moves in steps, so that the colours hold still while the source is dragged. */
export function decibelRange(peak: number): [number, number] {
  const top = Number.isFinite(peak) ? DECIBEL_STEP * Math.ceil(peak / DECIBEL_STEP) : 0;
  return [top - DECIBEL_SPAN, top];
}

export function rampPaint(
  paint: Omit<Paint, 'legend'>,
  title: string,
  unit: string,
  marks = ticksBetween(...paint.range),
  valueAt = (mark: number): number => mark,
): Paint {
  const [low, high] = paint.range;
  const ticks = marks.map((mark) => ({
    fraction: (mark - low) / (high - low),
    label: formatNumber(valueAt(mark)).replace(/^-/, '−'),
  }));
  return { ...paint, legend: { title, unit, colours: paint.colours, ticks } };
}

/** Levels are RMS against `reference` in Pa or, without one, against the incident wave. */
export function fieldPaint(
  values: Float32Array,
  title: string,
  part: FieldPart,
  reference?: number,
  peak = peakOf(values),
): Paint {
  if (part === 'phase') {
    const marks = [-180, -90, 0, 90, 180];
    return rampPaint(
      { values, part, range: [-180, 180], colours: CYCLIC },
      title,
      'phase, °',
      marks,
    );
  }
  if (part === 'level') {
    const gain = reference ? 1 / (Math.SQRT2 * reference) : 1;
    const range = decibelRange(20 * Math.log10(gain * peak));
    return rampPaint(
      { values: values.map((value) => gain * value), part, range, colours: SEQUENTIAL },
      title,
      reference ? levelUnit(reference) : 'dB re incident',
    );
  }
  const step = roundBelow(peak / 3);
  const top = step * Math.ceil(peak / step);
  return part === 'magnitude'
    ? rampPaint({ values, part, range: [0, top], colours: SEQUENTIAL }, title, 'magnitude, Pa')
    : rampPaint({ values, part, range: [-top, top], colours: DIVERGING }, title, 'real part, Pa');
}

function peakOf(values: Float32Array): number {
  let square = 0;
  for (let at = 0; at < values.length; at += 2) {
    const next = values[at] ** 2 + values[at + 1] ** 2;
    if (next > square) square = next;
  }
  return Math.sqrt(square) || 1;
}

/** In octaves, since the smallest patches can have a hundred times the rest. */
function resolutionPaint(mesh: DisplayMesh, pointsPerWavelength: Float32Array): Paint {
  const octaves = pointsPerWavelength.map(Math.log2);
  const finite = octaves.filter(Number.isFinite);
  const low = Math.floor(finite.reduce((least, next) => Math.min(least, next), finite[0] ?? 0));
  const high = Math.ceil(finite.reduce((most, next) => Math.max(most, next), low + 1));
  const stride = Math.ceil((high - low) / 6);
  const marks =
    high - low <= 2
      ? ticksBetween(2 ** low, 2 ** high).map(Math.log2)
      : Array.from(
          { length: Math.floor((high - low) / stride) + 1 },
          (_, mark) => low + mark * stride,
        );
  const values = perVertex(mesh, (owner) => octaves[owner]);
  return rampPaint(
    { values, part: 'real', range: [low, high], colours: SEQUENTIAL },
    'Resolution',
    'points per wavelength',
    marks,
    (octave) => 2 ** octave,
  );
}

function regionPaint(mesh: DisplayMesh, names: string[]): Paint {
  const entries = names.map((label, at) => ({ label, colour: CATEGORIES[at % CATEGORIES.length] }));
  return categoryPaint(mesh, 'Regions', entries, (owner) => mesh.regions[owner]);
}

function orderPaint(mesh: DisplayMesh, orders: Uint8Array): Paint {
  const present = [...new Set(orders)].sort((a, b) => a - b);
  const entries = present.map((order, rank) => ({
    label: `Order ${order}`,
    colour: SEQUENTIAL[Math.floor(((rank + 0.5) / present.length) * SEQUENTIAL.length)],
  }));
  return categoryPaint(mesh, 'Patches', entries, (owner) => present.indexOf(orders[owner]));
}

type Owners = Pick<DisplayMesh, 'regions' | 'verticesPerOwner'>;

export function categoryPaint(
  mesh: Owners,
  title: string,
  entries: { colour: string; label: string }[],
  entryOf: (owner: number) => number,
): Paint {
  // Each colour once, since a body may have more regions than a texture has pixels.
  const colours = [...new Set(entries.map(({ colour }) => colour))];
  const places = entries.map(({ colour }) => colours.indexOf(colour));
  const values = perVertex(mesh, (owner) => places[entryOf(owner)]);
  const range: Paint['range'] = [-0.5, colours.length - 0.5];
  return { values, part: 'real', range, colours, legend: { title, entries } };
}

function perVertex(
  { regions, verticesPerOwner }: Owners,
  valueOf: (owner: number) => number,
): Float32Array {
  const values = new Float32Array(2 * regions.length * verticesPerOwner);
  for (let owner = 0, at = 0; owner < regions.length; owner++) {
    const value = valueOf(owner);
    for (let vertex = 0; vertex < verticesPerOwner; vertex++, at += 2) values[at] = value;
  }
  return values;
}
