// Every result is a dataset: quantities with units and errors, over named axes.
import * as z from 'zod';
import type { PatchMesh } from '../../solver/display/display-mesh.js';
import { checkSchema } from './check.js';
import { conventionSchema } from './convention.js';
import { sliceSchema } from './question.js';
import { vectorsAt } from './directions.js';

const numbers = z.custom<Float64Array>((value) => value instanceof Float64Array);

const coordinateSchema = z.object({
  name: z.string(),
  unit: z.string(),
  /** NaN where there is none. */
  values: z.union([numbers, z.array(z.string())]),
});
export type Coordinate = z.infer<typeof coordinateSchema>;

/** `drive` runs over the right-hand sides that were solved apart. Format 2 calls it `source`. */
const axisNameSchema = z.string().overwrite((name) => (name === 'source' ? 'drive' : name));
const axisSchema = z.object({
  name: axisNameSchema,
  coordinates: z.array(coordinateSchema).min(1),
});
export type Axis = z.infer<typeof axisSchema>;

const quantitySchema = z.object({
  name: z.string(),
  unit: z.string(),
  /** Then `values` has real and imaginary parts in turn. */
  isComplex: z.boolean().optional(),
  /** One for each place on the axes, of which the last varies fastest. NaN where there is none. */
  values: numbers,
  /** Absolute, and absent unless the values were checked. */
  errors: numbers.optional(),
  /**
   * A `ratio` has a plain mean over a band, not one of energy. Between solved frequencies a `label`
   * is that of the nearest one, and a `total` is its first quantity plus the incident sound. Of a
   * `pattern`, only the greatest value matters.
   */
  role: z.enum(['ratio', 'label', 'total', 'pattern']).optional(),
  /** The region that it belongs to. */
  region: z.string().optional(),
});
export type Quantity = z.infer<typeof quantitySchema>;

const plainDatasetSchema = z.object({
  /** The kind of the result that was asked for. */
  kind: z.string(),
  /** The first is frequency or time. */
  axes: z.array(axisSchema).min(1),
  quantities: z.array(quantitySchema).min(1),
  convention: conventionSchema,
  /** Pa, for 0 dB. */
  referencePressure: z.number().positive(),
  /** Where the points are those of a slice. */
  slice: sliceSchema.optional(),
  /** Where the rows are the nodes of a surface at one frequency. */
  surface: z.custom<{ mesh: PatchMesh; regionNames: string[] }>().optional(),
  /** Of a power at one frequency: the far field that it was summed from. See `Radiation`. */
  pattern: z
    .object({ centre: z.tuple([z.number(), z.number(), z.number()]), values: numbers })
    .optional(),
  /** Of a solved frequency of a response: see `solver/check/witnesses.ts`. */
  witnesses: numbers.optional(),
  /** Absent if it was not checked. */
  check: checkSchema.optional(),
  /** The rough shape of an unfinished response. It has no check and no errors, and is no result. */
  isPreview: z.boolean().optional(),
  warnings: z.array(z.string()),
});

function isWhole(dataset: z.infer<typeof plainDatasetSchema>): boolean {
  const count = rowCount(dataset);
  return dataset.quantities.every(
    ({ isComplex, values, errors }) =>
      values.length === (isComplex ? 2 : 1) * count && (errors?.length ?? count) === count,
  );
}

export const datasetSchema = plainDatasetSchema
  .extend({
    /** Of what was solved for drivers, before any motor moves them: see `main/observables/drivers/`. */
    coupling: plainDatasetSchema.refine(isWhole).optional(),
  })
  .refine(isWhole);

export type Dataset = z.infer<typeof datasetSchema>;

export type Verdict = Pick<Dataset, 'check' | 'warnings'>;

export function sizeOf({ coordinates }: Axis): number {
  return coordinates[0].values.length;
}

export function rowCount({ axes }: { axes: Axis[] }): number {
  return axes.reduce((count, axis) => count * sizeOf(axis), 1);
}

export function quantityOf({ quantities }: Pick<Dataset, 'quantities'>, name: string): Quantity {
  const found = quantities.find((quantity) => quantity.name === name);
  if (!found) throw new Error(`The dataset has no ${name}.`);
  return found;
}

/** Each coordinate, with its value at a row. */
export function coordinatesOf({
  axes,
}: {
  axes: Axis[];
}): (Coordinate & { at: (row: number) => number | string })[] {
  return axes.flatMap((axis, index) => {
    const [stride, size] = [rowCount({ axes: axes.slice(index + 1) }), sizeOf(axis)];
    return axis.coordinates.map((coordinate) => ({
      ...coordinate,
      at: (row: number) => coordinate.values[Math.floor(row / stride) % size],
    }));
  });
}

/** Along its own axis. Empty where the dataset has no such numbers. */
export function coordinateValues(dataset: { axes: Axis[] }, name: string): Float64Array {
  const values = coordinatesOf(dataset).find((coordinate) => coordinate.name === name)?.values;
  return values instanceof Float64Array ? values : new Float64Array();
}

export function numbered(name: string, unit: string, values: ArrayLike<number>): Coordinate {
  return {
    name,
    unit,
    values: values instanceof Float64Array ? values : Float64Array.from(values),
  };
}

/** Three coordinates, from x, y, z triples. */
export function triples(prefix: string, unit: string, values: Float64Array): Coordinate[] {
  return ['x', 'y', 'z'].map((name, axis) =>
    numbered(
      prefix + name,
      unit,
      new Float64Array(values.length / 3).map((_, at) => values[3 * at + axis]),
    ),
  );
}

/** The reverse of `triples`. */
export function triplesOf(dataset: { axes: Axis[] }, prefix = ''): Float64Array {
  const parts = ['x', 'y', 'z'].map((name) => coordinateValues(dataset, prefix + name));
  return new Float64Array(3 * parts[0].length).map((_, at) => parts[at % 3][Math.floor(at / 3)]);
}

/** x, y, z toward each source or receiver, from the coordinates that hold its angles. */
export function directionsOf(dataset: { axes: Axis[] }, end: 'source' | 'receiver'): Float64Array {
  return vectorsAt(
    coordinateValues(dataset, `${end}_azimuth`),
    coordinateValues(dataset, `${end}_elevation`),
  );
}

export function frequencyAxis(frequencies: ArrayLike<number>, ...others: Coordinate[]): Axis {
  return { name: 'frequency', coordinates: [numbered('frequency', 'Hz', frequencies), ...others] };
}

export function timeAxis(moments: number[]): Axis {
  return { name: 'time', coordinates: [numbered('time', 's', moments)] };
}

export function modulusAt({ isComplex, values }: Quantity, row: number): number {
  return isComplex
    ? Math.sqrt(values[2 * row] ** 2 + values[2 * row + 1] ** 2)
    : Math.abs(values[row]);
}

export function countOf({ isComplex, values }: Quantity): number {
  return values.length / (isComplex ? 2 : 1);
}

/** The modulus of each value. */
export function sizesOf(quantity: Quantity): Float64Array {
  const sizes = new Float64Array(countOf(quantity));
  for (let row = 0; row < sizes.length; row++) sizes[row] = modulusAt(quantity, row);
  return sizes;
}

/** A real quantity with as many values as `like`. */
export function derived(
  like: Quantity,
  name: string,
  unit: string,
  valueAt: (row: number) => number,
): Quantity {
  return { name, unit, values: new Float64Array(countOf(like)).map((_, row) => valueAt(row)) };
}

/** `perDecade` × log₁₀ of its modulus over `reference`, with its error. Zero has no level. */
export function decibels(of: Quantity, name: string, reference: number, perDecade = 20): Quantity {
  const level = (size: number): number =>
    size === 0 ? NaN : perDecade * Math.log10(size / reference);
  return {
    ...derived(of, name, 'dB', (row) => level(modulusAt(of, row))),
    errors: of.errors?.map(
      (error, row) => level(modulusAt(of, row) + error) - level(modulusAt(of, row)),
    ),
  };
}

export function single(name: string, unit: string, value: number, error?: number): Quantity {
  return {
    name,
    unit,
    values: Float64Array.of(value),
    errors: error === undefined ? undefined : Float64Array.of(error),
  };
}
