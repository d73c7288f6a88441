// The totals of drivers, from the factors of their mutual powers.
import {
  complexAt,
  joined,
  modulus,
  norm,
  quotient,
  scaled,
  split,
} from '../../../common/complex.js';
import {
  coordinateValues,
  modulusAt,
  numbered,
  single,
  type Dataset,
  type Quantity,
} from '../../contract/dataset.js';
import { unitVector } from '../../contract/directions.js';
import type { Oriented, Question } from '../../contract/question.js';
import { loadsOf } from '../loads.js';
import { reading, type Posed, type Reading } from '../observable.js';
import { axisOf } from '../orientation.js';
import { valueIn, type Operation } from './operation.js';

/** The unit of a quantity whose squares are wanted. */
export const ROOT_OF_POWER = '√W';

export function powerReading(problem: Posed, question: Question & { result: Oriented }): Reading {
  const [axis] = axisOf(problem, question);
  const drives = loadsOf(question, problem);
  const angles = [
    numbered('axis_azimuth', 'deg', [axis.azimuth]),
    numbered('axis_elevation', 'deg', [axis.elevation]),
  ];
  const rows = numbered('row', '', [...drives.keys()]);
  return reading({ kind: 'powers', drives, axis: unitVector(axis) }, ({ values, errors }) => ({
    axes: [
      { name: 'axis', coordinates: angles },
      { name: 'row', coordinates: [rows] },
    ],
    quantities: ['radiated', 'absorbed', 'axial'].map((name, place): Quantity => {
      const own = (all: Float64Array): Float64Array =>
        joined(split(all, 3 * drives.length).filter((_, at) => at % 3 === place));
      return {
        name,
        unit: ROOT_OF_POWER,
        ...(place === 0 && { role: 'pattern' }),
        isComplex: true,
        values: own(values),
        errors: errors && own(errors),
      };
    }),
  }));
}

/** Those of a vibration, with each driver in the place of a region. */
export function powersOf(sum: Dataset, operation: Operation): Pick<Dataset, 'axes' | 'quantities'> {
  const { elements, velocities, coupling } = operation;
  const [radiated, absorbed, axial] = sum.quantities.map((factor) => {
    const changes = factor.errors?.map(
      (error, row) => error * (2 * modulusAt(factor, row) + error),
    );
    return single(`${factor.name}_power`, 'W', norm(factor.values) ** 2, changes && norm(changes));
  });
  const characteristic = coupling.medium.density * coupling.medium.soundSpeed;
  const planeWave = coupling.cones.reduce(
    (all, { squaredArea }, at) =>
      all + (characteristic * squaredArea * modulus(velocities[at]) ** 2) / 2,
    0,
  );
  const impedances = coupling.cones.map(({ resistance, area }, at): Quantity => {
    const { re, im, error } = valueIn(operation, (state) =>
      scaled(
        quotient(complexAt(state.reactions, at), state.velocities[at]),
        Math.sqrt(resistance) / (characteristic * Math.abs(area)),
      ),
    );
    // A cone that hardly moves has no impedance to speak of.
    const isKnown = Math.hypot(re, im) > (error ?? 0);
    return {
      ...single('radiation_impedance', '', NaN, error === undefined || isKnown ? error : NaN),
      region: elements[at].driver.name,
      role: 'ratio',
      isComplex: true,
      values: isKnown ? Float64Array.of(re, im) : Float64Array.of(NaN, NaN),
    };
  });
  const label = (name: string): Quantity => ({
    ...single(name, 'deg', coordinateValues(sum, name)[0]),
    role: 'label',
  });
  return {
    axes: sum.axes.slice(0, 1),
    quantities: [
      radiated,
      { ...absorbed, errors: undefined },
      axial,
      label('axis_azimuth'),
      label('axis_elevation'),
      single('plane_wave_power', 'W', planeWave),
      ...impedances,
    ],
  };
}
