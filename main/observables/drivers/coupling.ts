// What is solved and kept for drivers: the sound of each terminated cone, and the air's reaction on them
// all. See solver/check/termination.ts. Neither depends on a motor, a voltage or a filter.
import { split } from '../../../common/complex.js';
import type { ComplexArray } from '../../../native/addon.js';
import { isGas } from '../../contract/level.js';
import { media } from '../../contract/media.js';
import { coordinateValues, numbered, type Axis, type Dataset } from '../../contract/dataset.js';
import { driversOf, type Question } from '../../contract/question.js';
import { reading, together, type Posed, type Reading } from '../observable.js';
import { conesOf, type Cone } from './cones.js';

const KEPT = { resistance: 'N·s/m', area: 'm²', squaredArea: 'm²', images: '' } as const;

export interface Coupling {
  frequency: number;
  cones: Pick<Cone, keyof typeof KEPT>[];
  /** Of the medium, and of what a back volume holds, which is air under a liquid. */
  medium: Fluid;
  gas: Fluid;
  /** By column, as are their errors. */
  reactions: ComplexArray[];
  errors?: Float64Array[];
}
type Fluid = Record<'density' | 'soundSpeed', number>;

function placesAxis(name: string, count: number): Axis {
  return { name, coordinates: [numbered(name, '', [...Array(count).keys()])] };
}

/** For drivers, what is read has one more axis, and comes with its coupling. */
export function withCoupling(own: Reading, problem: Posed, question: Question): Reading {
  const drivers = driversOf(question);
  if (drivers.length === 0) return own;
  const cones = conesOf(problem, drivers);
  const { medium } = problem.settings;
  const coordinates = [
    ...placesAxis('cone', cones.length).coordinates,
    ...Object.entries(KEPT).map(([name, unit]) =>
      numbered(
        name,
        unit,
        cones.map((cone) => cone[name as keyof typeof KEPT]),
      ),
    ),
  ];
  const fluid = [
    numbered('density', 'kg/m³', [medium.density]),
    numbered('soundSpeed', 'm/s', [medium.soundSpeed]),
  ];
  const drives = cones.map(({ load }) => load);
  const reactions = reading({ kind: 'reactions', drives }, ({ values, errors }) => ({
    axes: [
      { name: 'medium', coordinates: fluid },
      { name: 'cone', coordinates },
      placesAxis('pushed', cones.length),
    ],
    quantities: [{ name: 'reaction', unit: '', role: 'pattern', isComplex: true, values, errors }],
  }));
  return together([own, reactions], ([values, coupling]) => ({
    ...values,
    axes: [placesAxis('cone', cones.length), ...values.axes],
    coupling,
  }));
}

export function couplingOf({ coupling }: Dataset): Coupling {
  if (!coupling) throw new Error('The sound of drivers was stored without their coupling.');
  const at = (name: string, place = 0): number => coordinateValues(coupling, name)[place];
  const { length } = coordinateValues(coupling, 'cone');
  const [{ values, errors }] = coupling.quantities;
  const medium = { density: at('density'), soundSpeed: at('soundSpeed') };
  return {
    frequency: at('frequency'),
    cones: Array.from({ length }, (_, cone) => ({
      resistance: at('resistance', cone),
      area: at('area', cone),
      squaredArea: at('squaredArea', cone),
      images: at('images', cone),
    })),
    medium,
    gas: isGas(medium) ? medium : media.air,
    reactions: split(values, length),
    errors: errors && split(errors, length),
  };
}
