import {
  derived,
  modulusAt,
  numbered,
  type Axis,
  type Coordinate,
  type Dataset,
} from '../contract/dataset.js';
import {
  directionCount,
  unitVector,
  unitVectors,
  type Direction,
  type DirectionGrid,
} from '../contract/directions.js';
import { directionList, isDriven, type Question } from '../contract/question.js';
import type { Answer, Need } from '../engine/factorization.js';
import { loadsOf, sourceAxis } from './loads.js';
import { reading, type Measured, type Observable, type Posed, type Reading } from './observable.js';
import { pointAt, type Vector } from '../../geometry/vector.js';
import { wallsOf, wallToward } from '../../solver/layout/arrangement.js';
import type { FarFieldNeed } from '../../solver/check/far-fields.js';

/** `none` for point sources and vibration. */
export type Sources = Direction[] | 'monostatic' | 'none';

export function sourcesOf({ excitation }: Pick<Question, 'excitation'>): Sources {
  if (excitation.kind === 'planeWaves') return directionList(excitation.directions);
  return isDriven(excitation) ? 'none' : 'monostatic';
}

function gridAngles(prefix: string, grid: DirectionGrid): Coordinate[] {
  const { azimuths, elevations } = grid;
  const rows = new Float64Array(directionCount(grid));
  return [
    numbered(
      `${prefix}azimuth`,
      'deg',
      rows.map((_, at) => azimuths[at % azimuths.length]),
    ),
    numbered(
      `${prefix}elevation`,
      'deg',
      rows.map((_, at) => elevations[Math.floor(at / azimuths.length)]),
    ),
  ];
}

export function farFieldValues(
  sources: Sources,
  grid: DirectionGrid,
  values: Float64Array,
  errors?: Float64Array,
): Pick<Measured, 'axes' | 'quantities'> {
  const coordinates = gridAngles('receiver_', grid);
  const axes: Axis[] =
    sources === 'monostatic'
      ? [{ name: 'direction', coordinates: [...gridAngles('source_', grid), ...coordinates] }]
      : [
          sourceAxis(sources === 'none' ? [{ azimuth: NaN, elevation: NaN }] : sources),
          { name: 'receiver', coordinates },
        ];
  return {
    axes,
    quantities: [
      {
        name: 'amplitude',
        unit: sources === 'none' ? 'Pa·m' : 'm',
        isComplex: true,
        values,
        errors,
      },
    ],
  };
}

/** 1 for each receiver on the far side of a plane. */
function hiddenAmong(receivers: Float64Array, { settings }: Posed): Uint8Array {
  const walls = wallsOf(settings);
  const hidden = new Uint8Array(receivers.length / 3);
  return walls.length > 0
    ? hidden.map((_, at) => Number(!!wallToward(walls, pointAt(receivers, at))))
    : hidden;
}

/** With zeros toward the hidden receivers. The values go round the receivers as often as need be. */
function heard(
  { amplitudes, errors }: Answer<'farField'>,
  hidden: Uint8Array,
): [values: Float64Array, errors?: Float64Array] {
  if (!hidden.includes(1)) return [amplitudes, errors];
  return [
    amplitudes.map((part, at) => (hidden[(at >> 1) % hidden.length] ? 0 : part)),
    errors?.map((error, at) => (hidden[at % hidden.length] ? 0 : error)),
  ];
}

export function farFieldReading(
  problem: Posed,
  question: Pick<Question, 'excitation' | 'convention'>,
  { receivers, withDirect }: { receivers: DirectionGrid; withDirect?: boolean },
): Reading {
  const [sources, vectors] = [sourcesOf(question), unitVectors(receivers)];
  const need: Extract<Need, { kind: 'farField' | 'waves' }> =
    sources === 'none'
      ? { kind: 'farField', drives: loadsOf(question, problem), receivers: vectors, withDirect }
      : sources === 'monostatic'
        ? { kind: 'waves', sources: vectors, grid: receivers }
        : {
            kind: 'waves',
            sources: Float64Array.from(sources.flatMap(unitVector)),
            receivers: vectors,
          };
  const hidden = hiddenAmong(vectors, problem);
  return reading(need, (answer) => ({
    ...farFieldValues(sources, receivers, ...heard(answer, hidden)),
    warnings: hidden.includes(1)
      ? ['Some receivers are on the wrong side of a plane, where there is no sound.']
      : [],
  }));
}

/** The far field of a vibration or of point sources, along unit vectors. */
export function readingToward(
  problem: Posed,
  question: Question,
  ways: Vector[],
  axes: Axis[],
  options: Pick<FarFieldNeed, 'withDirect' | 'nullShare'>,
): Reading {
  const receivers = Float64Array.from(ways.flat());
  const drives = loadsOf(question, problem);
  return reading({ kind: 'farField', drives, receivers, ...options }, (answer) => {
    const [values, errors] = heard(answer, hiddenAmong(receivers, problem));
    return {
      axes,
      quantities: [{ name: 'amplitude', unit: 'Pa·m', isComplex: true, values, errors }],
    };
  });
}

export function withCrossSections(dataset: Dataset): Dataset {
  const [amplitude] = dataset.quantities;
  const { isComplex, values } = amplitude;
  const squared = (row: number): number =>
    isComplex
      ? values[2 * row] * values[2 * row] + values[2 * row + 1] * values[2 * row + 1]
      : values[row] ** 2;
  return {
    ...dataset,
    quantities: [
      amplitude,
      derived(amplitude, 'differential_cross_section', 'm²', squared),
      derived(amplitude, 'sonar_cross_section', 'm²', (row) => 4 * Math.PI * squared(row)),
      // An exact null, as of a dipole, has no level.
      derived(amplitude, 'target_strength', 'dB', (row) =>
        modulusAt(amplitude, row) === 0 ? NaN : 10 * Math.log10(squared(row)),
      ),
    ],
  };
}

export const farField: Observable<'farField'> = {
  title: 'Far field',
  keys: ['receivers'],
  optionalKeys: ['withDirect'],
  objection: ({ excitation, result }) =>
    !!result.withDirect &&
    excitation.kind !== 'pointSources' &&
    'Only point sources have direct sound in the far field.',

  declare: (problem, question) => farFieldReading(problem, question, question.result),
  present: withCrossSections,
};
