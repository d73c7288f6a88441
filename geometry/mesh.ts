import type { Bounds, Vector } from './vector.js';
import type { Unit } from './units.js';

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

/** Something that was mended on import, or that stops the body from being solved. */
export interface Finding {
  kind: string;
  message: string;
  count: number;
  /** Where to look, in metres. */
  location?: Vector;
  /** For a change of shape: the named regions of which it left nothing. */
  regions?: string[];
  /** For a hole: the coordinate planes that its rim lies in. */
  mirrors?: ('x' | 'y' | 'z')[];
}

export interface NestedShell {
  regions: string[];
  /** m³. */
  volume: number;
  /** The place in the list of the closed surface around it. */
  inside?: number;
}

/** The region that one side of a sheet's region became. `both` is a fin in a mirror plane, whose faces are each other's image. */
export interface SheetFace {
  name: string;
  side: 'front' | 'back' | 'edge' | 'both';
  /** Its area over that of the region as drawn. */
  stretch: number;
  /** Such as "+z" or "outward". */
  facing: string;
}

/** Where sheets were given a thickness. `width` is four times their area over the length of their rims. */
export interface Sheets {
  thickness: number;
  area: number;
  width: number;
  /** The user gave the thickness, so it is no error. */
  isGiven?: boolean;
  faces?: SheetFace[];
  /** The width of the narrowest opening that is small beside its sheet, as the neck of a resonator is. */
  neck?: number;
}

export interface CadFace {
  /** From 1, in the order of the file. */
  number: number;
  region: string;
  /** m². */
  area: number;
  /** Its centroid, in metres. */
  centre: Vector;
  /** The direction of its mean outward normal. Absent where that all but cancels, as round a pipe. */
  normal?: Vector;
}

/** What a file says that a region is made of. */
export interface StatedMaterial {
  region: string;
  material:
    | 'soft'
    | 'rigid'
    /** A fluid, in kg/m³ and m/s, or as multiples of those around it. */
    | { density: number; soundSpeed: number; isContrast?: boolean }
    /** Why it cannot be used. */
    | { lacks: string };
}

/** The triangles, bodies, area and volume are those of the surfaces that lie inside no other. */
export interface BodyReport {
  triangles: number;
  bodies: number;
  closed: boolean;
  /** m². */
  area: number;
  /** m³; null for an open surface. */
  volume: number | null;
  bounds: Bounds;
  regions: { name: string; triangles: number; area: number }[];
  /** Names that stand for several regions, or for one of another name. A region may be in several. */
  groups?: { name: string; regions: string[] }[];
  faces?: CadFace[];
  materials?: StatedMaterial[];
  /** Every closed surface, where any lies inside another. */
  nesting?: NestedShell[];
  /** The body is its own image in these coordinate planes. */
  mirrors?: ('x' | 'y' | 'z')[];
  sheets?: Sheets;
  repairs: Finding[];
  problems: Finding[];
  /** The unit that the file states, whether or not another was asked for. */
  fileUnit?: Unit;
}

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
