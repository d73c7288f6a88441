// What every door's study goes through before it is solved.
import { withRegions, type GivenSettings } from '../contract/region-groups.js';
import type { Study } from '../contract/study.js';
import type { Engine } from '../engine/engine.js';
import { isSheetBoundary } from '../../solver/equation/conditions.js';

/** Its settings may name groups of regions, and leave the materials to the body's file. */
type GivenStudy = Omit<Study, 'settings'> & { settings: GivenSettings };

/** A body of nothing but flat walls, in open space, can only be meant as thin plates. */
export async function solvableStudy<Given extends Pick<GivenStudy, 'body' | 'settings'>>(
  given: Given,
  engine: Engine,
  signal?: AbortSignal,
): Promise<Given & Pick<Study, 'settings'>> {
  const { baffle, planes, interior, boundary = 'rigid', regionBoundaries = [] } = given.settings;
  const { problems, bodies, sheets } = given.body.report;
  const flat = problems.filter(({ kind }) => kind !== 'crossing');
  const isPlates =
    flat.length === bodies &&
    flat.every(({ kind }) => kind === 'no-volume') &&
    ![{ boundary }, ...regionBoundaries].some((each) => isSheetBoundary(each.boundary));
  const body =
    isPlates && !(baffle ?? planes ?? interior ?? sheets)
      ? await engine.thickened(given.body, signal)
      : given.body;
  return { ...given, body, settings: withRegions(body, given.settings) };
}
