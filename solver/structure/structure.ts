// The solids and shells of a body at one frequency, cut into elements. Their meshes are their own:
// a solid's waves are often far longer than the sound, and a shell's elements must share their sides.
import { groupBy } from '../../common/group-by.js';
import { InputError } from '../../common/input-error.js';
import { geometryOf } from '../../geometry/curved-triangle.js';
import { partOf } from '../../geometry/edit-mesh.js';
import { formatLength } from '../../geometry/format-length.js';
import type { Body, Mesh } from '../../geometry/mesh.js';
import { shellOf, solidOf } from '../boundaries/boundary.js';
import type { Shell, Solid } from '../boundaries/elastic.js';
import { regionBoundaries, soundOf } from '../equation/conditions.js';
import type { Skeleton } from '../layout/skeleton.js';
import { modelOf, type Model } from '../model.js';
import { equivalentRadius } from '../physics/formulation.js';
import type { Boundary, Settings } from '../settings.js';
import { baseMesh, isCurvedShape } from '../surface/base-mesh.js';
import { shapeSpacing } from '../surface/shape-demands.js';
import type { Draft } from '../surface/draft.js';
import type { Patches } from '../surface/patches.js';
import { patchesOf } from '../surface/pieces.js';
import { Resolution } from '../surface/resolution.js';
import { cornersOf, subdivide, triangleCorners, triangleSize } from '../surface/subdivide.js';
import { bisected, sideKey } from './bisection.js';
import { bendLength, dryBendingWavenumber, structuralSlowness } from './waves.js';
import type { VelocitySamples } from '../field/load.js';
import { inset } from '../../geometry/inset.js';

/** A solid's equation has a principal value, which a lower order hardly follows. */
const LOWEST_SOLID_ORDER = 2;
/** Of the sound's own wavenumber. The pressure of a shorter wave barely moves a stiff solid. */
const LEAST_SOLID_SLOWNESS = 0.35;
/** Elements of degree 2 lock, unless they are under this many thicknesses wide. */
const WIDEST_QUADRATIC = 5;
/** The shortest bending wave of a shell's theory, in thicknesses. */
const SHORTEST_BENDING_WAVE = 4;

/** The regions of a part's patches are the body's. */
export interface SolidPart {
  kind: 'solid';
  patches: Patches;
  material: Solid;
}

/** Its patches are its middle surface, and their order is the degree of its elements. */
export interface ShellPart {
  kind: 'shell';
  patches: Patches;
  /** Three for each element. */
  vertices: Uint32Array;
  /** The sides that meet a wall which is no shell, by `sideKey`. */
  clamped: Set<number>;
  /** By region. */
  materials: (Shell | undefined)[];
}

/** The dry modes of the user's own structure, each of unit mass. */
export interface ModalPart {
  kind: 'modes';
  /** In Hz. */
  frequencies: number[];
  loss: number;
  /** Real displacements, in 1/√kg. */
  shapes: VelocitySamples[];
}

export type Part = SolidPart | ShellPart | ModalPart;

/** Refuses a shell that is too thick for its frequency. */
export function structureOf(
  body: Body,
  settings: Settings,
  model = modelOf(body, settings),
): Part[] {
  const boundaries = regionBoundaries(settings, body.mesh.regionNames);
  const sound = soundOf(settings);
  requireLongBending(body, settings);
  const slownesses = boundaries.map((boundary) =>
    Math.max(structuralSlowness(boundary, sound, body.report), LEAST_SOLID_SLOWNESS),
  );
  const resolution = new Resolution(settings, slownesses);
  const skeleton = remeshed(model, settings, slownesses);
  if (!skeleton) return [];
  const { mesh } = skeleton;
  const spacing = shapeSpacing(body.report.area, body.report.bodies, true);
  const solids = groupBy(
    [...boundaries.keys()].filter(
      (region) => solidOf(boundaries[region]) && mesh.regions.includes(region),
    ),
    (region) => JSON.stringify(boundaries[region]),
  );
  const parts: Part[] = [...solids.values()].flatMap((regions) => {
    const material = solidOf(boundaries[regions[0]]);
    const own = partOf(mesh, (face) => regions.includes(mesh.regions[face]));
    const patches = solidPatches(own, resolution.onRegion(regions[0]), spacing, skeleton.isFinal);
    return material ? { kind: 'solid', patches, material } : [];
  });
  if (mesh.regions.some((region) => shellOf(boundaries[region])))
    parts.push(shellPart(skeleton, boundaries, resolution, model));
  return parts;
}

export function requireLongBending({ mesh }: Body, settings: Settings): void {
  const sound = soundOf(settings);
  regionBoundaries(settings, mesh.regionNames).forEach((boundary, region) => {
    const shell = shellOf(boundary);
    if (!shell) return;
    const wavelength = (2 * Math.PI) / dryBendingWavenumber(shell, sound);
    if (wavelength < SHORTEST_BENDING_WAVE * shell.thickness)
      throw new InputError(
        `Region ${JSON.stringify(mesh.regionNames[region])} is too thick for a shell at this frequency: its bending waves are ${formatLength(wavelength)} long, which is under ${SHORTEST_BENDING_WAVE} times its thickness. Draw both of its faces, and make it a solid.`,
      );
  });
}

/** A plain closed body is meshed anew, or fitted, as it is for the fluid. */
function remeshed(
  model: Model,
  settings: Settings,
  slownesses: number[],
): (Skeleton & { isFinal?: boolean }) | undefined {
  const { skeleton, zones, isAssembly, isInterior } = model.layout;
  const { report } = model.body;
  if (!skeleton || isAssembly || !report.closed || report.junctions || report.nesting)
    return skeleton;
  const resolution = new Resolution(
    settings,
    zones.map(({ region }) => slownesses[region]),
  );
  const { mesh, isFinal } = baseMesh(model, resolution);
  if (isInterior && isCurvedShape(model.layout.body)) return skeleton;
  return {
    mesh: { ...mesh, regions: mesh.regions.map((zone) => zones[zone].region) },
    isMiddle: new Uint8Array(mesh.regions.length),
    isFinal,
  };
}

function solidPatches(
  mesh: Mesh,
  resolution: Resolution,
  spacing: number,
  isFinal = false,
): Patches {
  const { highestOrder } = resolution;
  const largest = isFinal ? Infinity : resolution.edgeLength(highestOrder, spacing);
  const drafts = Array.from(mesh.regions, (_, triangle) =>
    subdivide(triangleCorners(mesh, triangle), largest).map((piece): Draft => ({
      triangle,
      piece,
      order: isFinal
        ? resolution.orderFor(triangleSize(cornersOf(piece)), highestOrder - 1, Infinity)
        : resolution.orderFor(
            triangleSize(cornersOf(piece)),
            LOWEST_SOLID_ORDER + Number(!!mesh.curved),
            spacing,
          ),
    })),
  ).flat();
  return patchesOf(drafts, geometryOf(mesh), mesh.regions);
}

function shellPart(
  { mesh, isMiddle, isFinal }: Skeleton & { isFinal?: boolean },
  boundaries: Boundary[],
  resolution: Resolution,
  { body: { report }, layout: { walls } }: Model,
): ShellPart {
  const materials = boundaries.map(shellOf);
  const spacing = shapeSpacing(report.area, report.bodies, true);
  const { highestOrder } = resolution;
  const largest = materials.map((shell, region) =>
    shell && !isFinal ? resolution.onRegion(region).edgeLength(highestOrder, spacing) : Infinity,
  );
  const all = bisected(mesh, (triangle) => largest[mesh.regions[triangle]]);
  const elements = all.filter(({ triangle }) => materials[mesh.regions[triangle]]);
  const sidesOf = ({ vertices }: (typeof all)[number]): number[] =>
    vertices.map((vertex, at) => sideKey(vertex, vertices[(at + 1) % 3]));
  const clamped = new Set(
    all.filter(({ triangle }) => !materials[mesh.regions[triangle]]).flatMap(sidesOf),
  );
  const uses = groupBy(elements.flatMap(sidesOf), (side) => side);
  // An open shell is held where it ends on a rigid plane.
  for (const element of report.closed ? [] : elements)
    sidesOf(element).forEach((side, at) => {
      const ends = [element.piece[at], element.piece[(at + 1) % 3]];
      const isOn = ({ axis, offset, isSoft }: (typeof walls)[number]): boolean =>
        !isSoft &&
        ends.every(
          ({ point }) => Math.abs(point[axis] - offset) < 1e-6 * equivalentRadius(report.area),
        );
      if (walls.some(isOn) && uses.get(side)?.length === 1) clamped.add(side);
    });
  const orders = elements.map(({ triangle, piece }) => {
    const [region, size] = [mesh.regions[triangle], triangleSize(cornersOf(piece))];
    const shell = materials[region];
    const isSmall = !shell || size < WIDEST_QUADRATIC * shell.thickness;
    const lowest = isSmall ? 2 : Math.ceil(2 + size / bendLength(shell, report));
    return resolution.onRegion(region).orderFor(size, lowest, spacing);
  });
  // The elements all have one degree, which suits nine in ten.
  const order = orders.toSorted((a, b) => a - b)[Math.floor(0.9 * orders.length)];
  const patches = patchesOf(
    elements.map((each) => ({ ...each, order })),
    geometryOf(mesh),
    mesh.regions,
  );
  const vertices = Uint32Array.from(elements.flatMap((each) => each.vertices));
  const count = vertices.reduce((most, vertex) => Math.max(most, vertex + 1), 0);
  // On the wet face, a plate between two creases would be a thickness too wide, and 2 % too low in pitch.
  const middle = inset(
    {
      ...mesh,
      vertices: new Float64Array(3 * count),
      triangles: vertices,
      regions: patches.regions,
      curved: patches.geometry,
    },
    (at) =>
      isMiddle[elements[at].triangle] ? 0 : -(materials[patches.regions[at]]?.thickness ?? 0) / 2,
  );
  return {
    kind: 'shell',
    patches: { ...patches, geometry: geometryOf(middle) },
    vertices,
    clamped,
    materials,
  };
}
