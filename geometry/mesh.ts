import * as z from 'zod';
import { UNITS } from './units.js';

/** A triangle surface in metres. Corners run counter-clockwise as seen from the fluid. */
export interface Mesh {
  /** x, y, z per vertex. */
  vertices: Float64Array;
  /** Three vertex indices per triangle. */
  triangles: Uint32Array;
  /** Index into `regionNames`, per triangle. */
  regions: Uint32Array;
  regionNames: string[];
  /** Present when the triangles are polynomial maps instead of flat. */
  curved?: CurvedGeometry;
}

export interface CurvedGeometry {
  degree: number;
  /** x, y, z at each of `geometryNodes(degree)`, per triangle. */
  points: Float64Array;
}

const count = z.int().nonnegative();
const positive = z.number().positive();
const vector = z.tuple([z.number(), z.number(), z.number()]);
const names = z.array(z.string());
const axes = z.array(z.enum(['x', 'y', 'z'])).max(3);

/** Something that was mended on import, or that stops the body from being solved. */
const findingSchema = z.object({
  kind: z.string(),
  message: z.string(),
  count,
  /** Where to look, in metres. */
  location: vector.optional(),
  /** For a change of shape: the named regions of which it left nothing. */
  regions: names.optional(),
  /** For a hole: the coordinate planes that its rim lies in. */
  mirrors: axes.optional(),
});
export type Finding = z.infer<typeof findingSchema>;

const nestedShellSchema = z.object({
  regions: names,
  /** m³. */
  volume: z.number(),
  /** The place in the list of the closed surface around it. */
  inside: count.optional(),
});
export type NestedShell = z.infer<typeof nestedShellSchema>;

/** The region that one side of a sheet's region became. `both` is a fin in a mirror plane, whose faces are each other's image. */
const sheetFaceSchema = z.object({
  name: z.string(),
  side: z.enum(['front', 'back', 'edge', 'both']),
  /** Its area over that of the region as drawn. */
  stretch: positive,
  /** Such as "+z" or "outward". */
  facing: z.string(),
});
export type SheetFace = z.infer<typeof sheetFaceSchema>;

/** Where sheets were given a thickness. `width` is four times their area over the length of their rims. */
const sheetsSchema = z.object({
  thickness: positive,
  area: positive,
  width: positive,
  /** The user gave the thickness, so it is no error. */
  isGiven: z.boolean().optional(),
  faces: z.array(sheetFaceSchema).optional(),
  /** The width of the narrowest opening that is small beside its sheet, as the neck of a resonator is. */
  neck: positive.optional(),
});
export type Sheets = z.infer<typeof sheetsSchema>;

const cadFaceSchema = z.object({
  /** From 1, in the order of the file. */
  number: count,
  region: z.string(),
  /** m². */
  area: z.number(),
  /** Its centroid, in metres. */
  centre: vector,
  /** The direction of its mean outward normal. Absent where that all but cancels, as round a pipe. */
  normal: vector.optional(),
});
export type CadFace = z.infer<typeof cadFaceSchema>;

/** What a file says that a region is made of. */
const statedMaterialSchema = z.object({
  region: z.string(),
  material: z.union([
    /** An open region lies between two volumes of the file. */
    z.enum(['soft', 'rigid', 'open']),
    /** A fluid, in kg/m³ and m/s, or as multiples of those around it. */
    z.object({ density: positive, soundSpeed: positive, isContrast: z.boolean().optional() }),
    /** Why it cannot be used. */
    z.object({ lacks: z.string() }),
  ]),
});
export type StatedMaterial = z.infer<typeof statedMaterialSchema>;

/** The faces of `region` stand for two that lay on each other, which had these regions. */
const layerSchema = z.object({ region: z.string(), names: z.tuple([z.string(), z.string()]) });
export type Layer = z.infer<typeof layerSchema>;

/** The triangles, bodies, area and volume are those of the surfaces that lie inside no other. */
export const reportSchema = z.object({
  triangles: count,
  bodies: count,
  closed: z.boolean(),
  /** m². */
  area: z.number(),
  /** m³; null for an open surface. */
  volume: z.number().nullable(),
  bounds: z.object({ min: vector, max: vector }),
  regions: z.array(z.object({ name: z.string(), triangles: count, area: z.number() })),
  /** Names that stand for several regions, or for one of another name. A region may be in several. */
  groups: z.array(z.object({ name: z.string(), regions: names })).optional(),
  faces: z.array(cadFaceSchema).optional(),
  materials: z.array(statedMaterialSchema).optional(),
  /** Every closed surface, where any lies inside another. */
  nesting: z.array(nestedShellSchema).optional(),
  /** How many edges have more than two faces. */
  junctions: count.optional(),
  layers: z.array(layerSchema).optional(),
  /** Where the body has several: the regions of each, in the order of their files. */
  parts: z.array(z.object({ name: z.string(), regions: names })).optional(),
  /** Its open sheets are walls, which are solved with no thickness. */
  hasThinWalls: z.boolean().optional(),
  /** The body is its own image in these coordinate planes. */
  mirrors: axes.optional(),
  sheets: sheetsSchema.optional(),
  repairs: z.array(findingSchema),
  problems: z.array(findingSchema),
  /** The unit that the file states, whether or not another was asked for. */
  fileUnit: z.enum(UNITS).optional(),
});
export type BodyReport = z.infer<typeof reportSchema>;

/** A mesh after repair and before refinement. It can be solved when it has no problems. */
export interface Body {
  name: string;
  mesh: Mesh;
  report: BodyReport;
  /** The `shape:` text of an exact shape, which is meshed anew for each resolution. */
  shape?: string;
  /** The files that it was read from, with its options as further keys. */
  origin?: { source: string; others?: string[] };
}
