// Joins parts that touch. They come to share the edges along which they meet, and of two faces that
// lie on each other one is kept, however differently the two were meshed.
import { groupBy } from '../../common/group-by.js';
import { twinEdges } from '../adjacency.js';
import { gather, keepTriangles, unusedName } from '../edit-mesh.js';
import { polynomialCount } from '../geometry-nodes.js';
import { sum } from '../measure.js';
import type { Layer, Mesh } from '../mesh.js';
import { RayCaster } from '../ray-caster.js';
import { findContacts } from '../repair/contacts.js';
import { orientShells } from '../repair/orient.js';
import { roundingOf } from '../repair/weld.js';
import { add, dot, length, normalize, pointAt, scale } from '../vector.js';
import { Imprint } from './imprint.js';
import { Outline } from './outlines.js';
import { SeamedMesh, type Face } from './seams.js';
import { squaredDistanceToFacet } from '../nearest-point.js';

/** Faces within about 35° of parallel may lie on each other. */
const PARALLEL_COSINE = 0.8;
const SAMPLES_PER_PANEL = 40;
/** Of a panel's area. The rest may lie where the other mesh rounds a corner off. */
const LEAST_COVERED = 0.8;

export interface Joined {
  mesh: Mesh;
  layers: Layer[];
  /** Triangles were cut, which only flat ones can be. */
  isCut: boolean;
}

/** Undefined where nothing touches. Each shell of the mesh counts as a part. */
export function joinTouching(mesh: Mesh): Joined | undefined {
  const orientation = orientShells(mesh, twinEdges(mesh.triangles));
  const { shellOf, shells } = orientation;
  if (shells.length < 2) return undefined;
  const rounding = roundingOf(mesh.vertices);
  const pairs = new Map<string, number[]>();
  for (const pair of [
    ...findContacts(mesh, orientation).map((contact) => contact.shells),
    ...nearShells(mesh, shellOf, rounding),
  ]) {
    const ordered = pair.toSorted((a, b) => a - b);
    if (pair[0] !== pair[1]) pairs.set(ordered.join(), ordered);
  }
  if (pairs.size === 0) return undefined;

  const seamed = new SeamedMesh(mesh, shellOf);
  const outlinesOf = (parts: number[]): Outline[] =>
    parts.map((part) => new Outline(seamed, part, mesh.regions));
  for (const [first, second] of pairs.values())
    for (const order of [
      [first, second],
      [second, first],
    ]) {
      const [guest, host] = outlinesOf(order);
      new Imprint(seamed, guest, host, rounding).run();
    }
  const covering = new Map<Face, number>();
  for (const pair of pairs.values()) {
    const [first, second] = outlinesOf(pair);
    dropOneLayer(seamed, mesh.regions, [first, second], rounding, covering);
  }
  return { ...assembled(mesh, seamed, covering), isCut: seamed.isCut };
}

/** Pairs of which one has a vertex within `rounding` of a face of the other. */
function nearShells(
  { vertices, triangles }: Mesh,
  shellOf: Uint32Array,
  rounding: number,
): number[][] {
  const corners = gather(vertices, triangles, 3);
  const caster = new RayCaster(corners);
  const pairs = new Map<string, number[]>();
  const lastShell = new Int32Array(vertices.length / 3).fill(-1);
  triangles.forEach((vertex, corner) => {
    const own = shellOf[Math.floor(corner / 3)];
    if (lastShell[vertex] === own) return;
    lastShell[vertex] = own;
    const point = pointAt(vertices, vertex);
    for (const face of caster.around(point, rounding)) {
      const pair = [own, shellOf[face]];
      if (own === pair[1] || pairs.has(pair.join())) continue;
      if (squaredDistanceToFacet(corners, face, point) <= rounding ** 2)
        pairs.set(pair.join(), pair);
    }
  });
  return [...pairs.values()];
}

/** `covering` gets each face that is kept, with the region of the one that lay on it. */
function dropOneLayer(
  mesh: SeamedMesh,
  regions: Uint32Array,
  outlines: [Outline, Outline],
  rounding: number,
  covering: Map<Face, number>,
): void {
  const layers = outlines.map((own, at) =>
    panelsOf(mesh, regions, own, outlines[1 - at].part).flatMap((faces) => {
      const under = regionUnder(mesh, regions, faces, [own, outlines[1 - at]], rounding);
      return under === undefined ? [] : faces.map((face) => ({ face, under }));
    }),
  );
  if (layers.some((layer) => layer.length === 0)) return;
  // The finer mesh follows a curved face better, and the coarser one solves a flat face sooner.
  const isCurved = layers[0].some(({ face }) => outlines[0].sagOfFace(face) > rounding);
  const kept = Number(
    isCurved ? layers[1].length > layers[0].length : layers[1].length < layers[0].length,
  );
  for (const { face, under } of layers[kept]) covering.set(face, under);
  for (const { face } of layers[1 - kept]) mesh.remove(face);
}

/** The faces of a part in sets that end at its regions' borders, and at the edges that it shares with `other`. */
function panelsOf(
  mesh: SeamedMesh,
  regions: Uint32Array,
  { faces, part }: Outline,
  other: number,
): Face[][] {
  const left = new Set(faces);
  return faces.flatMap((seed) => {
    const panel = left.delete(seed) ? [seed] : [];
    for (const { corners } of panel)
      corners.forEach((from, at) => {
        const along = mesh.facesAlong(from, corners[(at + 1) % 3]);
        if (along.some((face) => face.part === other)) return;
        for (const face of along)
          if (
            face.part === part &&
            regions[face.origin] === regions[seed.origin] &&
            left.delete(face)
          )
            panel.push(face);
      });
    return panel.length > 0 ? [panel] : [];
  });
}

/** The region of the other part on which most of a panel lies, if all but a little of it lies on that part. */
function regionUnder(
  mesh: SeamedMesh,
  regions: Uint32Array,
  panel: Face[],
  [own, other]: [Outline, Outline],
  rounding: number,
): number | undefined {
  const step = Math.ceil(panel.length / SAMPLES_PER_PANEL);
  const samples = panel
    .filter((_, at) => at % step === 0)
    .map((face) => {
      const [normal, sag] = [mesh.normalOf(face), own.sagOfFace(face)];
      const centre = scale(mesh.pointsOf(face).reduce(add), 1 / 3);
      const under = other.faceUnder(centre, rounding + sag, sag > rounding);
      const isOn =
        under &&
        Math.abs(dot(normalize(normal), normalize(mesh.normalOf(under)))) > PARALLEL_COSINE;
      return { area: length(normal), region: isOn ? regions[under.origin] : undefined };
    });
  const areaOf = (list: typeof samples): number => sum(list.map(({ area }) => area));
  const [[region, most]] = [...groupBy(samples, (sample) => sample.region)].sort(
    ([, a], [, b]) => areaOf(b) - areaOf(a),
  );
  return areaOf(most) > LEAST_COVERED * areaOf(samples) ? region : undefined;
}

/** Kept faces get a region of their own, unless they are the whole of theirs. */
function assembled(
  given: Mesh,
  seamed: SeamedMesh,
  covering: Map<Face, number>,
): Omit<Joined, 'isCut'> {
  const faces = [...seamed.faces];
  const regionNames = [...given.regionNames];
  const pairOf = (face: Face): number[] => [given.regions[face.origin], covering.get(face) ?? -1];
  const sets = groupBy(faces, (face) => pairOf(face).join());
  const setsOfRegion = groupBy(sets.values(), ([face]) => given.regions[face.origin]);
  const [layers, regionOfSet] = [[] as Layer[], new Map<string, number>()];
  for (const [key, [face]] of sets) {
    const [own, under] = pairOf(face);
    const isWhole = setsOfRegion.get(own)?.length === 1;
    const names = [own, under].map((region) => given.regionNames[region]) as Layer['names'];
    const isPlain = under < 0 || under === own;
    const region =
      isPlain || isWhole ? own : regionNames.push(unusedName(names.join('+'), regionNames)) - 1;
    regionOfSet.set(key, region);
    if (!isPlain) layers.push({ region: regionNames[region], names });
  }
  const { curved } = given;
  const origins = faces.map(({ origin }) => origin);
  const mesh = keepTriangles({
    vertices: Float64Array.from(seamed.points.flat()),
    triangles: Uint32Array.from(faces.flatMap(({ corners }) => corners)),
    regions: Uint32Array.from(faces, (face) => regionOfSet.get(pairOf(face).join()) ?? 0),
    regionNames,
    ...(curved && {
      curved: {
        ...curved,
        points: gather(curved.points, origins, 3 * polynomialCount(curved.degree)),
      },
    }),
  });
  return { mesh, layers };
}
