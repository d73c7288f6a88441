import type { Mesh } from '../mesh.js';
import { pointAt, triangleNormal, type Vector } from '../vector.js';
import { findCurves, type Curve } from './curves.js';
import { thinned } from './thinning.js';
import { CREASE_ANGLE, findZones, type Zone } from './zones.js';
import { regionAreas } from '../measure.js';
import { triangleOfEdge } from '../adjacency.js';

/** The facets of a scan turn by more than those of a CAD model where they follow a tight curve. */
const SCAN_CREASE_ANGLE = (40 * Math.PI) / 180;
/** Thinning knows only straight edges, so a sharper turn could fold the patches of a narrow ring. */
const SCAN_LIMITS = { largestTurn: (12 * Math.PI) / 180, leastQuality: 0.5 };
/** A border moves by at most this share of the size of the smallest region, so that a driver keeps its area. */
const BORDER_SHARE = 1e-3;

export interface Vertex {
  id: number;
  point: Vector;
  faces: Set<Face>;
  /** The feature edges that start here, by their other end. */
  arcs: Map<Vertex, Arc>;
  isCorner: boolean;
}

export interface Face {
  corners: [Vertex, Vertex, Vertex];
  zone: Zone;
}

/** The stretch of a curve that an edge stands for, by its stations. */
export interface Arc {
  curve: Pick<Curve, 'pointAt'>;
  from: number;
  to: number;
}

export type Edge = [Vertex, Vertex];

/** How a dense mesh loses most of its vertices at the start. */
export interface Thinning {
  longest: number;
  /** See `findZones`. */
  roughBend: number;
  /** The borders of these regions stay just where they are. */
  seams: number[];
  /** The mesh is one of this many mirrored parts. */
  copies: number;
}

/** A triangle mesh that can be edited, whose vertices stay on the given surface and on its rims. */
export class WorkingMesh {
  readonly faces = new Set<Face>();
  readonly vertices: Vertex[] = [];

  constructor(mesh: Mesh, deviation: number, thinning?: Thinning) {
    const creaseAngle = thinning ? SCAN_CREASE_ANGLE : CREASE_ANGLE;
    const { seams = [], copies = 1 } = thinning ?? {};
    const { zones, isFeature } = findZones(mesh, deviation, creaseAngle, thinning?.roughBend);
    const { curves, corners } = findCurves(
      mesh,
      isFeature,
      Math.min(deviation, BORDER_SHARE * Math.sqrt(copies * smallestRegionArea(mesh))),
      new Set(
        mesh.triangles.filter((_, corner) => seams.includes(mesh.regions[triangleOfEdge(corner)])),
      ),
    );
    const { triangles, origins } = !thinning
      ? { triangles: mesh.triangles, origins: [...zones.keys()] }
      : thinned(
          mesh,
          { curves, corners },
          { ...SCAN_LIMITS, longest: thinning.longest, roughness: deviation },
        );
    const made = new Map<number, Vertex>();
    for (const index of Uint32Array.from(new Set(triangles)).sort()) {
      const vertex = this.addVertex(pointAt(mesh.vertices, index));
      made.set(index, Object.assign(vertex, { isCorner: corners.has(index) }));
    }
    const cornersOf = (face: number): Face['corners'] =>
      [0, 1, 2].flatMap((at) => made.get(triangles[3 * face + at]) ?? []) as Face['corners'];
    this.replace(
      [],
      origins.map((origin, face) => ({ zone: zones[origin], corners: cornersOf(face) })),
    );
    for (const curve of curves) {
      const chain = curve.vertices.flatMap((index, at) => {
        const vertex = made.get(index);
        return vertex ? { vertex, station: curve.stations[at] } : [];
      });
      chain
        .slice(1)
        .forEach(({ vertex, station }, at) =>
          setArc(chain[at].vertex, vertex, { curve, from: chain[at].station, to: station }),
        );
    }
  }

  addVertex(point: Vector): Vertex {
    const vertex = {
      id: this.vertices.length,
      point,
      faces: new Set<Face>(),
      arcs: new Map(),
      isCorner: false,
    };
    this.vertices.push(vertex);
    return vertex;
  }

  replace(removed: Face[], added: Face[]): void {
    for (const face of removed) {
      this.faces.delete(face);
      for (const corner of face.corners) corner.faces.delete(face);
    }
    for (const face of added) {
      this.faces.add(face);
      for (const corner of face.corners) corner.faces.add(face);
    }
  }

  /** Each once. */
  edges(): Edge[] {
    const edges: Edge[] = [];
    for (const face of this.faces)
      for (const side of sidesOf(face))
        if (side[0].id < side[1].id || (side[0].arcs.has(side[1]) && facesAlong(side).length === 1))
          edges.push(side);
    return edges;
  }
}

function smallestRegionArea(mesh: Mesh): number {
  const areas = regionAreas(mesh);
  return areas.reduce((least, area) => (area > 0 ? Math.min(least, area) : least), Infinity);
}

export function sidesOf({ corners: [a, b, c] }: Face): Edge[] {
  return [
    [a, b],
    [b, c],
    [c, a],
  ];
}

export function normalOf({ corners: [a, b, c] }: Face): Vector {
  return triangleNormal(a.point, b.point, c.point);
}

/** Two, one on a rim, or none once the edge is gone. */
export function facesAlong([a, b]: Edge): Face[] {
  return [...a.faces].filter((face) => b.faces.has(face));
}

export function neighboursOf(vertex: Vertex): Set<Vertex> {
  const neighbours = new Set<Vertex>();
  for (const { corners } of vertex.faces)
    for (const corner of corners) if (corner !== vertex) neighbours.add(corner);
  return neighbours;
}

export function withCorner({ corners, zone }: Face, old: Vertex, replacement: Vertex): Face {
  return {
    zone,
    corners: corners.map((corner) => (corner === old ? replacement : corner)) as Face['corners'],
  };
}

export function setArc(a: Vertex, b: Vertex, arc: Arc | undefined): void {
  if (arc) {
    a.arcs.set(b, arc);
    b.arcs.set(a, { curve: arc.curve, from: arc.to, to: arc.from });
  } else {
    a.arcs.delete(b);
    b.arcs.delete(a);
  }
}

export function alongArc({ curve, from, to }: Arc, fraction: number): Vector {
  return curve.pointAt(from + fraction * (to - from));
}
