// Tries each reading of a body that cannot be solved, and advises those that work.
import { InputError, type Reading } from '../../common/input-error.js';
import type { Body } from '../../geometry/mesh.js';
import { AXES } from '../../geometry/planes/half-space.js';
import { mirrorBody } from '../../geometry/planes/mirror.js';
import { rimEdges } from '../../geometry/planes/rims.js';
import { junctionRegions, likelyInterfaces } from '../../geometry/repair/junctions.js';
import { mendBody } from '../../geometry/repair/mend.js';
import { omitRegions } from '../../geometry/repair/omit.js';
import { removedRegions } from '../../geometry/reshaped-body.js';
import { thickenBody } from '../../geometry/thicken.js';
import { holdsFluid } from '../equation/conditions.js';
import type { Boundary } from '../settings.js';
import { wallsOf } from './arrangement.js';
import { layoutOf, type LayoutSettings } from './layout.js';
import { possibleReadings } from './readings.js';
import { FLUIDS_APART, regionsBeyond } from './rims.js';

/** Refuses a body that its surroundings leave open or faulty, with the readings that would mend it. */
export async function requireSound(body: Body, settings: LayoutSettings): Promise<void> {
  try {
    layoutOf(body, { ...settings, boundary: 'rigid', regionBoundaries: [] });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const readings = await workingReadings(body, settings);
    if (readings.length > 0) throw new InputError(error.message, { setting: 'body', readings });
    const fluid = touchingFluid(body, settings);
    if (fluid === undefined) throw error;
    throw new InputError(
      `Region ${JSON.stringify(fluid)} holds a fluid, and surfaces of ${body.name} touch or cross. ${FLUIDS_APART} ${error.message}`,
    );
  }
}

async function workingReadings(body: Body, settings: LayoutSettings): Promise<Reading[]> {
  const isJoined = body.report.problems.some(({ kind }) =>
    ['non-manifold-edges', 'overlap'].includes(kind),
  );
  const own = possibleReadings(body, settings);
  const possible = isJoined
    ? [
        ...withoutInterfaces(body, settings),
        ...own.map((each) => extended(each, 'whose parts touch or overlap', { unite: true })),
        // Thickening joins a fin to the solid that it grows from.
        ...own.filter(({ shape }) => shape?.thicken),
      ]
    : own;
  const working: Reading[] = [];
  for (const reading of possible) {
    const { shape } = reading;
    const isUnited = isJoined && shape?.unite && shape.thicken;
    if (isUnited || !(await works(body, reading, settings))) continue;
    const mirror = AXES.filter(
      (axis) => body.report.mirrors?.includes(axis) === true || shape?.mirror?.includes(axis),
    );
    working.push(shape?.mirror ? { ...reading, shape: { ...shape, mirror } } : reading);
  }
  return working;
}

/** A region that was given a condition is meant to be there. */
function withoutInterfaces(body: Body, settings: LayoutSettings): Reading[] {
  const omit = likelyInterfaces(body);
  const isMeant = settings.regionBoundaries?.some(({ region }) => omit.includes(region));
  if (omit.length === 0 || omit.length === body.mesh.regionNames.length || isMeant) return [];
  const names = omit.map((name) => JSON.stringify(name)).join(' and ');
  const words = `in which ${names} ${omit.length > 1 ? 'are sheets across openings' : 'is a sheet across the mouth of an opening'}`;
  const rest = omitRegions(body, omit);
  // Without a true interface, nothing is open that was closed.
  if (rimEdges(rest.mesh).length > rimEdges(body.mesh).length) return [];
  return possibleReadings(rest, settings).map((each) => extended(each, words, { omit }));
}

function extended(reading: Reading, words: string, change: Reading['shape']): Reading {
  return {
    ...reading,
    meaning: `${reading.meaning}${reading.meaning.includes(',') ? ',' : ''} ${words}`,
    shape: { ...reading.shape, ...change },
  };
}

/** Whether it leaves a body that can be solved, with every named region that it does not omit. */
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
  const { omit, mirror = [], thicken } = shape;
  let body = omit ? omitRegions(given, omit) : given;
  if (mirror.length > 0) body = mirrorBody(body, mirror, !!thicken);
  body = await mendBody(body, shape);
  const mirrors = [...(given.report.mirrors ?? []), ...mirror];
  body = { ...body, report: { ...body.report, mirrors } };
  return thicken ? thickenBody(body, thicken) : body;
}

/** A region that holds a fluid, and may be one of the surfaces that meet. */
function touchingFluid({ mesh, report }: Body, settings: LayoutSettings): string | undefined {
  const boundaryOf = (name: string): Boundary =>
    settings.regionBoundaries?.findLast(({ region }) => region === name)?.boundary ??
    settings.boundary;
  const meeting = report.problems.some(({ kind }) => kind === 'overlap')
    ? mesh.regionNames
    : junctionRegions(mesh)
        .flat()
        .map((region) => mesh.regionNames[region]);
  return meeting.find((name) => holdsFluid(boundaryOf(name)));
}
