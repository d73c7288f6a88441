// Regions that the user names on import: a CAD face by its number, or the face nearest a point.
import { InputError } from '../common/input-error.js';
import { movedToRegion, NAMED_REGION, selectFaces } from './assign-region.js';
import { formatLength } from './format-length.js';
import { faceLabel, joinCadFaces } from './formats/cad-faces.js';
import { measureTriangles, sum } from './measure.js';
import type { Body, Finding, Layer } from './mesh.js';
import { faceNear } from './nearest-face.js';
import { placeText } from './planes/half-space.js';
import { withRepairs } from './reshaped-body.js';
import { METRES_PER_UNIT, type Unit } from './units.js';
import { distance, type Vector } from './vector.js';
import { groupBy } from '../common/group-by.js';
import { quotedList } from './edit-mesh.js';

/** `at` is in metres. */
export type NamedRegion = { name: string } & ({ face: number } | { at: Vector });

/** Degrees. A smooth face ends at a sharper edge. */
const USUAL_CREASE = 30;
/** A point this many times the body's size from it was given in the unit of the file. */
const FAR = 10;

function namedFinding(message: string): Finding {
  return { kind: NAMED_REGION, count: 1, message };
}

/** The triangles of the face nearest a point, and a phrase that describes it. */
function faceAt(
  { mesh, report: { bounds } }: Body,
  { name, at }: { name: string; at: Vector },
  unit: Unit,
  faceOf: (triangle: number) => Uint8Array,
): { chosen: Uint8Array; place: string } {
  const { chosen, gap } = faceNear(mesh, at, faceOf);
  if (METRES_PER_UNIT[unit] < 1 && gap > FAR * distance(bounds.min, bounds.max))
    throw new InputError(
      `The point of region ${JSON.stringify(name)} is ${formatLength(gap)} from the body. It is in metres, unless it has a unit, as in ${at.map((value) => `${value}${unit}`).join()}.`,
    );
  return { chosen, place: `${formatLength(Number(gap.toFixed(9)))} from ${placeText(at)}` };
}

/** A smooth face also ends at the border of its region. */
export function withSmoothFacesNamed(
  given: Body,
  requests: NamedRegion[],
  unit: Unit,
  crease = USUAL_CREASE,
): Body {
  return requests.reduce((body, request) => {
    if (!('at' in request)) return body;
    const { chosen, place } = faceAt(body, request, unit, (triangle) =>
      selectFaces(body.mesh, [{ triangle, crease, staysInRegion: true }]),
    );
    const named = movedToRegion(body, chosen, request.name);
    const area = sum(measureTriangles(body.mesh).areas.filter((_, face) => chosen[face]));
    const images = named.report.mirrors?.length ? ', with its images,' : '';
    return withRepairs(
      named,
      namedFinding(
        `Gave the smooth face of ${Number(area.toPrecision(4))} m² that is ${place}${images} to the region ${JSON.stringify(request.name)}${lostRegions(body.mesh.regionNames, named.mesh.regionNames)}`,
      ),
    );
  }, given);
}

function lostRegions(before: string[], after: string[]): string {
  const left = new Set(after);
  const lost = [...new Set(before)].filter((name) => !left.has(name));
  return lost.length > 0 ? `, which replaces ${quotedList(lost)}` : '';
}

/** Joins the faces of a CAD body into its solids, apart from those that are named. */
export function withCadFacesNamed(
  body: Body,
  solidOfFace: Map<string, string>,
  requests: NamedRegion[],
  unit: Unit,
  layers: Layer[],
): { body: Body; layers: Layer[] } {
  const { regions, regionNames } = body.mesh;
  const regionOfFace = new Map(solidOfFace);
  const findings = requests.map((request) => {
    const { chosen, place } =
      'at' in request
        ? faceAt(body, request, unit, (triangle) =>
            Uint8Array.from(regions, (region) => Number(region === regions[triangle])),
          )
        : {};
    const found =
      'face' in request ? faceLabel(request.face) : regionNames[regions[chosen?.indexOf(1) ?? 0]];
    const label = layers.find(({ region }) => region === found)?.names[0] ?? found;
    if (!regionNames.includes(label) && !layers.some(({ names }) => names.includes(label)))
      throw new InputError(
        `${body.name} has no ${label}. ${solidOfFace.has(label) ? 'A mirror or a repair has removed it.' : `Its faces are 1 to ${solidOfFace.size}.`}`,
      );
    const before = [...regionOfFace.values()];
    regionOfFace.set(label, request.name);
    return namedFinding(
      `Gave ${label}${place ? `, which is ${place},` : ''} to the region ${JSON.stringify(request.name)}${lostRegions(before, [...regionOfFace.values()])}`,
    );
  });
  const joined = layers.map(({ names: faces }): Layer => {
    const names = faces.map((face) => regionOfFace.get(face) ?? face) as Layer['names'];
    return { region: [...new Set(names)].join('+'), names };
  });
  layers.forEach(({ region }, at) => regionOfFace.set(region, joined[at].region));
  return {
    body: withRepairs(joinCadFaces(body, regionOfFace), ...findings),
    layers: [...new Map(joined.map((layer) => [layer.region, layer])).values()].filter(
      ({ names }) => names[0] !== names[1],
    ),
  };
}

/** The names that stand for CAD faces before they are joined: of solids, of named faces, and numbers. */
export function cadGroups(
  solidOfFace = new Map<string, string>(),
  requests: NamedRegion[],
): { name: string; regions: string[] }[] {
  const regionOfFace = new Map(solidOfFace);
  for (const request of requests)
    if ('face' in request) regionOfFace.set(faceLabel(request.face), request.name);
  const members = groupBy(regionOfFace.keys(), (label) => regionOfFace.get(label) ?? label);
  return [
    ...[...members].map(([name, regions]) => ({ name, regions })),
    ...[...solidOfFace.keys()].map((label, at) => ({ name: String(at + 1), regions: [label] })),
  ];
}
