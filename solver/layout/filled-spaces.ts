// The spaces of a body in its surroundings, each with its fluid.
import { InputError } from '../../common/input-error.js';
import { partOf } from '../../geometry/edit-mesh.js';
import type { Body } from '../../geometry/mesh.js';
import { AXES, placeText } from '../../geometry/planes/half-space.js';
import { DROPPED_INSIDE } from '../../geometry/spaces/nesting.js';
import { OPEN_SPACE } from '../../geometry/spaces/spaces.js';
import { allBoundaries, isSheetBoundary, letsSoundPass } from '../equation/conditions.js';
import { wallsOf } from './arrangement.js';
import { fluidKey, fluidsOf, MEDIUM, type Fluids } from './fluids.js';
import { divide, type Division, type Panel } from './panels.js';
import { materialsOf, type LayoutSettings, type Materials } from './materials.js';
import { closedByImages } from './rims.js';
import { seamsOf } from '../../geometry/region-groups.js';

export interface FilledSpaces extends Division, Fluids {
  /** With its images in the planes that close it. */
  body: Body;
  materials: Materials;
  /** Open panels that were left out, since they have the same space on both sides. */
  idle: Panel[];
}

export function mirrorAxes({ report }: Body): number[] {
  return (report.mirrors ?? []).map((axis) => AXES.indexOf(axis));
}

/** Whether sound may be anywhere but outside the body. */
export function isEntered({ mesh, report }: Body, settings: LayoutSettings): boolean {
  const passes = allBoundaries(settings, mesh.regionNames).some(letsSoundPass);
  return passes || !!settings.interior || !!report.layers;
}

/** The body must have passed `requireEnclosed`. */
export function filledSpaces(given: Body, settings: LayoutSettings): FilledSpaces {
  const materials = materialsOf(given, settings);
  const body = settings.baffle ? given : closedByImages(given, wallsOf(settings));
  const fill = (mesh: Body['mesh']): Division & Fluids => {
    const division = divide(mesh, materials);
    return { ...division, ...fluidsOf(division, materials, settings, mirrorAxes(given)) };
  };
  const drawn = fill(structuredClone(body.mesh));
  const dropped = given.report.repairs.find(({ kind }) => kind === DROPPED_INSIDE);
  if (
    dropped &&
    drawn.fillers.some((filler, space) => space !== OPEN_SPACE && filler !== undefined)
  )
    throw new InputError(
      `Sound gets inside ${given.name}, where a surface is faulty or crosses another at ${placeText(dropped.location ?? [])}.`,
    );
  requireWalledIn(drawn, materials, settings);

  // The blocks of a volume mesh are one space, unless they hold different fluids.
  const { boundaries, names } = materials;
  const isSeam = seamsOf(given.report);
  const keyOf = (filler?: number): string | undefined =>
    filler === undefined ? undefined : filler === MEDIUM ? '' : fluidKey(boundaries[filler]);
  const isNeedless = ({ passage, spaces: [front, back] }: Panel): boolean =>
    passage !== undefined &&
    boundaries[passage] === 'open' &&
    (front === back ||
      (isSeam.has(names[passage]) && keyOf(drawn.fillers[front]) === keyOf(drawn.fillers[back])));
  const needless = drawn.panels.map(isNeedless);
  if (!needless.includes(true)) return { ...drawn, body, materials, idle: [] };
  const idle = drawn.panels.filter(({ spaces }, at) => needless[at] && spaces[0] === spaces[1]);
  if (!needless.includes(false))
    throw new InputError(
      `All of ${given.name} is open, and parts nothing, so there is nothing to solve.`,
    );
  return {
    ...fill(partOf(drawn.mesh, (face) => !needless[drawn.panelOf[face]])),
    body,
    materials,
    idle,
  };
}

function requireWalledIn(
  { panels, fillers }: Division & Fluids,
  { names, boundaries }: Materials,
  { interior }: LayoutSettings,
): void {
  if (!interior) return;
  const leak = panels.find(
    ({ passage, spaces }) =>
      passage !== undefined &&
      isSheetBoundary(boundaries[passage]) &&
      spaces.includes(OPEN_SPACE) &&
      spaces.some((space) => fillers[space] !== undefined),
  );
  if (leak)
    throw new InputError(
      `The interior leaks through region ${JSON.stringify(names[leak.passage ?? 0])}, at ${placeText(leak.location)}. Give that an impedance, or solve the outside too, which is then no interior.`,
    );
  if (!fillers.includes(MEDIUM))
    throw new InputError(
      fillers.some((filler) => filler !== undefined)
        ? 'Every space of the interior holds another fluid than the medium. Give the fluid at its outer wall as the medium.'
        : 'The body encloses no space, so it has no interior.',
    );
}
