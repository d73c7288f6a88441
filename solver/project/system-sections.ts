import * as z from 'zod';
import { NUMBERS_PER_PATCH, ONE } from '../equation/coefficients.js';
import { domainsOf, type SystemDefinition } from '../equation/system.js';
import { polynomialCount } from '../../geometry/geometry-nodes.js';
import type { Body } from '../../geometry/mesh.js';
import { FORMULATIONS } from '../physics/formulation.js';
import type { NamedBytes } from '../storage/append-sections.js';
import type { ProjectReader } from '../storage/project-reader.js';
import { HIGHEST_ORDER } from '../surface/patches.js';
import { bytesOf, readArray } from './arrays.js';
import { degreeSchema } from './body-sections.js';
import { jsonBytes, readJson } from './json.js';
import { joined, split } from '../../common/complex.js';
import { arrangementSchema, plainArrangement } from '../layout/arrangement.js';
import { copyCount } from '../layout/copies.js';
import { damagedProject } from '../storage/sections.js';
import { complexSchema } from '../../common/schemas.js';

const gaussPoints = z.int().min(1).max(64);

const headingSchema = z.object({
  patches: z.int().positive(),
  degree: degreeSchema,
  wavenumber: z.number().positive(),
  /** Version 1 lacks these three, and has one domain. */
  formulation: z.enum(FORMULATIONS).optional(),
  fillings: z
    .array(
      z.object({
        wavenumber: complexSchema,
        density: complexSchema,
        layers: z
          .object({ viscous: z.number().positive(), thermal: z.number().nonnegative() })
          .optional(),
      }),
    )
    .min(1)
    .optional(),
  arrangement: arrangementSchema.optional(),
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
  arrangement,
  domains,
  plans,
}: SystemDefinition): NamedBytes[] {
  const { geometry, orders, regions } = patches;
  const heading = {
    patches: orders.length,
    degree: geometry.degree,
    wavenumber,
    formulation,
    fillings: domains.map(({ wavenumber: own, density, layers }) => ({
      wavenumber: own,
      density,
      layers,
    })),
    arrangement,
    plans,
  };
  return [
    { name: 'system', bytes: jsonBytes(heading) },
    { name: 'system/geometry', bytes: bytesOf(geometry.points) },
    { name: 'system/orders', bytes: bytesOf(orders) },
    { name: 'system/regions', bytes: bytesOf(regions) },
    {
      name: 'system/coefficients',
      bytes: bytesOf(joined(domains.map(({ coefficients }) => coefficients))),
    },
  ];
}

export function readSystem(reader: ProjectReader, { mesh, report }: Body): SystemDefinition {
  const heading = readJson(reader, 'system', headingSchema);
  const {
    degree,
    wavenumber,
    plans,
    arrangement = plainArrangement(mesh.regionNames.length),
  } = heading;
  const medium = { wavenumber: { re: wavenumber, im: 0 }, density: ONE };
  const { fillings = [medium], patches: count } = heading;
  if (
    fillings.length !== arrangement.fillers.length ||
    count % copyCount(arrangement) !== 0 ||
    arrangement.zones.some(({ region }) => region >= mesh.regionNames.length)
  )
    throw damagedProject('section "system" does not agree with the others');
  const reach = 2 * Math.max(...[...report.bounds.min, ...report.bounds.max].map(Math.abs));
  const coefficients = readArray(
    reader,
    'system/coefficients',
    Float64Array,
    NUMBERS_PER_PATCH * count * fillings.length,
  );
  const patches = {
    geometry: {
      degree,
      points: readArray(
        reader,
        'system/geometry',
        Float64Array,
        3 * polynomialCount(degree) * count,
        (coordinate) => Math.abs(coordinate) <= reach,
      ),
    },
    orders: readArray(
      reader,
      'system/orders',
      Uint8Array,
      count,
      (order) => order >= 1 && order <= HIGHEST_ORDER,
    ),
    regions: readArray(
      reader,
      'system/regions',
      Uint32Array,
      count,
      (zone) => zone < arrangement.zones.length,
    ),
  };
  return {
    patches,
    arrangement,
    wavenumber,
    // Version 1 gave only the combined field a positive a.
    formulation: heading.formulation ?? (coefficients[0] > 0 ? 'combined-field' : 'burton-miller'),
    domains: domainsOf(fillings, split(coefficients, fillings.length), patches, arrangement),
    plans,
  };
}
