import type { ListedSpace } from '../../solver/layout/space-list.js';
import { boundaryText } from './boundary-text.js';
import { formatNumber } from './format.js';

export type { ListedSpace };
export type { SpaceCut } from '../../solver/layout/space-list.js';

const MOST_NAMED = 6;

export function spaceName(space: number): string {
  return space === 0 ? 'the outside' : `space ${space}`;
}

/** A plain solid has only the one space that its volume tells of. */
export function isPlainSolid(spaces: ListedSpace[]): boolean {
  return spaces.length <= 2 && spaces.at(1)?.fluid === 'solid';
}

export function fluidText({ fluid, volume }: ListedSpace): string {
  if (fluid === 'solid') return volume === null ? 'no sound' : 'solid';
  return fluid === 'medium' ? 'the medium' : boundaryText(fluid);
}

export function volumeText({ volume }: ListedSpace): string {
  return volume === null ? 'endless' : `${formatNumber(volume)} m³`;
}

/** Such as "open to space 2 (port)". */
export function neighbourTexts({ neighbours }: ListedSpace): string[] {
  const bounded = (texts: string[]): string[] =>
    texts.length > MOST_NAMED
      ? [...texts.slice(0, MOST_NAMED), `${texts.length - MOST_NAMED} more`]
      : texts;
  return bounded(
    neighbours.map(
      ({ space, regions, passesSound }) =>
        `${passesSound ? 'open to' : 'walled from'} ${spaceName(space)} (${bounded(regions).join(', ')})`,
    ),
  );
}
