// Tries each reading of a body that cannot be solved, and advises those that work.
import { InputError, type Reading } from '../../common/input-error.js';
import type { Body } from '../../geometry/mesh.js';
import { AXES } from '../../geometry/planes/half-space.js';
import { mirrorBody } from '../../geometry/planes/mirror.js';
import { mendBody } from '../../geometry/repair/mend.js';
import { removedRegions } from '../../geometry/reshaped-body.js';
import { thickenBody } from '../../geometry/thicken.js';
import { letsSoundPass, regionBoundaries } from '../equation/conditions.js';
import { wallsOf } from './arrangement.js';
import { layoutOf, type LayoutSettings } from './layout.js';
import { possibleReadings } from './readings.js';
import { regionsBeyond } from './rims.js';
import { withLayers } from '../../geometry/parts/layers.js';

/** Refuses a body that its surroundings leave open or faulty, with the readings that would mend it. */
export async function requireSound(body: Body, settings: LayoutSettings): Promise<void> {
  try {
    layoutOf(body, settings);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // No reading mends the name of a region.
    regionBoundaries(settings, body.mesh.regionNames);
    const readings = await workingReadings(body, settings);
    throw readings.length > 0
      ? new InputError(error.message, { setting: 'body', readings })
      : error;
  }
}

async function workingReadings(body: Body, settings: LayoutSettings): Promise<Reading[]> {
  // A union would wipe out the face between a fluid and a solid.
  const isJoined =
    (!!body.report.junctions || body.report.problems.some(({ kind }) => kind === 'overlap')) &&
    new Set(regionBoundaries(settings, body.mesh.regionNames).map(letsSoundPass)).size === 1;
  const own = possibleReadings(body, settings);
  const possible = isJoined
    ? [
        ...own,
        ...own.map((each) => extended(each, 'whose parts touch or overlap', { unite: true })),
      ]
    : own;
  const working: Reading[] = [];
  for (const reading of possible) {
    const { shape } = reading;
    // Thickening joins a fin to the solid that it grows from, and a union is no help where all else is.
    const isNeedless =
      shape?.unite && (!!shape.thicken || working.some((each) => !each.shape?.unite));
    if (isNeedless || !(await works(body, reading, settings))) continue;
    const mirror = AXES.filter(
      (axis) => body.report.mirrors?.includes(axis) === true || shape?.mirror?.includes(axis),
    );
    working.push(shape?.mirror ? { ...reading, shape: { ...shape, mirror } } : reading);
  }
  return working;
}

function extended(reading: Reading, words: string, change: Reading['shape']): Reading {
  return {
    ...reading,
    meaning: `${reading.meaning}${reading.meaning.includes(',') ? ',' : ''} ${words}`,
    shape: { ...reading.shape, ...change },
  };
}

/** Whether it leaves a body that can be solved, with every named region. */
async function works(body: Body, reading: Reading, given: LayoutSettings): Promise<boolean> {
  const { shape = {}, planes = [], baffle = given.baffle } = reading;
  try {
    const whole = await reshaped(body, shape);
    const { regionNames } = whole.mesh;
    layoutOf(whole, {
      ...given,
      planes: [...(given.planes ?? []), ...planes],
      baffle,
      regionBoundaries: given.regionBoundaries?.filter(({ region }) =>
        regionNames.includes(region),
      ),
    });
    return (
      removedRegions(whole).length === removedRegions(body).length &&
      regionsBeyond(whole, wallsOf({ planes })).length === 0
    );
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** In the order of `loadBody`. */
async function reshaped(given: Body, shape: NonNullable<Reading['shape']>): Promise<Body> {
  const { mirror = [], thicken } = shape;
  const whole = mirror.length > 0 ? mirrorBody(given, mirror, !!thicken) : given;
  let body = await mendBody(whole, shape);
  const mirrors = [...(given.report.mirrors ?? []), ...mirror];
  body = { ...body, report: { ...body.report, mirrors } };
  return withLayers(thicken ? await thickenBody(body, thicken) : body, given.report.layers);
}
