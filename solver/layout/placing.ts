// How the surfaces of a body lie to its planes and its baffle.
import { InputError } from '../../common/input-error.js';
import { facetNormal, facetsOf } from '../../geometry/facets.js';
import { sumByGroup } from '../../geometry/measure.js';
import type { Body } from '../../geometry/mesh.js';
import { AXES, heightIn, placeText, planeTolerance } from '../../geometry/planes/half-space.js';
import { RayCaster } from '../../geometry/ray-caster.js';
import { BACK, FRONT } from '../../geometry/spaces/fans.js';
import { OPEN_SPACE } from '../../geometry/spaces/spaces.js';
import { pointAt, type Vector } from '../../geometry/vector.js';
import { wallsOf } from './arrangement.js';
import type { FilledSpaces } from './filled-spaces.js';
import type { LayoutSettings } from './materials.js';
import { beyondWall } from './rims.js';

/** For each open wall, which ends on the baffle: the side that faces, on the whole, as the baffle does. */
export function sidesOnBaffle(
  { mesh, shells, shellOf, panels, hostOf }: FilledSpaces,
  { baffle }: LayoutSettings,
): Map<number, number> {
  if (!baffle) return new Map();
  const { corners } = facetsOf(mesh, 1);
  const facing = sumByGroup(
    Float64Array.from(shellOf, (_, face) => facetNormal(corners, face)[AXES.indexOf(baffle.axis)]),
    shellOf,
    shells.length,
  );
  const walls = panels.filter(
    ({ shell, passage }) =>
      shells[shell].hasRim && passage === undefined && hostOf[shell] === OPEN_SPACE,
  );
  const joined = panels.find(({ shell, passage }) =>
    walls.some(
      (wall) => wall.shell === shell && (shells[shell].hasJunction || passage !== undefined),
    ),
  );
  if (joined)
    throw new InputError(
      `A surface that ends on a baffle cannot have a junction or a sheet, as this has at ${placeText(joined.location)}. Draw the baffle as a finite panel.`,
    );
  return new Map(walls.map(({ shell }) => [shell, facing[shell] < 0 ? BACK : FRONT]));
}

/** Each outermost group of faces must reach into the fluid, or lie in the recess of a baffle. */
export function requireInFluid(
  body: Body,
  { mesh, shellOf, groupOf, hostOf, panels, fillers }: FilledSpaces,
  settings: LayoutSettings,
  onBaffle: Map<number, number>,
): void {
  const tolerance = planeTolerance(mesh);
  const { corners } = facetsOf(mesh, 1);
  const entered = new Set(
    panels
      .filter(({ spaces }) => spaces.every((space) => fillers[space] !== undefined))
      .map(({ shell }) => groupOf[shell]),
  );
  for (const wall of wallsOf(settings)) {
    const extents = new Map<number, { highest: number; height: number; point: Vector }>();
    mesh.triangles.forEach((vertex, corner) => {
      const [group, point] = [
        groupOf[shellOf[Math.floor(corner / 3)]],
        pointAt(mesh.vertices, vertex),
      ];
      const height = heightIn(wall, point);
      const own = extents.get(group) ?? { highest: height, height, point };
      extents.set(group, {
        ...(height < own.height ? { height, point } : own),
        highest: Math.max(own.highest, height),
      });
    });
    for (const [group, { highest, height, point }] of extents) {
      if (onBaffle.has(group) || height >= -tolerance) continue;
      if (onBaffle.size === 0) {
        if (highest <= tolerance && hostOf[group] === OPEN_SPACE)
          throw beyondWall(body, wall, point);
        continue;
      }
      if (entered.has(group))
        throw new InputError(
          `A body that holds a fluid, or a sheet, reaches behind the baffle at ${placeText(point)}, which is not modelled.`,
        );
      const down = [0, 0, 0].with(wall.axis, -1) as Vector;
      if (
        !new RayCaster(corners).hits(point, down).some(({ facet }) => onBaffle.has(shellOf[facet]))
      )
        throw beyondWall(body, wall, point);
    }
  }
}
