import { basename } from 'node:path';
import * as z from 'zod';
import { polynomialCount } from '../../geometry/geometry-nodes.js';
import { reportSchema, type Body } from '../../geometry/mesh.js';
import type { NamedBytes } from '../storage/append-sections.js';
import type { ProjectReader } from '../storage/project-reader.js';
import { bytesOf, readArray } from './arrays.js';
import { jsonBytes, readJson } from './json.js';

const count = z.int().nonnegative();

export const degreeSchema = z.int().min(1).max(8);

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
    // The digests of version 1 cover this heading, so a plain body keeps the one that it had there.
    triangles: mesh.regions.length === report.triangles ? undefined : mesh.regions.length,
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
