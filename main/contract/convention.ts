import * as z from 'zod';
import type { Complex, ComplexVector } from '../../common/complex.js';
import { partsOf, withValue, type Boundary } from '../../solver/boundaries/boundary.js';

/** The time dependence: e^(−iωt), as inside the solver, or e^(+jωt). */
export const conventionSchema = z.enum(['physics', 'engineering']);
export type Convention = z.infer<typeof conventionSchema>;

/** From `convention` to the solver's, or back. */
export function converted<T extends Complex>(value: T, convention: Convention): T {
  return convention === 'physics' ? value : { ...value, im: 0 - value.im };
}

export function convertedVector(vector: ComplexVector, convention: Convention): ComplexVector {
  const [x, y, z] = vector.map((part) =>
    typeof part === 'number' ? part : converted(part, convention),
  );
  return [x, y, z];
}

/** The same for real and imaginary parts in turn. */
export function convertedArray(values: Float64Array, convention: Convention): Float64Array {
  return convention === 'physics' ? values : values.map((part, at) => (at % 2 ? 0 - part : part));
}

export function convertedBoundary(boundary: Boundary, convention: Convention): Boundary {
  const { kind, value, rows } = partsOf(boundary);
  const turned = (each: unknown): Complex => converted(each as Complex, convention);
  return kind.isComplex ? withValue(boundary, rows?.map(turned) ?? turned(value)) : boundary;
}
