// The mesh of a fish or of plankton, from the shapes of its parts.
import { InputError } from '../../common/input-error.js';
import { bodyFromMesh } from '../body.js';
import { mergeMeshes } from '../merge-meshes.js';
import type { Finding, Mesh, StatedMaterial } from '../mesh.js';
import { splitMesh } from '../planes/split-mesh.js';
import { outlineMesh, profileOf, type Profile, type Station } from '../shapes/outline.js';
import { furthestReach, trimmed, volumeOf } from '../shapes/trim-outline.js';
import { tubeMesh, type Disc } from '../shapes/tube.js';
import type { FileMesh } from './format.js';

/** In EchoLU's axes, where the animal looks toward +x with its back toward +z. */
export interface Part {
  name: string;
  shape:
    { stations: Station[] } | { discs: Disc[] } | { surface: Pick<Mesh, 'vertices' | 'triangles'> };
  material?: StatedMaterial['material'];
  /** What the reader changed. */
  notes?: Finding[];
}

/** An outline that stays within this share of the skin's sections is clear of it. */
const CLEAR = 0.85;
/** Each share of the skin's sections is tried in turn, until the surfaces are apart. */
const TRIM_SHARES = [0.93, 0.88, 0.8];
/** Of a part's volume. More is no slip of the pen. */
const MOST_TRIMMED = 0.5;

export function animalMesh(file: string, parts: Part[]): FileMesh {
  const regionNames = parts.map(({ name }) => name);
  const repairs = parts.flatMap(({ notes = [] }) => notes);
  for (const { name, material } of parts)
    if (typeof material === 'object' && 'lacks' in material)
      repairs.push({
        kind: 'no-material',
        count: 1,
        message: `Took no material for ${JSON.stringify(name)}, since ${material.lacks}`,
      });
  const profiles = parts.map(({ shape }) =>
    'stations' in shape ? profileOf(shape.stations) : undefined,
  );
  const volumes = profiles.map((profile) => (profile ? volumeOf(profile) : 0));
  const outermost = volumes.indexOf(Math.max(...volumes));
  const meshes = parts.map(({ name, shape }, region): Mesh => {
    const [profile, skin] = [profiles[region], profiles[outermost]];
    if (profile && skin && region !== outermost) {
      const inner = insideSkin(file, [name, regionNames[outermost]], profile, skin);
      repairs.push(...inner.notes);
      return outlineMesh(inner.profile, region, regionNames);
    }
    if ('stations' in shape) return outlineMesh(profileOf(shape.stations), region, regionNames);
    if ('discs' in shape) return tubeMesh(shape.discs, region, regionNames);
    const regions = new Uint32Array(shape.surface.triangles.length / 3).fill(region);
    return { ...shape.surface, regions, regionNames };
  });
  const whole = mergeMeshes(meshes);
  if (parts.length > 2) requireEveryPart(file, whole);
  const materials = parts.flatMap(({ name, material }) =>
    material ? { region: name, material } : [],
  );
  // An animal that is the same on both sides is factored as a half.
  const isSymmetric = parts.every(({ shape }) =>
    'stations' in shape
      ? shape.stations.every(({ side }) => !side)
      : 'discs' in shape && shape.discs.every(({ centre }) => centre[1] === 0),
  );
  return {
    ...(isSymmetric
      ? { ...splitMesh(whole, { axis: 1, offset: 0, sign: 1 }).front, mirrors: ['y'] }
      : whole),
    repairs,
    ...(materials.length > 0 && { materials }),
  };
}

/** A part that lies wholly outside the skin is left as it is. */
function insideSkin(
  file: string,
  names: string[],
  profile: Profile,
  skin: Profile,
): { profile: Profile; notes: Finding[] } {
  const { x, reach } = furthestReach(profile, skin);
  const isApart = (inner: Profile): boolean => {
    const both = [inner, skin].map((each, region) => outlineMesh(each, region, names));
    const { regions, problems } = bodyFromMesh(file, mergeMeshes(both)).report;
    return regions.length === 2 && problems.length === 0;
  };
  const hasPartInside = (): boolean => trimmed(profile, skin, 1) !== undefined;
  if (reach < CLEAR || ((reach < 1 || !hasPartInside()) && isApart(profile)))
    return { profile, notes: [] };
  const [part, outer] = names.map((name) => JSON.stringify(name));
  const fromSnout = Math.round((100 * (skin.end - x)) / (skin.end - skin.start));
  const place = `${Math.min(Math.max(fromSnout, 0), 100)} % of its length from the snout`;
  for (const share of TRIM_SHARES) {
    const cut = trimmed(profile, skin, share);
    const lost = cut ? 1 - volumeOf(cut) / volumeOf(profile) : 1;
    if (!cut || lost > MOST_TRIMMED) break;
    if (furthestReach(cut, skin).reach >= 1 || !isApart(cut)) continue;
    const percent = Number((100 * Math.max(lost, 0)).toPrecision(2));
    const message = `Trimmed ${percent} % of the volume of ${part}, which reached ${reach < 1 ? 'to' : 'through'} the skin of ${outer}, most at ${place}`;
    return { profile: cut, notes: [{ kind: 'trimmed-outline', count: 1, message }] };
  }
  throw new InputError(
    `${file}: the outline of ${part} reaches through that of ${outer}, most at ${place}, and too far to be trimmed. Check that both have one origin and one unit.`,
  );
}

/** A repair would drop inner surfaces that cross, and a bladder gives most of the echo. */
function requireEveryPart(file: string, whole: Mesh): void {
  const { regionNames } = bodyFromMesh(file, whole).mesh;
  const lost = whole.regionNames.filter((name) => !regionNames.includes(name));
  if (lost.length > 1)
    throw new InputError(
      `${file}: the inner parts ${lost.map((name) => JSON.stringify(name)).join(' and ')} cross. Keep them apart, or leave one out of the file.`,
    );
}
