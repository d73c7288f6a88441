import { basename } from 'node:path';
import * as z from 'zod';
import { polynomialCount } from '../../geometry/geometry-nodes.js';
import type { Body, BodyReport } from '../../geometry/mesh.js';
import { UNITS } from '../../geometry/units.js';
import type { NamedBytes } from '../storage/append-sections.js';
import type { ProjectReader } from '../storage/project-reader.js';
import { bytesOf, readArray } from './arrays.js';
import { jsonBytes, readJson } from './json.js';
import { AXES } from '../../geometry/planes/half-space.js';

const count = z.int().nonnegative();
const vector = z.tuple([z.number(), z.number(), z.number()]);
const axes = z.array(z.enum(AXES)).max(3);
const findings = z.array(
  z.object({
    kind: z.string(),
    message: z.string(),
    count,
    location: vector.optional(),
    regions: z.array(z.string()).optional(),
    mirrors: axes.optional(),
  }),
);

const material = z.union([
  z.enum(['soft', 'rigid']),
  z.object({
    density: z.number().positive(),
    soundSpeed: z.number().positive(),
    isContrast: z.boolean().optional(),
  }),
  z.object({ lacks: z.string() }),
]);

export const degreeSchema = z.int().min(1).max(8);

const reportSchema = z.object({
  triangles: count,
  bodies: count,
  closed: z.boolean(),
  area: z.number(),
  volume: z.number().nullable(),
  bounds: z.object({ min: vector, max: vector }),
  regions: z.array(z.object({ name: z.string(), triangles: count, area: z.number() })),
  groups: z.array(z.object({ name: z.string(), regions: z.array(z.string()) })).optional(),
  faces: z
    .array(
      z.object({
        number: count,
        region: z.string(),
        area: z.number(),
        centre: vector,
        normal: vector.optional(),
      }),
    )
    .optional(),
  materials: z.array(z.object({ region: z.string(), material })).optional(),
  nesting: z
    .array(z.object({ regions: z.array(z.string()), volume: z.number(), inside: count.optional() }))
    .optional(),
  mirrors: axes.optional(),
  sheets: z
    .object({
      thickness: z.number().positive(),
      area: z.number().positive(),
      width: z.number().positive(),
      isGiven: z.boolean().optional(),
      faces: z
        .array(
          z.object({
            name: z.string(),
            side: z.enum(['front', 'back', 'edge', 'both']),
            stretch: z.number().positive(),
            facing: z.string(),
          }),
        )
        .optional(),
      neck: z.number().positive().optional(),
    })
    .optional(),
  repairs: findings,
  problems: findings,
  fileUnit: z.enum(UNITS).optional(),
}) satisfies z.ZodType<BodyReport>;

const headingSchema = z.object({
  name: z.string(),
  shape: z.string().optional(),
  vertices: count,
  /** Version 1 has only the report's. */
  triangles: count.optional(),
  degree: degreeSchema.optional(),
  report: reportSchema,
  origin: z.looseObject({ source: z.string(), others: z.array(z.string()).optional() }).optional(),
});

/** Names alone, which tell nothing of the user's machine. */
export function withoutFolders<Origin extends NonNullable<Body['origin']>>(origin: Origin): Origin {
  const { source, others } = origin;
  return { ...origin, source: basename(source), others: others?.map((path) => basename(path)) };
}

export function bodySections(
  { name, shape, mesh, report, origin }: Body,
  prefix = 'body',
): NamedBytes[] {
  const heading = {
    name,
    shape,
    vertices: mesh.vertices.length / 3,
    triangles: report.nesting && mesh.regions.length,
    degree: mesh.curved?.degree,
    report,
    origin: origin && withoutFolders(origin),
  };
  return [
    { name: prefix, bytes: jsonBytes(heading) },
    { name: `${prefix}/vertices`, bytes: bytesOf(mesh.vertices) },
    { name: `${prefix}/triangles`, bytes: bytesOf(mesh.triangles) },
    { name: `${prefix}/regions`, bytes: bytesOf(mesh.regions) },
    ...(mesh.curved ? [{ name: `${prefix}/curved`, bytes: bytesOf(mesh.curved.points) }] : []),
  ];
}

export function readBody(reader: ProjectReader, prefix = 'body'): Body {
  const {
    name,
    shape,
    vertices,
    degree,
    report,
    origin,
    triangles = report.triangles,
  } = readJson(reader, prefix, headingSchema);
  const indices = (section: string, length: number, limit: number): Uint32Array =>
    readArray(reader, section, Uint32Array, length, (index) => index < limit);
  const curved = degree && {
    degree,
    points: readArray(
      reader,
      `${prefix}/curved`,
      Float64Array,
      3 * polynomialCount(degree) * triangles,
    ),
  };
  return {
    name,
    ...(shape !== undefined && { shape }),
    ...(origin && { origin }),
    report,
    mesh: {
      vertices: readArray(reader, `${prefix}/vertices`, Float64Array, 3 * vertices),
      triangles: indices(`${prefix}/triangles`, 3 * triangles, vertices),
      regions: indices(`${prefix}/regions`, triangles, report.regions.length),
      regionNames: report.regions.map((region) => region.name),
      ...(curved && { curved }),
    },
  };
}
