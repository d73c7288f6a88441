import { Option } from 'commander';
import { InputError } from '../../common/input-error.js';
import type { Boundary, LocalRefinement, Settings } from '../../solver/settings.js';
import { converted, type Convention } from '../contract/convention.js';
import {
  mediumSchema,
  settingsSchema,
  toleranceFor,
  wavenumberSchema,
} from '../contract/factorization.js';
import { media, type MediumName } from '../contract/media.js';
import { typedBoundaryText, type TypedBoundary } from '../contract/question-values.js';
import {
  accuracyText,
  frequencyText,
  refinedBallText,
  refinedRegionText,
} from '../contract/values.js';
import { readImpedanceTable } from '../tables/impedance-table.js';
import { conventionOption } from './convention-option.js';
import { checked, numberOption, repeatedOption, valueOption } from './options.js';
import { readTableFile } from '../tables/table-file.js';

export interface SettingsOptions {
  frequency?: number;
  wavenumber?: number;
  medium: MediumName;
  soundSpeed?: number;
  density?: number;
  boundary?: TypedBoundary[];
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
  const { soundSpeed, density } = mediumSchema.shape;
  const automatic = '(default: chosen for the accuracy)';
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
    repeatedOption(
      '--boundary <[region=]condition>',
      'soft, rigid (the default), impedance:RE,IM or impedance:FILE.csv, in units of ρc',
      typedBoundaryText,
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
  const { soundSpeed = media[options.medium].soundSpeed, density = media[options.medium].density } =
    options;
  const {
    wavenumber,
    accuracy,
    tolerance = toleranceFor(accuracy),
    order,
    pointsPerWavelength,
  } = options;
  const frequency = wavenumber ? (wavenumber * soundSpeed) / (2 * Math.PI) : options.frequency;
  if (frequency === undefined) throw new InputError('Give --frequency or --wavenumber.');
  const localRefinements = [...(options.refineRegion ?? []), ...(options.refineNear ?? [])];
  const medium = { soundSpeed, density };
  const settings = {
    frequency,
    medium,
    ...boundariesFrom(options),
    accuracy,
    tolerance,
    order,
    pointsPerWavelength,
    refinement: options.refine,
    localRefinements: localRefinements.length > 0 ? localRefinements : undefined,
  };
  return checked(settingsSchema, settings, 'The settings');
}

/** A later entry wins, so one for the whole body drops those before it. */
function boundariesFrom({
  boundary: entries = [],
  convention,
}: SettingsOptions): Pick<Settings, 'boundary' | 'regionBoundaries'> {
  let boundaries: Pick<Settings, 'boundary' | 'regionBoundaries'> = { boundary: 'rigid' };
  for (const { region, boundary: typed } of entries) {
    const boundary = boundaryFrom(typed, convention);
    if (region === undefined) boundaries = { boundary };
    else (boundaries.regionBoundaries ??= []).push({ region, boundary });
  }
  return boundaries;
}

function boundaryFrom(typed: TypedBoundary['boundary'], convention: Convention): Boundary {
  if (typeof typed === 'string') return typed;
  if ('impedance' in typed) return { impedance: converted(typed.impedance, convention) };
  const rows = readTableFile(typed.file, readImpedanceTable);
  return { table: rows.map((row) => converted(row, convention)) };
}
