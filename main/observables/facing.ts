// The way that the driven part of a body faces.
import { edgeNeighbours } from '../../geometry/adjacency.js';
import type { Body, Mesh } from '../../geometry/mesh.js';
import { facetsOf } from '../../geometry/facets.js';
import { RayCaster } from '../../geometry/ray-caster.js';
import {
  add,
  angleBetween,
  distance,
  length,
  normalize,
  pointAt,
  scale,
  triangleNormal,
  type Vector,
} from '../../geometry/vector.js';
import { letsSoundPass, regionBoundaries } from '../../solver/equation/conditions.js';
import { regionMotions } from '../../solver/field/vibration.js';
import { wallBefore } from '../../solver/layout/arrangement.js';
import { layoutOf, type LayoutSettings } from '../../solver/layout/layout.js';
import type { Question } from '../contract/question.js';
import { loadsOf } from './loads.js';

const DEGREE = Math.PI / 180;
/** The length of the mean normal: 1 for a flat piston, ½ for a hemisphere and 0 for a closed body. */
const LEAST_ALIGNMENT = 0.25;
/** A driver that turns further than this from the others faces another way. */
const WIDEST_SPREAD = 15 * DEGREE;
/** A piece with less than this share of the squared motion has no say. */
const LEAST_SHARE = 0.005;
/** So near to a coordinate axis, the rest is the mesh's doing, or that of a structure's modes. */
const [MESH_TILT, FIELD_TILT] = [0.5 * DEGREE, 5 * DEGREE];
/** Of a file of velocities. */
const MOST_FREQUENCIES_READ = 5;

interface Face {
  centre: Vector;
  normal: Vector;
  area: number;
}

function facesOf({ vertices, triangles, regions }: Mesh): Face[] {
  return Array.from(regions, (_, face) => {
    const [a, b, c] = [0, 1, 2].map((corner) => pointAt(vertices, triangles[3 * face + corner]));
    const twice = triangleNormal(a, b, c);
    const centre = scale(add(add(a, b), c), 1 / 3);
    return { centre, normal: normalize(twice), area: length(twice) / 2 };
  });
}

/** The mean normal, by area and squared velocity. There is none where the pieces disagree. */
export function facingOf(
  body: Body,
  settings: LayoutSettings,
  question: Pick<Question, 'excitation' | 'convention'>,
): Vector | undefined {
  const { excitation } = question;
  if (excitation.kind !== 'vibration') return undefined;
  const { zones, walls, isOpen, body: wet } = layoutOf(body, settings);
  const { mesh } = wet;
  const names = body.mesh.regionNames;
  const hindrances = regionBoundaries(settings, names).map((boundary) =>
    boundary === 'soft' ? boundary : letsSoundPass(boundary) ? 'fluid' : undefined,
  );
  const faces = facesOf(mesh);
  const weights = new Float64Array(faces.length);
  const listed = Array.from(excitation.field?.frequencies ?? []);
  const read = listed.filter(
    (_, at) => at % Math.ceil(listed.length / MOST_FREQUENCIES_READ) === 0,
  );
  for (const frequency of read.length > 0 ? read : [1]) {
    const [load] = loadsOf(question, { body, settings: { ...settings, frequency } });
    const motions = load.kind === 'vibration' ? regionMotions(load, names, hindrances) : [];
    const own = faces.map(({ centre, normal, area }, face) => {
      const zone = mesh.regions[face];
      // A surface that ends on the baffle may be a recess behind it.
      if (area === 0 || zones[zone].isBack || (!isOpen[zone] && wallBefore(walls, centre)))
        return 0;
      const { re = 0, im = 0 } = motions[zones[zone].region]?.(centre, normal) ?? {};
      return area * (re * re + im * im);
    });
    const whole = own.reduce((a, b) => a + b) || 1;
    own.forEach((weight, face) => (weights[face] += weight / whole));
  }
  const facing =
    commonNormal(mesh, faces, weights) ?? commonNormal(mesh, faces, inTheOpen(wet, faces, weights));
  return facing && straightened(facing, excitation.field ? FIELD_TILT : MESH_TILT);
}

/** Leaves out what faces the body itself, as the back of a cone in its box does. */
function inTheOpen({ mesh, report }: Body, faces: Face[], weights: Float64Array): Float64Array {
  const caster = new RayCaster(facetsOf({ ...mesh, curved: undefined }, 1).corners);
  const gap = 1e-6 * distance(report.bounds.min, report.bounds.max);
  return weights.map((weight, face) => {
    const { centre, normal } = faces[face];
    const isOpen = weight > 0 && caster.hits(add(centre, scale(normal, gap)), normal).length === 0;
    return isOpen ? weight : 0;
  });
}

function commonNormal(mesh: Mesh, faces: Face[], weights: Float64Array): Vector | undefined {
  const neighbours = edgeNeighbours(mesh.triangles);
  const left = weights.slice();
  const pieces: { sum: Vector; weight: number }[] = [];
  for (const first of weights.keys()) {
    if (left[first] === 0) continue;
    const piece = { sum: [0, 0, 0] as Vector, weight: 0 };
    const waiting = [first];
    for (let face = waiting.pop(); face !== undefined; face = waiting.pop()) {
      if (!left[face]) continue;
      piece.sum = add(piece.sum, scale(faces[face].normal, left[face]));
      piece.weight += left[face];
      left[face] = 0;
      waiting.push(...neighbours.subarray(3 * face, 3 * face + 3));
    }
    pieces.push(piece);
  }
  const whole = pieces.reduce((total, { weight }) => total + weight, 0);
  const mean = pieces.reduce<Vector>((total, { sum }) => add(total, sum), [0, 0, 0]);
  const agrees = ({ sum, weight }: (typeof pieces)[number]): boolean =>
    weight < LEAST_SHARE * whole ||
    length(sum) < LEAST_ALIGNMENT * weight ||
    angleBetween(sum, mean) < WIDEST_SPREAD;
  return length(mean) > LEAST_ALIGNMENT * whole && pieces.every(agrees)
    ? normalize(mean)
    : undefined;
}

function straightened(facing: Vector, tilt: number): Vector {
  return normalize(facing.map((part) => (Math.abs(part) < Math.sin(tilt) ? 0 : part)) as Vector);
}
