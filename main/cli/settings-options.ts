import { Option } from 'commander';
import { InputError } from '../../solver/input-error.js';
import type { Boundary, LocalRefinement, Settings } from '../../solver/settings.js';
import {
  defaultTolerance,
  mediumSchema,
  settingsSchema,
  wavenumberSchema,
} from '../contract/factorization.js';
import { media, type MediumName } from '../contract/media.js';
import { frequencyText, refinedBallText, refinedRegionText } from '../contract/values.js';
import { checked, numberOption, repeatedOption, valueOption } from './options.js';

export interface SettingsOptions {
  frequency?: number;
  wavenumber?: number;
  medium: MediumName;
  soundSpeed?: number;
  density?: number;
  boundary: Boundary;
  tolerance: number;
  order?: number;
  pointsPerWavelength?: number;
  refine?: number;
  refineRegion?: LocalRefinement[];
  refineNear?: LocalRefinement[];
}

export function settingsOptions(): Option[] {
  const { boundary, tolerance, order, pointsPerWavelength, refinement } = settingsSchema.shape;
  const { soundSpeed, density } = mediumSchema.shape;
  const automatic = '(default: chosen for a 1 % far field)';
  return [
    valueOption('--frequency <frequency>', 'such as 38000, 38kHz or 1.2MHz', frequencyText),
    numberOption(
      '--wavenumber <k>',
      'in rad/m, in place of --frequency',
      wavenumberSchema,
    ).conflicts('frequency'),
    new Option('--medium <name>', 'sea water, or air at 20 °C')
      .choices(Object.keys(media))
      .default('water'),
    numberOption('--sound-speed <c>', 'in m/s, in place of --medium', soundSpeed).conflicts(
      'medium',
    ),
    numberOption('--density <rho>', "in kg/m³ (default: the medium's)", density),
    valueOption('--boundary <condition>', 'soft or rigid', boundary).default('rigid'),
    numberOption('--tolerance <t>', 'the relative residual to meet', tolerance).default(
      defaultTolerance,
    ),
    numberOption('--order <p>', `1 to 8 ${automatic}`, order.unwrap()),
    numberOption(
      '--points-per-wavelength <n>',
      `the resolution ${automatic}`,
      pointsPerWavelength.unwrap(),
    ),
    numberOption(
      '--refine <times>',
      'then cut every patch in four, this many times',
      refinement.unwrap(),
    ),
    repeatedOption(
      '--refine-region <name[=times]>',
      'cut the patches of a region in four',
      refinedRegionText,
    ),
    repeatedOption(
      '--refine-near <x,y,z,radius[,times]>',
      'cut the patches in a ball in four; in metres',
      refinedBallText,
    ),
  ];
}

export function settingsFrom(options: SettingsOptions): Settings {
  const { soundSpeed = media[options.medium].soundSpeed, density = media[options.medium].density } =
    options;
  const { wavenumber, boundary, tolerance, order, pointsPerWavelength } = options;
  const frequency = wavenumber ? (wavenumber * soundSpeed) / (2 * Math.PI) : options.frequency;
  if (frequency === undefined) throw new InputError('Give --frequency or --wavenumber.');
  const localRefinements = [...(options.refineRegion ?? []), ...(options.refineNear ?? [])];
  const medium = { soundSpeed, density };
  const settings = {
    frequency,
    medium,
    boundary,
    tolerance,
    order,
    pointsPerWavelength,
    refinement: options.refine,
    localRefinements: localRefinements.length > 0 ? localRefinements : undefined,
  };
  return checked(settingsSchema, settings, 'The settings');
}
