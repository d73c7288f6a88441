// What the user should know of how the faces and the spaces were understood.
import { formatVolume } from '../../geometry/format-length.js';
import type { Body } from '../../geometry/mesh.js';
import { placeText } from '../../geometry/planes/half-space.js';
import { likelyInterfaces } from '../../geometry/repair/junctions.js';
import { letsSoundPass } from '../equation/conditions.js';
import { wallsOf, type Zone } from './arrangement.js';
import type { FilledSpaces } from './filled-spaces.js';
import type { LayoutSettings } from './materials.js';
import { isLayered } from './panels.js';
import { regionsBeyond } from './rims.js';

export const NO_EFFECT = 'lies inside a body that sound does not enter, so it has no effect.';

const MOST_NOTES = 10;

export function remarksOn(
  given: Body,
  settings: LayoutSettings,
  { panels, spaces, fillers, sealed, idle, materials }: FilledSpaces,
  zones: Zone[],
): { notes: string[]; warnings: string[] } {
  const { names, boundaries, isMeant } = materials;
  const quoted = (region: number): string => JSON.stringify(names[region]);
  const distinct = (regions: number[]): number[] => [...new Set(regions)];
  const regionsOf = (test: (zone: Zone) => boolean | undefined): number[] =>
    distinct(zones.filter(test).map(({ region }) => region));
  const dry = panels.filter((panel) => panel.spaces.every((space) => fillers[space] === undefined));
  const hidden = distinct(dry.flatMap(({ regions }) => regions));
  const unheard = (region: number): string => `A surface of region ${quoted(region)} ${NO_EFFECT}`;
  const lids =
    given.report.junctions && !given.report.layers && dry.length > 0 ? likelyInterfaces(given) : [];
  const closedOff = (space: number): string => {
    const walls = panels.filter((panel) => panel.spaces.includes(space) && isLayered(panel));
    const list = distinct(walls.map(({ regions }) => regions[0]))
      .map(quoted)
      .join(', ');
    return `The space of ${formatVolume(spaces[space].volume)} is sealed, so only a source in it or a driven wall makes sound there.${list && ` If any of ${list} is an opening, make it open.`}`;
  };
  return {
    notes: [
      ...hidden.filter((region) => !isMeant(region)).map(unheard),
      ...regionsBeyond(given, wallsOf({ planes: settings.planes })).map(
        (name) => `Region ${JSON.stringify(name)} lies in or beyond a plane, so it is left out.`,
      ),
      ...regionsOf(({ isBack }) => isBack).map(
        (region) =>
          `Region ${quoted(region)} is a wall between two spaces. A velocity moves both its faces, toward the outer space.`,
      ),
      ...regionsOf(({ isFree, region }) => isFree && !letsSoundPass(boundaries[region])).map(
        (region) =>
          `Region ${quoted(region)} has the same space on both sides, and is solved as a rigid wall of no thickness${settings.wallLosses ? ' and with no losses' : ''}.`,
      ),
    ].slice(0, MOST_NOTES),
    warnings: [
      ...hidden.filter(isMeant).map(unheard),
      ...lids
        .map((name) => names.indexOf(name))
        .filter((region) => !isMeant(region) && !letsSoundPass(boundaries[region]))
        .map(
          (region) =>
            `Region ${quoted(region)} spans an opening, and is solved as a wall. If sound should pass, make it open.`,
        ),
      ...sealed.map(closedOff),
      ...idle
        .filter(({ passage = 0 }) => isMeant(passage))
        .map(
          ({ passage = 0, location }) =>
            `The open region ${quoted(passage)} has the same space on both sides at ${placeText(location)}, so it parts nothing, and is left out.`,
        ),
    ].slice(0, MOST_NOTES),
  };
}
