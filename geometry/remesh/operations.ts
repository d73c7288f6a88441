// Local changes to a mesh. Each is made only if the faces that it leaves are good enough.
import {
  add,
  angleBetween,
  between,
  cross,
  distance,
  dot,
  length,
  normalize,
  scale,
  subtract,
  type Vector,
} from '../vector.js';
import {
  alongArc,
  facesAlong,
  neighboursOf,
  normalOf,
  setArc,
  sidesOf,
  withCorner,
  type Edge,
  type Face,
  type Vertex,
  type WorkingMesh,
} from './working-mesh.js';

/** Between a face and the surface that it stands for: what a cubic patch follows well. */
const LARGEST_TILT = (25 * Math.PI) / 180;
/** How far an arc may stray from its edge, over the edge's length. */
const LARGEST_SAG = 0.1;
/** Arcs may narrow or straighten a corner until its area element is this share of the flat one. */
const LEAST_CORNER_AREA = 0.5;
/** A collapse may lower the quality of faces down to this. */
const GOOD_QUALITY = 0.4;

/** 1 for an equilateral face and 0 for a sliver. */
function quality(face: Face): number {
  const { corners } = face;
  let squares = 0;
  for (let at = 0; at < 3; at++)
    squares += distance(corners[at].point, corners[(at + 1) % 3].point) ** 2;
  return (2 * Math.sqrt(3) * length(normalOf(face))) / squares;
}

/** Whether a curved patch with these corners can follow the surface and its curves. */
function isSound(face: Face): boolean {
  const { corners, zone } = face;
  const normal = normalOf(face);
  const centroid = scale(corners.map(({ point }) => point).reduce(add), 1 / 3);
  const followsArc = ([from, to]: Edge): boolean => {
    const arc = from.arcs.get(to);
    if (!arc) return true;
    const sagAt = (at: number): number =>
      distance(alongArc(arc, at), between(from.point, to.point, at));
    return [0.25, 0.5, 0.75].every((at) => sagAt(at) <= LARGEST_SAG * edgeLength([from, to]));
  };
  const isOpen = (corner: Vertex, index: number): boolean => {
    const [next, previous] = [1, 2].map((step) => tangent(corner, corners[(index + step) % 3]));
    return dot(cross(next, previous), normal) >= LEAST_CORNER_AREA * dot(normal, normal);
  };
  const isUpright = ({ point }: Vertex): boolean =>
    angleBetween(normal, zone.project(between(point, centroid, 0.1)).normal) < LARGEST_TILT;
  return (
    quality(face) > 1e-8 &&
    sidesOf(face).every(followsArc) &&
    corners.every(isOpen) &&
    corners.every(isUpright)
  );
}

/** The tangent of the cubic through an edge's points at 0, ¼, ¾ and 1. */
function tangent(from: Vertex, to: Vertex): Vector {
  const arc = from.arcs.get(to);
  const chord = subtract(to.point, from.point);
  if (!arc) return chord;
  const [near, far] = [0.25, 0.75].map((at) => subtract(alongArc(arc, at), from.point));
  return add(chord, subtract(scale(near, 8), scale(far, 8 / 3)));
}

function worstQuality(faces: Face[]): number {
  return faces.reduce((worst, face) => Math.min(worst, quality(face)), Infinity);
}

function isAcceptable(faces: Face[], bar: number): boolean {
  return worstQuality(faces) > bar && faces.every(isSound);
}

function longestSide(faces: Face[]): number {
  let longest = 0;
  for (const face of faces)
    for (const side of sidesOf(face)) longest = Math.max(longest, edgeLength(side));
  return longest;
}

export function edgeLength([a, b]: Edge): number {
  return distance(a.point, b.point);
}

/** Three round a vertex, or one on a rim. */
function hasFewestFaces(vertex: Vertex): boolean {
  const { size } = vertex.faces;
  return size === 1 || (size <= 3 && neighboursOf(vertex).size === size);
}

/** Merges `gone` into `kept`, making no edge longer than `longest` or than those that were there. */
export function collapse(mesh: WorkingMesh, [gone, kept]: Edge, longest: number): boolean {
  const arc = kept.arcs.get(gone);
  const sides = facesAlong([gone, kept]).length;
  if (gone.isCorner || (gone.arcs.size > 0 && !arc) || sides === 0) return false;
  const around = neighboursOf(kept);
  // A third common neighbour would pinch the surface, and a tetrahedron would go flat.
  const common = [...neighboursOf(gone)].filter((other) => around.has(other));
  if (common.length !== sides || common.some(hasFewestFaces)) return false;
  const old = [...gone.faces];
  const moved = old
    .filter((face) => !kept.faces.has(face))
    .map((face) => withCorner(face, gone, kept));
  if (longestSide(moved) > Math.max(longest, longestSide(old))) return false;

  const onward = [...gone.arcs].find(([other]) => other !== kept);
  if (onward && kept.arcs.has(onward[0])) return false;
  const required = Math.min(0.999 * worstQuality(old), GOOD_QUALITY);
  if (arc && onward) setArc(kept, onward[0], { ...arc, to: onward[1].to });
  const touched = onward
    ? facesAlong([kept, onward[0]]).filter((face) => !gone.faces.has(face))
    : [];
  if (!isAcceptable([...moved, ...touched], required)) {
    if (onward) setArc(kept, onward[0], undefined);
    return false;
  }
  for (const other of [...gone.arcs.keys()]) setArc(gone, other, undefined);
  mesh.replace(old, moved);
  return true;
}

export function flip(mesh: WorkingMesh, [a, b]: Edge): boolean {
  const old = a.arcs.has(b) ? [] : facesAlong([a, b]);
  if (old.length !== 2) return false;
  const [left, right] = old.map(
    (face) => face.corners.filter((corner) => corner !== a && corner !== b)[0],
  );
  if (facesAlong([left, right]).length > 0) return false;
  const flipped = [withCorner(old[0], a, right), withCorner(old[1], b, left)];
  if (!isAcceptable(flipped, 1.001 * worstQuality(old))) return false;
  mesh.replace(old, flipped);
  return true;
}

export function split(mesh: WorkingMesh, [a, b]: Edge): boolean {
  const old = facesAlong([a, b]);
  if (old.length === 0) return false;
  const arc = a.arcs.get(b);
  const middle = mesh.addVertex(
    arc ? alongArc(arc, 0.5) : old[0].zone.project(between(a.point, b.point, 0.5)).point,
  );
  if (arc) {
    const halfway = (arc.from + arc.to) / 2;
    setArc(a, middle, { ...arc, to: halfway });
    setArc(middle, b, { ...arc, from: halfway });
  }
  const halves = old.flatMap((face) => [withCorner(face, a, middle), withCorner(face, b, middle)]);
  if (!isAcceptable(halves, 0)) {
    for (const end of [a, b]) setArc(end, middle, undefined);
    return false;
  }
  setArc(a, b, undefined);
  mesh.replace(old, halves);
  return true;
}

/** Moves a vertex toward the middle of its neighbours, along its curve if it has one. */
export function relax(vertex: Vertex): void {
  const faces = [...vertex.faces];
  if (vertex.isCorner || faces.length === 0) return;
  const before = { point: vertex.point, arcs: [...vertex.arcs], quality: worstQuality(faces) };
  if (before.arcs.length > 0) {
    const [[, first], [, second]] = before.arcs;
    const from = first.from / 2 + (first.to + second.to) / 4;
    vertex.point = first.curve.pointAt(from);
    for (const [other, arc] of before.arcs) setArc(vertex, other, { ...arc, from });
  } else {
    const others = [...neighboursOf(vertex)].map(({ point }): Vector => point);
    vertex.point = faces[0].zone.project(scale(others.reduce(add), 1 / others.length)).point;
  }
  if (isAcceptable(faces, 1.001 * before.quality)) return;
  vertex.point = before.point;
  for (const [other, arc] of before.arcs) setArc(vertex, other, arc);
}

/** Makes a face a plane with straight sides, which stay from then on. */
export function flatten(face: Face): void {
  const normal = normalize(normalOf(face));
  face.zone = { region: face.zone.region, isFlat: true, project: (point) => ({ point, normal }) };
  for (const [a, b] of sidesOf(face)) {
    const [from, to] = [a.point, b.point];
    a.isCorner = true;
    setArc(a, b, { curve: { pointAt: (share) => between(from, to, share) }, from: 0, to: 1 });
  }
}
