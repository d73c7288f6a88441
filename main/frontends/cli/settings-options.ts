import { Option } from 'commander';
import { InputError } from '../../../common/input-error.js';
import type { LocalRefinement, Settings } from '../../../solver/settings.js';
import { type Convention } from '../../contract/convention.js';
import { settingsSchema, toleranceSettings } from '../../contract/factorization.js';
import {
  accuracyText,
  frequencyText,
  densityText,
  soundSpeedText,
  refinedBallText,
  refinedRegionText,
  wavenumberText,
} from '../../contract/values.js';
import { conventionOption } from './convention-option.js';
import { checked, numberOption, repeatedOption, valueOption } from './options.js';
import { materialOptions, materialsFrom, type MaterialOptions } from './material-options.js';
import {
  surroundingsFrom,
  surroundingsOptions,
  type SurroundingsOptions,
} from './surroundings-options.js';

export interface SettingsOptions extends SurroundingsOptions, MaterialOptions {
  frequency?: number;
  wavenumber?: number;
  wallLosses?: boolean;
  everyParity?: boolean;
  soundSpeed?: number;
  density?: number;
  convention: Convention;
  accuracy?: number;
  tolerance?: number;
  order?: number;
  pointsPerWavelength?: number;
  refine?: number;
  refineRegion?: LocalRefinement[];
  refineNear?: LocalRefinement[];
}

export function accuracyOption(usual: string): Option {
  return valueOption(
    '--accuracy <error>',
    `the relative error to aim at, as 0.01 or 1% (default: ${usual})`,
    accuracyText,
  );
}

export function settingsOptions(): Option[] {
  const { tolerance, order, pointsPerWavelength, refinement } = settingsSchema.shape;
  const automatic = '(default: chosen for the accuracy)';
  return [
    valueOption('--frequency <frequency>', 'such as 38000, 38kHz or 1.2MHz', frequencyText),
    valueOption('--wavenumber <k>', 'in rad/m, in place of --frequency', wavenumberText).conflicts(
      'frequency',
    ),
    ...materialOptions(),
    valueOption('--sound-speed <c>', "in m/s (default: the medium's)", soundSpeedText),
    valueOption('--density <rho>', "in kg/m³ (default: the medium's)", densityText),
    new Option('--wall-losses', 'give rigid walls their viscous and thermal boundary layers'),
    ...surroundingsOptions(),
    new Option(
      '--every-parity',
      'factor a mirrored body for unsymmetric sources now, and not when one comes',
    ),
    conventionOption(),
    accuracyOption('1%'),
    numberOption(
      '--tolerance <t>',
      'the relative residual to meet (default: a hundredth of the accuracy)',
      tolerance,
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
  const { soundSpeed = options.medium.soundSpeed, density = options.medium.density } = options;
  const { wavenumber, accuracy, tolerance, order, pointsPerWavelength } = options;
  const frequency = wavenumber ? (wavenumber * soundSpeed) / (2 * Math.PI) : options.frequency;
  if (frequency === undefined) throw new InputError('Give --frequency or --wavenumber.');
  const localRefinements = [...(options.refineRegion ?? []), ...(options.refineNear ?? [])];
  const medium = { ...options.medium, soundSpeed, density };
  const settings = {
    frequency,
    medium,
    ...materialsFrom(options),
    wallLosses: options.wallLosses,
    ...surroundingsFrom(options),
    everyParity: options.everyParity,
    accuracy,
    ...toleranceSettings(tolerance, accuracy),
    order,
    pointsPerWavelength,
    refinement: options.refine,
    localRefinements: localRefinements.length > 0 ? localRefinements : undefined,
  };
  return checked(settingsSchema, settings, 'The settings');
}
