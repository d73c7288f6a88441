// A wall with the same space on both sides may be a thin plate, or a sign that two spaces leak into each other.
import { InputError } from '../../common/input-error.js';
import {
  edgeEnds,
  edgesMarked,
  OPEN_EDGE,
  triangleOfEdge,
  twinEdges,
} from '../../geometry/adjacency.js';
import type { Body } from '../../geometry/mesh.js';
import { placeText } from '../../geometry/planes/half-space.js';
import { between } from '../../geometry/vector.js';
import type { FilledSpaces } from './filled-spaces.js';
import { leakError, mayHaveRim } from './rims.js';

/** Refuses any such wall that sound reaches, unless it is rigid, and each of its rims is meant. */
export function requireThinWalls(
  given: Body,
  { mesh, panels, panelOf, fillers, shells, materials }: FilledSpaces,
  onBaffle: Map<number, number>,
): void {
  const thin = panels.filter(
    ({ spaces: [front, back], passage, shell }) =>
      front === back &&
      fillers[front] !== undefined &&
      passage === undefined &&
      !onBaffle.has(shell),
  );
  if (thin.length === 0) return;
  const unmeant = new Set(
    thin.filter(
      ({ regions, shell }) => !mayHaveRim(given, materials, regions[0], shells[shell].sheet),
    ),
  );
  const rim = edgesMarked(twinEdges(mesh.triangles), OPEN_EDGE).find((edge) =>
    unmeant.has(panels[panelOf[triangleOfEdge(edge)]]),
  );
  if (rim !== undefined) {
    const [region] = panels[panelOf[triangleOfEdge(rim)]].regions;
    throw leakError(given, materials.names[region], between(...edgeEnds(mesh, rim), 0.5));
  }
  const lined = thin.find(({ regions }) => materials.boundaries[regions[0]] !== 'rigid');
  if (lined)
    throw new InputError(
      `Region ${JSON.stringify(materials.names[lined.regions[0]])} has the same space on both sides at ${placeText(lined.location)}. With no thickness it can be rigid, or a sheet that sound passes. Draw it as a solid.`,
    );
}
