import type { Pressures } from '../../solver/field/pressure.js';
import { patchOfNodes } from '../../solver/surface/patches.js';
import {
  decibels,
  numbered,
  quantityOf,
  triples,
  type Axis,
  type Dataset,
} from '../contract/dataset.js';
import { unitVector } from '../contract/directions.js';
import { wavesOf, type Question } from '../contract/question.js';
import { placedSlice, slicePoints } from '../contract/slice.js';
import type { Answer, Need } from '../engine/factorization.js';
import { forOneWave, loadsOf, sourceAxis } from './loads.js';
import {
  andThen,
  reading,
  type Measured,
  type Observable,
  type Posed,
  type Reading,
} from './observable.js';
import { InputError } from '../../common/input-error.js';
import { placeText } from '../../geometry/planes/half-space.js';
import { pointAt } from '../../geometry/vector.js';
import { isEntered } from '../../solver/layout/filled-spaces.js';
import { wallBefore, wallsOf } from '../../solver/layout/arrangement.js';
import { BATCH_SIZE } from '../../solver/check/measurement.js';

export function pointAxis(points: Float64Array): Axis {
  return { name: 'point', coordinates: triples('', 'm', points) };
}

/** NaN at each void point. `width` is 2 for complex values. */
export function inFluid(values: Float64Array, isVoid: Uint8Array, width: number): Float64Array {
  return values.map((value, at) => (isVoid[Math.floor(at / width) % isVoid.length] ? NaN : value));
}

export function voidWarnings(isVoid: Uint8Array): string[] {
  return isVoid.includes(0) ? [] : ['No point lies in the fluid. Are the coordinates in metres?'];
}

export function pressureValues(
  points: Float64Array,
  { scattered, total, isVoid, errors }: Pressures & { errors?: Float64Array },
): Pick<Measured, 'axes' | 'quantities'> {
  const common = { unit: 'Pa', isComplex: true, errors: errors && inFluid(errors, isVoid, 1) };
  return {
    axes: [pointAxis(points)],
    quantities: [
      { ...common, name: 'scattered', values: inFluid(scattered, isVoid, 2) },
      { ...common, name: 'total', role: 'total', values: inFluid(total, isVoid, 2) },
    ],
  };
}

function surfaceValues({ mesh, ...field }: Answer<'surface'>, regionNames: string[]): Measured {
  const regions = Array.from(
    patchOfNodes(mesh.orders),
    (patch) => regionNames[mesh.regions[patch]],
  );
  const coordinates = [
    ...triples('', 'm', field.points),
    ...triples('normal_', '', field.normals),
    numbered('area', 'm²', field.weights),
    { name: 'region', unit: '', values: regions },
  ];
  return {
    axes: [{ name: 'node', coordinates }],
    quantities: [
      { name: 'total', unit: 'Pa', isComplex: true, values: field.pressure, errors: field.errors },
      { name: 'velocity', unit: 'm/s', isComplex: true, values: field.velocity },
    ],
    surface: { mesh, regionNames },
  };
}

export function pressureReading(problem: Posed, question: Question, points: Float64Array): Reading {
  const sources = wavesOf(question.excitation);
  const { settings, body } = problem;
  const isAlone = wallsOf(settings).length === 0 && !isEntered(body, settings);
  const isReciprocal = isAlone && sources.length > BATCH_SIZE && points.length / 3 <= BATCH_SIZE;
  const need: Extract<Need, { kind: 'pressure' | 'reciprocalPressure' }> = isReciprocal
    ? {
        kind: 'reciprocalPressure',
        directions: Float64Array.from(sources.flatMap(unitVector)),
        points,
      }
    : { kind: 'pressure', drives: loadsOf(question, problem), points };
  return reading(need, (field) => {
    const lost =
      question.result.kind === 'slice'
        ? -1
        : field.isVoid.findIndex(
            (isVoid, at) =>
              isVoid === 1 && wallBefore(wallsOf(settings), pointAt(points, at)) !== undefined,
          );
    if (lost >= 0 && settings.baffle)
      throw new InputError(
        `The point at ${placeText(pointAt(points, lost))} is behind the baffle, and in no recess of it.`,
      );
    const { axes, quantities } = pressureValues(points, field);
    return {
      axes: sources.length > 1 ? [sourceAxis(sources), ...axes] : axes,
      quantities,
      warnings: voidWarnings(field.isVoid),
    };
  });
}

/** The level of the total pressure follows it. */
export function withLevel(dataset: Dataset): Dataset {
  const total = quantityOf(dataset, 'total');
  const level = decibels(total, 'level', Math.SQRT2 * dataset.referencePressure);
  return {
    ...dataset,
    quantities: dataset.quantities.flatMap((each) => (each === total ? [each, level] : each)),
  };
}

export const points: Observable<'points'> = {
  title: 'Pressure at points',
  keys: ['points'],
  inInterior: 'also',

  declare: (problem, question) =>
    pressureReading(problem, question, Float64Array.from(question.result.points)),
  present: withLevel,
};

export const slice: Observable<'slice'> = {
  title: 'Slice',
  keys: ['slice'],
  inInterior: 'also',
  objection: forOneWave,

  declare(problem, question) {
    const placed = placedSlice(question.result.slice, problem.body.report.bounds);
    return andThen(pressureReading(problem, question, slicePoints(placed)), (measured) => ({
      ...measured,
      slice: placed,
    }));
  },
  present: withLevel,
};

export const surface: Observable<'surface'> = {
  title: 'Surface field',
  keys: [],
  flag: 'pressure and normal velocity on the body',
  inInterior: 'also',
  objection: forOneWave,

  declare(problem, question) {
    const drive = loadsOf(question, problem);
    const { regionNames } = problem.body.mesh;
    if (!problem.isLive)
      return reading({ kind: 'surface', drive }, (field) => surfaceValues(field, regionNames));
    return reading({ kind: 'displayedSurface', drive }, ({ quantity, values, motion }) => {
      const places = new Float64Array(values.length / (2 * drive.length)).map((_, at) => at);
      return {
        axes: [{ name: 'vertex', coordinates: [numbered('vertex', '', places)] }],
        quantities: [
          { name: quantity, unit: 'Pa', isComplex: true, values },
          ...(motion ? [{ name: 'motion', unit: 'Pa', isComplex: true, values: motion }] : []),
        ],
      };
    });
  },
  present: (dataset) => (dataset.surface ? withLevel(dataset) : dataset),
  isRagged: true,
};
