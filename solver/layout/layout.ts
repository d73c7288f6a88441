// Finds the fluid on each side of every surface, from the spaces of the body and its surroundings.
import { InputError } from '../../common/input-error.js';
import { twinEdges } from '../../geometry/adjacency.js';
import { measureTriangles, sum } from '../../geometry/measure.js';
import type { Body } from '../../geometry/mesh.js';
import { REMOVED_REGIONS } from '../../geometry/reshaped-body.js';
import { hasStructure, isSheetBoundary } from '../equation/conditions.js';
import { plainArrangement, wallsOf, type Arrangement } from './arrangement.js';
import { filledSpaces, isEntered, mirrorAxes } from './filled-spaces.js';
import type { LayoutSettings } from './materials.js';
import { requireInFluid, sidesOnBaffle } from './placing.js';
import { remarksOn } from './remarks.js';
import { requireEnclosed } from './rims.js';
import { requireThinWalls } from './thin-walls.js';
import { zonesOf } from './zones.js';
import { behindShells, skeletonOf, type Skeleton } from './skeleton.js';

export type { LayoutSettings };

export interface Layout extends Arrangement {
  /** The surfaces that sound reaches, facing it, before any plane cuts them. Its regions are the zones. */
  body: Body;
  /** By zone: whether it belongs to a surface that ends on the baffle. */
  isOpen: boolean[];
  /** Each space then has a skin of its own, and no skin may be moved against another. */
  isAssembly?: boolean;
  /** With solids or shells. */
  skeleton?: Skeleton;
  notes: string[];
  warnings: string[];
}

/** It does not depend on the frequency. Refuses a body that does not fit its surroundings. */
export function layoutOf(given: Body, settings: LayoutSettings): Layout {
  requireEnclosed(given, settings);
  const { report } = given;
  const common = {
    ...plainArrangement(given.mesh.regionNames.length),
    walls: wallsOf(settings),
    mirrors: mirrorAxes(given),
    isInterior: !!settings.interior,
    isOpen: [],
    notes: [],
    warnings: report.repairs
      .filter(({ kind }) => kind === REMOVED_REGIONS)
      .map(({ message }) => `${message}.`),
  };
  const isPlain =
    report.closed &&
    !report.nesting &&
    !report.junctions &&
    !settings.wallLosses &&
    !hasStructure(settings) &&
    !isEntered(given, settings);
  if (isPlain && common.walls.length === 0) return { ...common, body: given };

  const filled = filledSpaces(given, settings);
  const onBaffle = sidesOnBaffle(filled, settings);
  requireThinWalls(given, filled, onBaffle);
  requireInFluid(given, filled, settings, onBaffle);
  const skeleton = hasStructure(settings)
    ? skeletonOf(given, filled, settings, onBaffle)
    : undefined;
  const { mesh: drawn, ...zoned } = zonesOf(filled, {
    onBaffle,
    hasWallLosses: !!settings.wallLosses,
  });
  const mesh = skeleton && zoned.isAssembly ? behindShells(drawn, zoned.zones, filled) : drawn;
  const thickened = zoned.zones.find(
    ({ region }) =>
      isSheetBoundary(filled.materials.boundaries[region]) &&
      report.sheets?.faces?.some(({ name }) => name === given.mesh.regionNames[region]),
  );
  if (thickened)
    throw new InputError(
      `Region ${JSON.stringify(given.mesh.regionNames[thickened.region])} was thickened, and a sheet that sound passes has no thickness. Do not thicken the body, and give each of its thin walls the condition rigid by name.`,
    );
  const { notes, warnings } = remarksOn(given, settings, filled, zoned.zones);
  const own = zoned.isAssembly && {
    area: sum(measureTriangles(mesh).areas),
    closed: twinEdges(mesh.triangles).every((twin) => twin >= 0),
  };
  const { body } = filled;
  return {
    ...common,
    ...zoned,
    ...(skeleton && { skeleton }),
    body: {
      ...body,
      mesh,
      shape: zoned.isAssembly ? undefined : given.shape,
      report: { ...body.report, ...own },
    },
    notes,
    warnings: [...common.warnings, ...warnings],
  };
}
