// A project keeps the files that its body was read from, so that its unit and shape can change later.
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import * as z from 'zod';
import { readMeshBytes } from '../../../geometry/formats/mesh-bytes.js';
import { geometryOf } from '../../../geometry/curved-triangle.js';
import { exportSurface } from '../../../geometry/export/export-surface.js';
import { scaleMesh } from '../../../geometry/edit-mesh.js';
import type { Body } from '../../../geometry/mesh.js';
import { isShapeText } from '../../../geometry/shapes/parse-shape.js';
import { bodyOptionsSchema } from '../../contract/arguments.js';
import type { Unit } from '../../contract/state.js';
import { METRES_PER_UNIT } from '../../contract/units.js';

/** Larger files are read again from where they were. */
const MOST_KEPT_BYTES = 200e6;

export const sourceSchema = bodyOptionsSchema.extend({
  source: z.string(),
  /** No other program can find it under that path: a browser sent it, or a project held it. */
  isUpload: z.boolean().optional(),
  contents: z.array(z.custom<Uint8Array>((value) => value instanceof Uint8Array)).optional(),
});
export type KeptSource = z.infer<typeof sourceSchema>;

/** Its files and shapes, in the order of its parts. */
export function pathsOf({ source, others = [] }: Pick<KeptSource, 'source' | 'others'>): string[] {
  return [source, ...others];
}

export function withContents(source: KeptSource): KeptSource {
  const paths = pathsOf(source);
  // A shape has no bytes, and keeps its place among those of the files.
  const known = paths.map((path, at) =>
    isShapeText(path) ? new Uint8Array() : source.contents?.at(at),
  );
  const sizeOf = (path: string, at: number): number =>
    known[at]?.length ?? statSync(path, { throwIfNoEntry: false })?.size ?? Infinity;
  if (
    paths.every(isShapeText) ||
    paths.reduce((sum, path, at) => sum + sizeOf(path, at), 0) > MOST_KEPT_BYTES
  )
    return { ...source, contents: undefined };
  return {
    ...source,
    contents: paths.map((path, at) => known[at] ?? readMeshBytes(path, MOST_KEPT_BYTES)),
  };
}

/** What a project keeps. It names no folder, so a file that is too large to keep is left out. */
export function withoutFolders(kept?: KeptSource): KeptSource | undefined {
  if (!kept?.contents) return kept && pathsOf(kept).every(isShapeText) ? kept : undefined;
  const [source, others] = [basename(kept.source), kept.others?.map((path) => basename(path))];
  return { ...kept, source, others, isUpload: true };
}

/** A project from the command line has only its body. MSH holds that exactly, up to the second order. */
export function canStandIn({ shape, mesh, report }: Body): boolean {
  return shape !== undefined || ((mesh.curved?.degree ?? 1) <= 2 && !report.sheets);
}

/** That of the file that the body came from. A project of an earlier release does not say. */
function originalUnit({ origin, shape, report }: Body): Unit {
  return shape ? 'm' : (bodyOptionsSchema.parse(origin ?? {}).unit ?? report.fileUnit ?? 'm');
}

/** The stand-in without its bytes. */
export function standInFile(body: Body): KeptSource & { unit: Unit } {
  return { source: body.shape ?? `${body.name}.msh`, unit: originalUnit(body) };
}

export function standIn(body: Body): KeptSource {
  if (body.shape) return { source: body.shape };
  const { source, unit } = standInFile(body);
  const mesh = scaleMesh(body.mesh, 1 / METRES_PER_UNIT[unit]);
  return {
    source,
    unit,
    isUpload: true,
    contents: [exportSurface({ ...mesh, geometry: geometryOf(mesh) }, 'msh')],
  };
}
