import { Option } from 'commander';
import type { Complex } from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import type { Vector } from '../../geometry/vector.js';
import type { Convention } from '../contract/convention.js';
import { directionGridSchema, type Direction } from '../contract/directions.js';
import { sliceText, sourcesText, velocityText } from '../contract/question-values.js';
import {
  questionSchema,
  type PlaneSlice,
  type Question,
  type QuestionExcitation,
  type Slice,
  type Wanted,
} from '../contract/question.js';
import { angleRangeText, directionText, pointText } from '../contract/values.js';
import { readDirectionTable } from '../tables/direction-table.js';
import { readPointTable } from '../tables/point-table.js';
import { readSourceTable } from '../tables/source-table.js';
import { checked, repeatedOption, valueOption } from './options.js';
import { readTableFile } from '../tables/table-file.js';

export interface QuestionOptions {
  monostatic?: boolean;
  source?: Direction[][];
  sources?: string;
  pointSource?: Vector[];
  array?: string;
  vibrate?: { region?: string; velocity: Complex }[];
  azimuth?: number[];
  elevation?: number[];
  withDirect?: boolean;
  points?: string;
  slice?: Slice | PlaneSlice;
  surface?: boolean;
  totals?: boolean;
  axis?: Direction;
  convention: Convention;
  accuracy?: number;
  errors?: boolean;
  unchecked?: boolean;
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
    ],
  ];
  const results = [
    [
      valueOption(
        '--azimuth <range>',
        'far field: of the receivers, in degrees: 30, 0,90,180 or START:STOP:STEP',
        angleRangeText,
      ),
      valueOption(
        '--elevation <range>',
        'of the receivers, in degrees (default: 0)',
        angleRangeText,
      ),
      new Option('--with-direct', "add the point sources' own sound to the far field"),
    ],
    [new Option('--points <file>', 'pressure at the x, y, z of a CSV, in metres')],
    [
      valueOption(
        '--slice <plane>',
        'pressure on z=OFFSET[,WIDTH[,COUNT]] or CENTRE:EDGE:EDGE:COUNT[,COUNT]',
        sliceText,
      ),
    ],
    [new Option('--surface', 'pressure and normal velocity on the body')],
    [
      new Option('--totals', 'cross sections, or radiated power and directivity index'),
      valueOption(
        '--axis <azimuth,elevation>',
        'of the directivity index (default: the loudest direction)',
        directionText,
      ),
    ],
  ];
  const checking = [
    [new Option('--errors', "add the column error_estimate: each value's absolute error")],
    [new Option('--unchecked', "give the factors' own answer at once, without checking it")],
  ];
  return [excitations, results, checking].flatMap(exclusive);
}

/** Reads the tables that the options name. */
export function questionFrom(options: QuestionOptions): Question {
  const question = {
    excitation: excitationFrom(options),
    result: wantedFrom(options),
    convention: options.convention,
    accuracy: options.accuracy,
    errors: options.errors,
    unchecked: options.unchecked,
  };
  return checked(questionSchema, question, 'The request');
}

/** The files that a question is read from, which no output may replace. */
export function questionFiles({ sources, array, points }: QuestionOptions): string[] {
  return [sources, array, points].filter((path) => path !== undefined);
}

/** Options of different groups refuse each other. */
function exclusive(groups: Option[][]): Option[] {
  return groups.flatMap((group, index) => {
    const later = groups.slice(index + 1).flat();
    return group.map((option) => option.conflicts(later.map((other) => other.attributeName())));
  });
}

function excitationFrom(options: QuestionOptions): QuestionExcitation {
  const { source, sources, pointSource, array, vibrate } = options;
  if (options.monostatic) return { kind: 'monostatic' };
  if (vibrate) return { kind: 'vibration', velocities: vibrate };
  if (source || sources) {
    const listed = sources ? readTableFile(sources, readDirectionTable) : [];
    return { kind: 'planeWaves', directions: [...(source ?? []).flat(), ...listed] };
  }
  if (pointSource || array) {
    const typed = (pointSource ?? []).map((position) => ({ position, strength: { re: 1, im: 0 } }));
    const listed = array ? readTableFile(array, readSourceTable) : [];
    return { kind: 'pointSources', sources: [...typed, ...listed] };
  }
  throw new InputError(
    'Give --monostatic or --source AZIMUTH,ELEVATION, or else --sources, --point-source, --array or --vibrate.',
  );
}

function wantedFrom(options: QuestionOptions): Wanted {
  const { azimuth, elevation = [0], withDirect, points, slice } = options;
  if (points) return { kind: 'points', points: Array.from(readTableFile(points, readPointTable)) };
  if (slice) return { kind: 'slice', slice };
  if (options.surface) return { kind: 'surface' };
  if (options.totals) return { kind: 'totals', axis: options.axis };
  if (!azimuth) {
    throw new InputError(
      'Give the receivers, such as --azimuth 0:359:1, or else --points, --slice, --surface or --totals.',
    );
  }
  const grid = { azimuths: azimuth, elevations: elevation };
  const receivers = checked(directionGridSchema, grid, '--azimuth and --elevation');
  return { kind: 'farField', receivers, withDirect };
}
