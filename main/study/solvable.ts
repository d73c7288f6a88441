// What every door's study goes through before it is solved.
import { withRegions, type GivenSettings } from '../contract/region-groups.js';
import type { Study } from '../contract/study.js';
import type { Engine } from '../engine/engine.js';

/** Its settings may name groups of regions, and leave the materials to the body's file. */
type GivenStudy = Omit<Study, 'settings'> & { settings: GivenSettings };

/** A body of nothing but flat sheets, in open space, can only be meant as thin plates. */
export async function solvableStudy<Given extends Pick<GivenStudy, 'body' | 'settings'>>(
  given: Given,
  engine: Engine,
  signal?: AbortSignal,
): Promise<Given & Pick<Study, 'settings'>> {
  const { baffle, planes, interior } = given.settings;
  const { problems, bodies, sheets } = given.body.report;
  const isSheets = problems.length === bodies && problems.every(({ kind }) => kind === 'no-volume');
  const body =
    isSheets && !(baffle ?? planes ?? interior ?? sheets)
      ? await engine.thickened(given.body, signal)
      : given.body;
  return { ...given, body, settings: withRegions(body, given.settings) };
}
