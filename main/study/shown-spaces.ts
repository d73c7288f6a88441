import type { Body } from '../../geometry/mesh.js';
import { isEntered } from '../../solver/layout/filled-spaces.js';
import type { LayoutSettings } from '../../solver/layout/materials.js';
import { isPlainSolid, type ListedSpace } from '../contract/space-text.js';
import type { Engine } from '../engine/engine.js';

/** None for a plain solid. Refuses a body that cannot be solved in its surroundings. */
export async function shownSpaces(
  engine: Engine,
  body: Body,
  settings: LayoutSettings,
  signal?: AbortSignal,
): Promise<ListedSpace[]> {
  const { bodies, junctions, nesting } = body.report;
  // The search would take long on a large scan, and find nothing.
  if (bodies === 1 && !(junctions ?? nesting ?? settings.fills) && !isEntered(body, settings))
    return [];
  await engine.requireSound(body, settings, signal);
  const spaces = await engine.spaces(body, settings, signal);
  return isPlainSolid(spaces) ? [] : spaces;
}
