import { formatLength } from '../../geometry/format-length.js';
import type { Body, Mesh } from '../../geometry/mesh.js';
import { EQUILATERAL_AREA } from '../../geometry/shapes/shape.js';
import { meshShape } from '../../geometry/shapes/mesh-shape.js';
import { coarsen, remesh, type Listener, type Remeshed } from '../../geometry/remesh/remesh.js';
import { keepRemeshing, type Model } from '../model.js';
import { DEFAULT_ACCURACY } from '../settings.js';
import { nodesAtOrder } from './patches.js';
import type { Resolution } from './resolution.js';
import { shapeSpacing } from './shape-demands.js';
import { isSliver, triangleCorners } from './subdivide.js';
import { estimateUnknowns } from './triangle-sizes.js';
import { typicalEcho } from '../accuracy/shape-error.js';
import { mergeMeshes } from '../../geometry/merge-meshes.js';
import { isPassed } from '../layout/arrangement.js';
import { skinsOf } from '../layout/cut.js';
import type { Layout } from '../layout/layout.js';

/** Remeshing takes about a millisecond a triangle. */
const MOST_TRIANGLES_REMESHED = 30_000;
/** Beyond this many, new triangles are left larger, to be cut up evenly. */
const MOST_TRIANGLES_MADE = 1500;
/** A smaller mesh is solved in seconds as it is. */
const FEWEST_TRIANGLES_COARSENED = 8000;
/** Coarsening must leave at most this share of the unknowns. */
const MOST_SHARE_LEFT = 0.7;
/** A mesh with a smaller share of slivers was made for computing, and is kept. */
const LEAST_SLIVER_SHARE = 0.15;
/** The share of the accuracy that the fit may take of a typical echo. A weak echo feels several times as much. */
const ROUGHNESS_SHARE = 0.2;
/** With more facets than this to an unknown, reading them outlasts the factoring. More points then cost little, and help a weak echo. */
const FACETS_PER_UNKNOWN = 40;
const MOST_DENSITY = 1.4;
/** The polynomials of an exact shape follow it to well within this share of a patch's width. */
const SHAPE_DEVIATION = 1e-4;
const ALLOWANCES_PER_WAVELENGTH = 150;

/** The triangles that patches are cut from. */
export interface BaseMesh {
  mesh: Mesh;
  /** Its triangles already have the size and the order that they need. */
  isFinal: boolean;
  notes: string[];
  /** How far it may lie from the given surface, in metres. */
  deviation?: number;
  /** For a fit to a dense mesh: what that does to the amplitude of an echo, in metres. */
  roughness?: number;
  /** For such a fit, or for merged panels: its points per wavelength, over the usual ones. */
  density?: number;
}

/** A box is flat, and is treated as any other mesh. */
export function isCurvedShape(body: Body): body is Body & { shape: string } {
  return body.shape !== undefined && body.mesh.curved !== undefined;
}

export function shapeEdgeLength(body: Body, resolution: Resolution): number {
  const { mesh, report } = body;
  // A shape is one region, and a mesh's regions are cut up one by one later.
  const local = mesh.regions.every((zone) => zone === mesh.regions[0])
    ? resolution.onRegion(mesh.regions[0])
    : resolution;
  return local.edgeLength(
    local.highestOrder,
    shapeSpacing(resolution.copies * report.area, report.bodies, isCurvedShape(body)),
  );
}

/** The fewest that resolve the wave and the shape. */
export function patchCount(body: Body, resolution: Resolution): number {
  return body.report.area / (EQUILATERAL_AREA * shapeEdgeLength(body, resolution) ** 2);
}

/** Whether its facets are so much finer than the wave needs that curved patches may replace them. */
export function isDense(body: Body, resolution: Resolution): boolean {
  const { mesh, report } = body;
  return (
    !resolution.isUsers &&
    !mesh.curved &&
    report.closed &&
    mesh.regions.length >= Math.max(FEWEST_TRIANGLES_COARSENED, 8 * patchCount(body, resolution))
  );
}

/** The model keeps each fit and remeshing for other frequencies. */
export function baseMesh(model: Model, resolution: Resolution): BaseMesh {
  const {
    layout: { body, isAssembly },
    restored,
  } = model;
  const { mesh, report } = body;
  if (isCurvedShape(body)) {
    const edge = shapeEdgeLength(body, resolution);
    const degree = Math.min(Math.max(resolution.highestOrder + 2, 6), 8);
    const made = meshShape(body.shape, edge, degree);
    return {
      mesh: { ...made, regionNames: mesh.regionNames },
      isFinal: true,
      notes: [],
      deviation: SHAPE_DEVIATION * Math.sqrt(report.area / made.regions.length),
    };
  }
  const given = { mesh, isFinal: false, notes: [] };
  if (restored) {
    const note = `The nodes lie on cylinders, cones or spheres. The patches follow those, within ${formatLength(restored.deviation)} of the triangles.`;
    return { ...given, mesh: restored.mesh, notes: [note] };
  }
  const merged = mergedMesh(model, resolution);
  const fitted = isDense({ ...body, mesh: merged?.mesh ?? mesh }, resolution)
    ? fittedMesh(model, resolution)
    : undefined;
  const fewer = fitted ?? merged;
  if (fewer) return fewer;
  if (mesh.curved || !report.closed || mesh.regions.length > MOST_TRIANGLES_REMESHED) return given;
  const slivers = mesh.regions.filter((_, triangle) =>
    isSliver(triangleCorners(mesh, triangle)),
  ).length;
  if (slivers < LEAST_SLIVER_SHARE * mesh.regions.length) return given;

  const stepped = resolution.isUsers ? resolution : resolution.stepped();
  const edge = shapeEdgeLength(body, stepped);
  const divisions = Math.ceil(
    Math.sqrt(report.area / EQUILATERAL_AREA / MOST_TRIANGLES_MADE) / edge,
  );
  const longest = 1.1 * divisions * edge;
  const deviation = report.nesting || isAssembly ? 0 : allowedDeviation(body, stepped);
  const remeshed = once(
    model,
    [longest, deviation],
    () => remesh(mesh, longest, deviation) ?? remesh(mesh, longest, 0),
  );
  if (
    !remeshed ||
    estimateUnknowns(remeshed.mesh, resolution).unknowns >
      0.9 * estimateUnknowns(mesh, resolution).unknowns
  ) {
    return given;
  }
  const change =
    remeshed.deviation > 0
      ? `Narrow facets became curved patches, within ${formatLength(remeshed.deviation)} of them.`
      : 'The shape is unchanged.';
  return { ...given, ...remeshed, notes: [`Remeshed to remove slivers. ${change}`] };
}

/** The model's merged panels, unless the wave needs patches as small as the facets. */
function mergedMesh({ layout, merged }: Model, resolution: Resolution): BaseMesh | undefined {
  if (!merged || resolution.isUsers) return undefined;
  const { mesh } = layout.body;
  const { unknowns } = estimateUnknowns(merged, resolution.onFit(1));
  // Each facet would have an unknown at least.
  if (unknowns > mesh.regions.length && unknowns > estimateUnknowns(mesh, resolution).unknowns)
    return undefined;
  const note = `Flat panels need fewer facets, so ${merged.regions.length} triangles took the place of ${mesh.regions.length}. The shape is unchanged.`;
  return { mesh: merged, density: 1, isFinal: false, notes: [note] };
}

/** Curved patches in place of a dense mesh, if they save enough. */
function fittedMesh(model: Model, usual: Resolution): BaseMesh | undefined {
  const { body } = model.layout;
  const facets = body.mesh.regions.length;
  const stepped = usual.stepped();
  const unknowns = patchCount(body, stepped) * nodesAtOrder(usual.highestOrder);
  const density = Math.min(
    Math.max(Math.sqrt(facets / (FACETS_PER_UNKNOWN * unknowns)), 1),
    MOST_DENSITY,
  );
  const longest = shapeEdgeLength(body, stepped.onFit(density));
  const allowance = allowedDeviation(body, stepped);
  // Where the shape sets the allowance, an octave shares one fit, and so do all waves longer than the body.
  const shortest = ALLOWANCES_PER_WAVELENGTH * allowance * Math.sqrt(Math.max(usual.strictness, 1));
  const octaves = Math.log2(Math.min(stepped.wavelength, Math.sqrt(body.report.area)) / shortest);
  const wavelength = shortest * 2 ** Math.max(Math.floor(octaves), 0);
  const mostRoughness = (ROUGHNESS_SHARE * DEFAULT_ACCURACY * typicalEcho(body)) / usual.strictness;
  const coarse = once(model, [longest, allowance, wavelength, mostRoughness], () =>
    fittedSkins(model.layout, longest, allowance, {
      wavenumber: (2 * Math.PI) / wavelength,
      mostRoughness,
    }),
  );
  if (!coarse) return undefined;
  const after = estimateUnknowns(coarse.mesh, usual.onFit(density)).unknowns / MOST_SHARE_LEFT;
  if (
    after >= facets &&
    (facets > MOST_TRIANGLES_REMESHED || after >= estimateUnknowns(body.mesh, usual).unknowns)
  )
    return undefined;
  // A longer wave feels the same gaps as the square of its wavenumber, or less.
  const ofEcho = (coarse.roughness ?? 0) * (wavelength / usual.wavelength) ** 2;
  // A cavity feels its size at any wavelength, and a length across it may be off at both ends.
  const ofSize =
    model.hasCavity && !model.isShallow ? (2 * coarse.deviation) / Math.sqrt(body.report.area) : 0;
  const roughness = Math.hypot(ofEcho, ofSize * typicalEcho(body));
  const note = `The facets are finer than this wavelength needs, so ${coarse.mesh.regions.length} patches were fitted to them, within ${formatLength(coarse.deviation)}.`;
  return { ...coarse, roughness, density, isFinal: false, notes: [note] };
}

/** Each skin of an assembly is fitted alone. They meet at the rims of the faces that sound passes, which stay exact. */
function fittedSkins(
  layout: Layout,
  longest: number,
  allowance: number,
  listener: Listener,
): Remeshed | undefined {
  const { body, zones, isAssembly, mirrors } = layout;
  if (zones.some(({ isFree }) => isFree)) return undefined;
  const seams = [...zones.keys()].filter(
    (zone) => isAssembly && (isPassed(zones[zone]) || zones[zone].isGhost),
  );
  const fits: Remeshed[] = [];
  for (const skin of skinsOf(body.mesh, layout)) {
    const fit = coarsen(skin, longest, allowance, listener, { seams, mirrors });
    if (!fit) return undefined;
    fits.push(fit);
  }
  if (fits.length === 1) return fits[0];
  return {
    mesh: mergeMeshes(fits.map(({ mesh }) => mesh)),
    deviation: Math.max(...fits.map(({ deviation }) => deviation)),
    roughness: Math.hypot(...fits.map(({ roughness = 0 }) => roughness)),
  };
}

function once(
  model: Model,
  sizes: number[],
  make: () => Remeshed | undefined,
): Remeshed | undefined {
  const key = sizes.join();
  if (!model.remeshing.has(key)) keepRemeshing(model, key, make());
  return model.remeshing.get(key);
}

/** Patches stray to both sides, so the far field feels far less than this share of a wavelength. */
function allowedDeviation(
  { report: { area, volume } }: Body,
  { wavelength, strictness }: Resolution,
): number {
  const thickness = (2 * Math.abs(volume ?? 0)) / area;
  return (
    Math.min(wavelength / ALLOWANCES_PER_WAVELENGTH, Math.sqrt(area) / 750, thickness / 40) /
    Math.sqrt(Math.max(strictness, 1))
  );
}
