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
import type { Need } from '../engine/factorization.js';
import { loadsOf, sourceAxis } from './loads.js';
import { reading, type Measured, type Observable, type Posed, type Reading } from './observable.js';
import { pointAt } from '../../geometry/vector.js';
import { wallsOf, wallToward } from '../../solver/layout/arrangement.js';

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

/** Sets the values toward the far side of a plane to zero. They go round the receivers as often as need be. */
export function inFrontOfWalls(
  { settings }: Posed,
  receivers: Float64Array,
  values: Float64Array,
  width = 2,
): Float64Array {
  const walls = wallsOf(settings);
  return walls.length > 0
    ? values.map((part, at) =>
        wallToward(walls, pointAt(receivers, Math.floor(at / width) % (receivers.length / 3)))
          ? 0
          : part,
      )
    : values;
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
  const isHidden = inFrontOfWalls(
    problem,
    vectors,
    new Float64Array(vectors.length / 3).fill(1),
    1,
  ).includes(0);
  return reading(need, ({ amplitudes, errors, outcome, warnings }) => ({
    ...farFieldValues(
      sources,
      receivers,
      inFrontOfWalls(problem, vectors, amplitudes),
      errors && inFrontOfWalls(problem, vectors, errors, 1),
    ),
    outcome,
    warnings: [
      ...warnings,
      ...(isHidden
        ? ['Some receivers are on the wrong side of a plane, where there is no sound.']
        : []),
    ],
  }));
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
