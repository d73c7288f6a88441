import earcut from 'earcut';
import { add, cross, distance, dot, pointAt, scale, subtract, type Vector } from '../vector.js';
import { DEFAULT_REGION, unusedName } from '../edit-mesh.js';
import type { FileMesh } from './format.js';
import { groupsIn } from './overlapping-groups.js';
import { requireFewTriangles } from './limits.js';

/** Collects the faces of a file and cuts them into triangles. */
export class MeshBuilder {
  private readonly vertices: number[] = [];
  private readonly triangles: number[] = [];
  private readonly regions: number[] = [];
  private readonly regionIndices = new Map<string, number>();
  /** For second-order triangles, the vertices halfway along their three edges. */
  private readonly middles = new Map<number, number[]>();

  private readonly open = new Set<number>();
  private readonly interfaces = new Map<string, number>();

  get vertexCount(): number {
    return this.vertices.length / 3;
  }

  addVertex(x: number, y: number, z: number): number {
    return this.vertices.push(x, y, z) / 3 - 1;
  }

  /** The index of the region with this name. No name is the default region. */
  region(name = ''): number {
    const key = name || DEFAULT_REGION;
    const index = this.regionIndices.get(key) ?? this.regionIndices.size;
    this.regionIndices.set(key, index);
    return index;
  }

  /** Sound passes the faces of this region, unless the user says otherwise. */
  markOpen(region: number): void {
    this.open.add(region);
  }

  /** For the faces between the cells of two regions. It is open. */
  regionBetween(regions: number[]): number {
    const known = this.interfaces.get(regions.join());
    if (known !== undefined) return known;
    const names = [...this.regionIndices.keys()];
    const stem = regions.map((region) => groupsIn(names[region]).at(-1)).join('-');
    const made = this.region(unusedName(stem, names));
    this.interfaces.set(regions.join(), made);
    this.markOpen(made);
    return made;
  }

  addPolygon(corners: number[], region: number): void {
    if (corners.length === 3) {
      this.triangles.push(corners[0], corners[1], corners[2]);
      requireFewTriangles(this.regions.push(region));
      return;
    }
    requireFewTriangles(corners.length - 2);
    const points = corners.map((corner) => pointAt(this.vertices, corner));
    const pieces = corners.length === 4 ? splitQuadrangle(points) : splitPolygon(points);
    for (const piece of pieces)
      this.addPolygon(
        piece.map((index) => corners[index]),
        region,
      );
  }

  /** A triangle or quadrangle. `middles[i]` lies between corners i and i + 1. */
  addSecondOrder(corners: number[], middles: number[], region: number, centre?: number): void {
    if (corners.length === 3) {
      this.middles.set(this.regions.length, middles);
      this.addPolygon(corners, region);
      return;
    }
    const total = (indices: number[]): Vector =>
      indices.map((index) => pointAt(this.vertices, index)).reduce(add);
    // The centre of the eight-node element.
    centre ??= this.addVertex(...subtract(scale(total(middles), 0.5), scale(total(corners), 0.25)));
    this.addSecondOrder(
      [corners[0], corners[1], corners[2]],
      [middles[0], middles[1], centre],
      region,
    );
    this.addSecondOrder(
      [corners[2], corners[3], corners[0]],
      [middles[2], middles[3], centre],
      region,
    );
  }

  build(): FileMesh {
    const mesh: FileMesh = {
      vertices: new Float64Array(this.vertices),
      triangles: new Uint32Array(this.triangles),
      regions: new Uint32Array(this.regions),
      regionNames: [...this.regionIndices.keys()],
    };
    if (this.middles.size > 0) mesh.curved = { degree: 2, points: this.secondOrderPoints() };
    if (this.open.size > 0)
      mesh.materials = [...this.open].map((region) => ({
        region: mesh.regionNames[region],
        material: 'open',
      }));
    return mesh;
  }

  private secondOrderPoints(): Float64Array {
    const points = new Float64Array(18 * this.regions.length);
    for (let triangle = 0; triangle < this.regions.length; triangle++) {
      const corners = [0, 1, 2].map((corner) =>
        pointAt(this.vertices, this.triangles[3 * triangle + corner]),
      );
      const middles =
        this.middles.get(triangle)?.map((vertex) => pointAt(this.vertices, vertex)) ??
        corners.map((corner, index) => scale(add(corner, corners[(index + 1) % 3]), 0.5));
      const nodes = [corners[0], middles[0], corners[1], middles[2], middles[1], corners[2]];
      nodes.forEach((node, index) => points.set(node, 18 * triangle + 3 * index));
    }
    return points;
  }
}

/** Along the shorter diagonal, unless that one lies outside a concave quadrangle. */
function splitQuadrangle([a, b, c, d]: Vector[]): number[][] {
  const separates = (from: Vector, to: Vector, left: Vector, right: Vector): boolean => {
    const diagonal = subtract(to, from);
    return dot(cross(diagonal, subtract(left, from)), cross(diagonal, subtract(right, from))) < 0;
  };
  const useFirst =
    !separates(b, d, a, c) || (separates(a, c, b, d) && distance(a, c) <= distance(b, d));
  return (useFirst ? [0, 2] : [1, 3]).map((start) => [start, (start + 1) % 4, (start + 2) % 4]);
}

/** Ear clipping in the coordinate plane that the polygon faces most. */
function splitPolygon(points: Vector[]): number[][] {
  const normalOf = ([a, b, c]: number[]): Vector =>
    cross(subtract(points[b], points[a]), subtract(points[c], points[a]));
  const fan = points.slice(2).map((_, index) => [0, index + 1, index + 2]);
  const normal = fan.map(normalOf).reduce(add);
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const indices = earcut(points.flatMap((point) => [point[(axis + 1) % 3], point[(axis + 2) % 3]]));
  if (indices.length === 0) return fan;
  const pieces = Array.from({ length: indices.length / 3 }, (_, piece) =>
    indices.slice(3 * piece, 3 * piece + 3),
  );
  const reversed = dot(pieces.map(normalOf).reduce(add), normal) < 0;
  return reversed ? pieces.map((piece) => piece.reverse()) : pieces;
}
