// What the fluids and the faces are.
import type { Option } from 'commander';
import type { Fill, Medium, Settings } from '../../../solver/settings.js';
import type { Convention } from '../../contract/convention.js';
import {
  BOUNDARY_FORMS,
  fillText,
  mediumText,
  typedBoundaryText,
  type TypedBoundary,
} from '../../contract/material-values.js';
import { media } from '../../contract/media.js';
import { boundaryFrom } from '../../files/tables/boundary-table.js';
import { repeatedOption, valueOption } from './options.js';
import { holdWarning } from './terminal.js';

export interface MaterialOptions {
  medium: Medium;
  boundary?: TypedBoundary[];
  fill?: Fill[];
  convention?: Convention;
}

export function materialOptions(): Option[] {
  return [
    valueOption(
      '--medium <name>',
      'water, air, a material such as seawater:10,35,50, or fluid:DENSITY,SPEED[,LOSS]',
      mediumText,
    ).default(media.water, 'water'),
    repeatedOption(
      '--boundary <[region=]condition>',
      `${BOUNDARY_FORMS}, or a material such as flesh or gas:DEPTH (default: rigid)`,
      typedBoundaryText,
    ),
    repeatedOption(
      '--fill <x,y,z=fluid>',
      'the space around this point, in metres, holds a fluid such as water, fluid:4,250 or porous:5000',
      fillText,
    ),
  ];
}

/** A later condition wins, so one for the whole body drops those before it. */
export function materialsFrom({
  boundary: entries = [],
  fill: fills,
  convention = 'physics',
}: MaterialOptions): Pick<Settings, 'boundary' | 'regionBoundaries' | 'fills'> {
  let boundaries: Pick<Settings, 'boundary' | 'regionBoundaries'> = { boundary: 'rigid' };
  for (const { region, boundary: typed } of entries) {
    const boundary = boundaryFrom(typed, convention, holdWarning);
    if (region === undefined) boundaries = { boundary };
    else (boundaries.regionBoundaries ??= []).push({ region, boundary });
  }
  return { ...boundaries, ...(fills && { fills }) };
}
