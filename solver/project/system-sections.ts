import * as z from 'zod';
import { NUMBERS_PER_PATCH } from '../equation/coefficients.js';
import type { SystemDefinition } from '../equation/system.js';
import { polynomialCount } from '../../geometry/geometry-nodes.js';
import type { Body } from '../../geometry/mesh.js';
import { FORMULATIONS } from '../physics/formulation.js';
import type { NamedBytes } from '../storage/append-sections.js';
import type { ProjectReader } from '../storage/project-reader.js';
import { HIGHEST_ORDER } from '../surface/patches.js';
import { bytesOf, readArray } from './arrays.js';
import { degreeSchema } from './body-sections.js';
import { jsonBytes, readJson } from './json.js';

const gaussPoints = z.int().min(1).max(64);

const headingSchema = z.object({
  patches: z.int().positive(),
  degree: degreeSchema,
  wavenumber: z.number().positive(),
  formulation: z.enum(FORMULATIONS).optional(),
  plans: z
    .array(
      z.object({
        nearRadius: z.number().min(1).max(32),
        separation: z.number().min(1).max(8),
        piecePoints: gaussPoints,
        radialPoints: gaussPoints,
        angularDensity: z.number().min(0.5).max(32),
      }),
    )
    .length(HIGHEST_ORDER),
});

export function systemSections({
  patches,
  wavenumber,
  formulation,
  coefficients,
  plans,
}: SystemDefinition): NamedBytes[] {
  const { geometry, orders, regions } = patches;
  const heading = {
    patches: orders.length,
    degree: geometry.degree,
    wavenumber,
    formulation,
    plans,
  };
  return [
    { name: 'system', bytes: jsonBytes(heading) },
    { name: 'system/geometry', bytes: bytesOf(geometry.points) },
    { name: 'system/orders', bytes: bytesOf(orders) },
    { name: 'system/regions', bytes: bytesOf(regions) },
    { name: 'system/coefficients', bytes: bytesOf(coefficients) },
  ];
}

export function readSystem(reader: ProjectReader, { mesh, report }: Body): SystemDefinition {
  const { patches, degree, wavenumber, formulation, plans } = readJson(
    reader,
    'system',
    headingSchema,
  );
  const reach = 2 * Math.max(...[...report.bounds.min, ...report.bounds.max].map(Math.abs));
  const coefficients = readArray(
    reader,
    'system/coefficients',
    Float64Array,
    NUMBERS_PER_PATCH * patches,
  );
  const isOrder = (order: number): boolean => order >= 1 && order <= HIGHEST_ORDER;
  return {
    patches: {
      geometry: {
        degree,
        points: readArray(
          reader,
          'system/geometry',
          Float64Array,
          3 * polynomialCount(degree) * patches,
          (coordinate) => Math.abs(coordinate) <= reach,
        ),
      },
      orders: readArray(reader, 'system/orders', Uint8Array, patches, isOrder),
      regions: readArray(
        reader,
        'system/regions',
        Uint32Array,
        patches,
        (region) => region < mesh.regionNames.length,
      ),
    },
    wavenumber,
    // Version 1 did not name it, and gave only the combined field a positive a.
    formulation: formulation ?? (coefficients[0] > 0 ? 'combined-field' : 'burton-miller'),
    coefficients,
    plans,
  };
}
