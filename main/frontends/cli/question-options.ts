import { Option } from 'commander';
import type { Complex, ComplexVector } from '../../../common/complex.js';
import { InputError } from '../../../common/input-error.js';
import { AXES } from '../../../geometry/planes/half-space.js';
import type { Vector } from '../../../geometry/vector.js';
import { UNITS, type Unit } from '../../../geometry/units.js';
import { conventionSchema, type Convention } from '../../contract/convention.js';
import { directionGridSchema, type Direction } from '../../contract/directions.js';
import {
  forceText,
  pistonText,
  pressureText,
  portsText,
  signalText,
  sliceText,
  sourcesText,
  tiltText,
  velocityText,
} from '../../contract/question-values.js';
import type {
  Question,
  Excitation,
  ResultKey,
  ResultKeys,
  ResultKind,
  Signal,
  Wanted,
} from '../../contract/question.js';
import {
  angleRangeText,
  directionText,
  frequencyText,
  numberText,
  pointText,
} from '../../contract/values.js';
import { readDirectionTable } from '../../files/tables/direction-table.js';
import { readPointTable } from '../../files/tables/point-table.js';
import { readSourceTable } from '../../files/tables/source-table.js';
import { readModeFile, readVelocityFile } from '../../files/velocities/read-velocities.js';
import { checked, choiceOption, flagOf, repeatedOption, valueOption } from './options.js';
import { readTableFile } from '../../files/tables/table-file.js';
import { holdWarning } from './terminal.js';
import { writtenQuestionSchema } from '../../observables/asking.js';
import { farField } from '../../observables/far-field.js';
import { observableOf, observables } from '../../observables/observables.js';
import { readDriverFile } from '../../study/study-file.js';

export interface QuestionOptions
  extends
    Omit<Question, 'excitation' | 'result' | 'modes'>,
    Partial<Pick<ResultKeys, 'sampleRate' | 'withDirect' | 'slice' | 'axis' | 'up'>> {
  monostatic?: boolean;
  source?: Direction[][];
  sources?: string;
  pointSource?: Vector[];
  array?: string;
  vibrate?: { region?: string; velocity: Complex }[];
  piston?: { region?: string; velocity: ComplexVector }[];
  force?: { position: Vector; force: ComplexVector }[];
  pressure?: { region?: string; pressure: Complex }[];
  dryModes?: string;
  modeLoss?: number;
  velocities?: string;
  velocityMesh?: string;
  velocityUnit?: Unit;
  velocityConvention?: Convention;
  velocityRegion?: string;
  drivers?: string;
  tilt?: { mean: number; deviation: number };
  transmissionLoss?: { inlet: string; outlet: string };
  pulse?: Signal;
  azimuth?: number[];
  elevation?: number[];
  points?: string;
}

/** Without --convention and --accuracy, which `settingsOptions` has too: a command adds them once. */
export function questionOptions(): Option[] {
  const excitations = [
    [new Option('--monostatic', 'a plane wave from each receiver')],
    [
      repeatedOption(
        '--source <azimuth,elevation>',
        'a plane wave from this direction in degrees; either may be START:STOP:STEP',
        sourcesText,
      ),
      new Option('--sources <file>', 'plane waves, from a CSV of azimuth, elevation'),
    ],
    [
      repeatedOption('--point-source <x,y,z>', 'a source of 1 Pa at 1 m; in metres', pointText),
      new Option('--array <file>', 'point sources, from a CSV of x, y, z and complex strength'),
    ],
    [
      repeatedOption(
        '--vibrate <[region=]re[,im]>',
        'an outward normal velocity in m/s',
        velocityText,
      ),
      repeatedOption(
        '--piston <[region=]vx,vy,vz>',
        'a region that moves as a rigid piece, in m/s; with a phase as 1@90,0,0',
        pistonText,
      ),
      repeatedOption(
        '--force <x,y,z=fx,fy,fz>',
        'a point force on a solid or a shell, in metres and newtons',
        forceText,
      ),
      repeatedOption(
        '--pressure <[region=]re[,im]>',
        'a pressure on a structure in Pa, which pushes it away from the medium',
        pressureText,
      ),
      new Option(
        '--velocities <file>',
        'surface velocities: UFF, Nastran punch, CalculiX .frd, CSV or VTU',
      ),
    ],
    [
      new Option(
        '--drivers <file>',
        'drivers and their filters, from the [[drivers]] of a TOML file',
      ),
    ],
  ];
  // The velocity options serve the modes too, which go with any excitation.
  const files = [
    new Option(
      '--dry-modes <file>',
      'the dry modes of your own structure, at unit mass: UFF, Nastran punch, CalculiX .frd or CSV',
    ),
    valueOption('--mode-loss <factor>', 'the loss factor of those modes (default: 0)', numberText),
    new Option(
      '--velocity-mesh <file>',
      'the bulk data of a punch file (default: the one beside it)',
    ),
    choiceOption(
      '--velocity-unit <unit>',
      "of that file's lengths (default: its own, else m)",
      UNITS,
    ),
    choiceOption(
      '--velocity-convention <name>',
      "of that file (default: its format's, else --convention)",
      conventionSchema.options,
    ),
    new Option('--velocity-region <name>', 'the only region that those velocities move'),
  ];
  // Each gives one key of a result. The flag of a kind, or else the first of these, chooses the kind.
  const keys = [
    valueOption(
      '--azimuth <range>',
      'far field: of the receivers, in degrees: 30, 0,90,180 or START:STOP:STEP',
      angleRangeText,
    ),
    valueOption('--elevation <range>', 'of the receivers, in degrees (default: 0)', angleRangeText),
    new Option('--with-direct', "add the point sources' own sound to the far field"),
    new Option('--points <file>', 'pressure at the x, y, z of a CSV, in metres'),
    valueOption(
      '--sample-rate <rate>',
      'give impulse responses at those points, at this rate',
      frequencyText,
    ),
    valueOption(
      '--slice <plane>',
      'pressure on z=OFFSET[,WIDTH[,COUNT]] or CENTRE:EDGE:EDGE:COUNT[,COUNT]',
      sliceText,
    ),
    valueOption(
      '--transmission-loss <inlet,outlet>',
      'between two regions of an interior, in dB',
      portsText,
    ).conflicts(['vibrate', 'piston', 'velocities', 'drivers']),
    valueOption(
      '--tilt <mean,deviation>',
      'the mean target strength over a normal spread of tilt, in degrees',
      tiltText,
    ),
    valueOption(
      '--axis <azimuth,elevation>',
      'of the directivity (default: the way that the driven regions face; for a power, the loudest)',
      directionText,
    ),
    choiceOption(
      '--up <axis>',
      'which way is up, for --beamwidth, --cta2034 and --levels (default: z)',
      AXES,
    ),
    valueOption(
      '--pulse <start[:stop],duration[,window]>',
      'the echo in time of a tone or a chirp, such as 30kHz:50kHz,1ms',
      signalText,
    ),
  ];
  const flags = [...observables].flatMap(([kind, { flag }]) =>
    flag ? [[new Option(flagOf(kind), flag)]] : [],
  );
  const checking = [
    [new Option('--errors', "add the column error_estimate: each value's absolute error")],
    [new Option('--unchecked', "give the factors' own answer at once, without checking it")],
  ];
  return [
    ...exclusive(excitations),
    ...files,
    ...keys,
    ...exclusive(flags),
    ...exclusive(checking),
  ];
}

/** Reads the tables that the options name. */
export async function questionFrom(options: QuestionOptions): Promise<Question> {
  const question = {
    excitation: await excitationFrom(options),
    result: wantedFrom(options),
    modes: await modesFrom(options),
    convention: options.convention,
    accuracy: options.accuracy,
    errors: options.errors,
    unchecked: options.unchecked,
  };
  return checked(writtenQuestionSchema, question, 'The request');
}

/** Options of different groups refuse each other. */
function exclusive(groups: Option[][]): Option[] {
  return groups.flatMap((group, index) => {
    const later = groups.slice(index + 1).flat();
    return group.map((option) => option.conflicts(later.map((other) => other.attributeName())));
  });
}

async function modesFrom(options: QuestionOptions): Promise<Question['modes']> {
  const {
    dryModes: file,
    modeLoss: loss,
    velocityMesh: mesh,
    velocityUnit: unit,
    velocityRegion: region,
  } = options;
  if (file === undefined && loss !== undefined)
    throw new InputError('--mode-loss is for --dry-modes.');
  return file === undefined ? undefined : readModeFile({ file, loss, mesh, unit, region });
}

async function excitationFrom(options: QuestionOptions): Promise<Excitation> {
  const { source, sources, pointSource, array, vibrate, piston, velocities: file } = options;
  const reading = {
    mesh: options.velocityMesh,
    unit: options.velocityUnit,
    convention: options.velocityConvention,
    region: options.velocityRegion,
  };
  if ((file ?? options.dryModes) === undefined && Object.values(reading).some(Boolean))
    throw new InputError('The --velocity options are for --velocities and --dry-modes.');
  if (options.monostatic) return { kind: 'monostatic' };
  if (options.drivers !== undefined)
    return { kind: 'drivers', drivers: readDriverFile(options.drivers, holdWarning) };
  const { force: forces, pressure: pressures } = options;
  if (vibrate || piston || file || forces || pressures) {
    const field =
      file === undefined
        ? undefined
        : await readVelocityFile({ file, ...reading }, options.convention);
    return {
      kind: 'vibration',
      velocities: vibrate ?? [],
      pistons: piston,
      field,
      forces,
      pressures,
    };
  }
  if (source || sources) {
    const listed = sources ? readTableFile(sources, readDirectionTable) : [];
    return { kind: 'planeWaves', directions: [...(source ?? []).flat(), ...listed] };
  }
  if (pointSource || array) {
    const typed = (pointSource ?? []).map((position) => ({ position, strength: { re: 1, im: 0 } }));
    const listed = array ? readTableFile(array, readSourceTable, holdWarning) : [];
    return { kind: 'pointSources', sources: [...typed, ...listed] };
  }
  const result = (options.tilt ?? options.transmissionLoss) && wantedFrom(options);
  const implied = result && observableOf({ result }).excitation?.(result);
  if (implied) return implied;
  throw new InputError(
    'Give --monostatic or --source AZIMUTH,ELEVATION, or else --sources, --point-source, --array, --vibrate, --piston, --velocities, --force, --pressure or --drivers.',
  );
}

/** The option that gives each key, where it has another name. */
const GIVERS: Partial<Record<ResultKey, keyof QuestionOptions>> = {
  receivers: 'azimuth',
  signal: 'pulse',
  inlet: 'transmissionLoss',
  outlet: 'transmissionLoss',
  mean: 'tilt',
  deviation: 'tilt',
};
const ASK_FOR: Partial<Record<ResultKey, string>> = {
  points: 'Give the points, as --points FILE.',
  receivers:
    'Give the receivers, such as --azimuth 0:359:1, or else --points, --slice, --surface or --totals.',
};

function keysOf({ keys, optionalKeys = [] }: ResultKind): ResultKey[] {
  return [...keys, ...optionalKeys];
}

function wantedFrom(options: QuestionOptions): Wanted {
  const {
    azimuth: azimuths,
    elevation: elevations = [0],
    withDirect,
    slice,
    axis,
    up,
    sampleRate,
  } = options;
  const values: Partial<ResultKeys> = {
    signal: options.pulse,
    sampleRate,
    ...options.transmissionLoss,
    ...options.tilt,
    slice,
    points:
      options.points === undefined
        ? undefined
        : Array.from(readTableFile(options.points, readPointTable)),
    receivers:
      azimuths &&
      checked(directionGridSchema, { azimuths, elevations }, '--azimuth and --elevation'),
    withDirect,
    axis,
    up,
  };
  const given = (Object.keys(values) as ResultKey[]).filter((key) => values[key] !== undefined);
  // Of the kinds that take the first key, the plainest.
  const plainest = [...observables]
    .filter(([name, own]) => name !== 'drivers' && !own.flag && keysOf(own).includes(given[0]))
    .sort(([, a], [, b]) => keysOf(a).length - keysOf(b).length);
  const isOfDrivers = options.drivers !== undefined && given.every((key) => key === 'axis');
  const [kind, observable] = [...observables].find(([name, { flag }]) => flag && name in options) ??
    [...observables].find(([name]) => isOfDrivers && name === 'drivers') ??
    plainest.at(0) ?? ['farField', farField];
  const optionOf = (key: ResultKey): string => flagOf(GIVERS[key] ?? key);
  const missing = observable.keys.find((key) => !given.includes(key));
  if (missing) throw new InputError(ASK_FOR[missing] ?? `Give ${optionOf(missing)}.`);
  const foreign = given.find((key) => !keysOf(observable).includes(key));
  const chooser = observable.flag || isOfDrivers ? flagOf(kind) : optionOf(given[0]);
  if (kind === 'farField' && foreign)
    throw new InputError(
      'With --azimuth, --axis and --up are for --levels, whose angles they turn.',
    );
  if (foreign ?? (options.elevation && !azimuths))
    throw new InputError(
      `Option ${foreign ? optionOf(foreign) : '--elevation'} cannot be used with ${chooser}.`,
    );
  return { kind, ...Object.fromEntries(given.map((key) => [key, values[key]])) } as Wanted;
}
