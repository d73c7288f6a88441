import { Option } from 'commander';
import type { Surroundings } from '../../../solver/layout/rims.js';
import type { Plane } from '../../../solver/settings.js';
import { baffleText, planeText } from '../../contract/material-values.js';
import { coordinateText } from '../../contract/values.js';
import { repeatedOption, valueOption } from './options.js';

export interface SurroundingsOptions extends Pick<Surroundings, 'baffle' | 'interior'> {
  plane?: Plane[];
  ground?: number;
  seaSurface?: number;
}

export function surroundingsOptions(): Option[] {
  return [
    repeatedOption(
      '--plane <z=0,above,rigid>',
      "an infinite plane: its place in metres, the fluid's side, and rigid or soft",
      planeText,
    ),
    valueOption(
      '--ground <z>',
      'a rigid plane under the fluid, at this height in metres',
      coordinateText,
    ),
    valueOption('--sea-surface <z>', 'a soft plane over the fluid', coordinateText),
    valueOption(
      '--baffle <z=0>',
      'an infinite rigid wall that faces +z, on which the open surface ends',
      baffleText,
    ),
    new Option('--interior', 'the fluid is inside the surface'),
  ];
}

export function surroundingsFrom(options: SurroundingsOptions): Surroundings {
  const { plane = [], ground, seaSurface, baffle, interior } = options;
  const planes = [...plane];
  if (ground !== undefined)
    planes.push({ axis: 'z', offset: ground, side: 'above', condition: 'rigid' });
  if (seaSurface !== undefined)
    planes.push({ axis: 'z', offset: seaSurface, side: 'below', condition: 'soft' });
  return { planes: planes.length > 0 ? planes : undefined, baffle, interior };
}
