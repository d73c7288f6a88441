import { twinEdges } from '../adjacency.js';
import type { Mesh } from '../mesh.js';
import { pointAt, type Vector } from '../vector.js';
import { findCurves, type Curve } from './curves.js';
import { findZones, type Zone } from './zones.js';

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
  curve: Curve;
  from: number;
  to: number;
}

export type Edge = [Vertex, Vertex];

/** A closed triangle mesh that can be edited, whose vertices stay on the given surface. */
export class WorkingMesh {
  readonly faces = new Set<Face>();
  readonly vertices: Vertex[] = [];

  constructor(mesh: Mesh, deviation: number) {
    const { zones, isFeature } = findZones(mesh, twinEdges(mesh.triangles), deviation);
    const { curves, corners } = findCurves(mesh, isFeature, deviation);
    for (let index = 0; index < mesh.vertices.length / 3; index++) {
      this.addVertex(pointAt(mesh.vertices, index)).isCorner = corners.has(index);
    }
    const corner = (at: number): Vertex => this.vertices[mesh.triangles[at]];
    this.replace(
      [],
      zones.map((zone, at) => ({
        zone,
        corners: [corner(3 * at), corner(3 * at + 1), corner(3 * at + 2)],
      })),
    );
    for (const curve of curves) {
      const chain = curve.vertices.map((index) => this.vertices[index]);
      chain
        .slice(1)
        .forEach((end, at) =>
          setArc(chain[at], end, { curve, from: curve.stations[at], to: curve.stations[at + 1] }),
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
    return [...this.faces].flatMap((face) => sidesOf(face).filter(([a, b]) => a.id < b.id));
  }
}

export function sidesOf({ corners: [a, b, c] }: Face): Edge[] {
  return [
    [a, b],
    [b, c],
    [c, a],
  ];
}

/** Two, or none once the edge is gone. */
export function facesAlong([a, b]: Edge): Face[] {
  return [...a.faces].filter((face) => b.faces.has(face));
}

export function neighboursOf(vertex: Vertex): Set<Vertex> {
  return new Set(
    [...vertex.faces].flatMap((face) => face.corners).filter((other) => other !== vertex),
  );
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
