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
  /** Groups of the file that its materials split into several regions. A group's name stands for them all. */
  groups?: { name: string; regions: string[] }[];
  /** Every closed surface, where any lies inside another. */
  nesting?: NestedShell[];
  /** The body is its own image in these coordinate planes. */
  mirrors?: ('x' | 'y' | 'z')[];
  /** Where sheets were given a thickness. `width` is four times their area over the length of their rims. */
  sheets?: { thickness: number; area: number; width: number };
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
}
