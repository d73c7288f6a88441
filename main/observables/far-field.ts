import {
  decibels,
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
import type { Checked } from '../../solver/check/answers.js';
import type { Factorization, SolveOptions } from '../engine/factorization.js';
import { loadsOf, sourceAxis } from './loads.js';
import type { Measured, Observable } from './observable.js';
import { waveFarFields } from './wave-far-fields.js';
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
  { settings }: Factorization,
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

export async function measureFarField(
  factorization: Factorization,
  question: Question,
  { receivers, withDirect }: { receivers: DirectionGrid; withDirect?: boolean },
  options: SolveOptions,
): Promise<Measured> {
  const [sources, vectors] = [sourcesOf(question), unitVectors(receivers)];
  const solve = (): Promise<Checked & { amplitudes: Float64Array }> => {
    if (sources === 'none')
      return factorization.radiate(loadsOf(question, factorization)[0], vectors, {
        ...options,
        withDirect,
      });
    if (sources === 'monostatic')
      return waveFarFields(
        factorization,
        vectors,
        undefined,
        {
          solve: () => factorization.echoes(receivers, options),
          change: () => factorization.echoChanges(receivers, options),
        },
        options,
      );
    const from = Float64Array.from(sources.flatMap(unitVector));
    // A lone wave gets every thread for its receivers.
    const patterns = (): Promise<Float64Array> =>
      sources.length === 1
        ? factorization.bistatic(unitVector(sources[0]), vectors, options)
        : factorization.matrix(from, vectors, options);
    const change = (): Promise<Float64Array> => factorization.waveChanges(from, vectors, options);
    return waveFarFields(factorization, from, vectors, { solve: patterns, change }, options);
  };
  const { amplitudes, errors, outcome, warnings } = await solve();
  const isHidden = inFrontOfWalls(
    factorization,
    vectors,
    new Float64Array(vectors.length / 3).fill(1),
    1,
  ).includes(0);
  return {
    ...farFieldValues(
      sources,
      receivers,
      inFrontOfWalls(factorization, vectors, amplitudes),
      errors && inFrontOfWalls(factorization, vectors, errors, 1),
    ),
    outcome,
    warnings: [
      ...warnings,
      ...(isHidden
        ? ['Some receivers are on the wrong side of a plane, where there is no sound.']
        : []),
    ],
  };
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
  measure: (factorization, question, options) =>
    measureFarField(factorization, question, question.result, options),
  present: withCrossSections,
};

export const levels: Observable<'levels'> = {
  async measure(factorization, question, options) {
    const measured = await measureFarField(
      factorization,
      question,
      { ...question.result, withDirect: true },
      options,
    );
    return { ...measured, axes: measured.axes.slice(1) };
  },
  present(dataset) {
    const pressure = { ...dataset.quantities[0], name: 'pressure_at_1m', unit: 'Pa' };
    const { values } = pressure;
    const phase = derived(
      pressure,
      'phase',
      'deg',
      (row) => (180 / Math.PI) * Math.atan2(values[2 * row + 1], values[2 * row]),
    );
    const level = decibels(pressure, 'level_at_1m', Math.SQRT2 * dataset.referencePressure);
    return { ...dataset, quantities: [pressure, level, ...(pressure.isComplex ? [phase] : [])] };
  },
};
