// The drivers at work. Pushes v on the terminated cones give the air's reaction W v and the motion
// (I − W) v. The motors fix v, and any sound is then the sum of the cones' own with those weights.
import {
  combination,
  complexArray,
  complexAt,
  difference,
  modulus,
  plus,
  scaled,
  times,
  type Complex,
} from '../../../common/complex.js';
import type { ComplexArray } from '../../../native/addon.js';
import { moduli } from '../../../solver/check/value-errors.js';
import { invertedColumns } from '../../../solver/inverse.js';
import { countOf, type Dataset, type Quantity } from '../../contract/dataset.js';
import type { Driver } from '../../contract/drivers.js';
import { elementsOf, lumpedImpedance, voltagesOf, type Element } from './circuit.js';
import { couplingOf, type Coupling } from './coupling.js';

export interface State {
  pushes: ComplexArray;
  reactions: ComplexArray;
  /** Of each cone, in m/s. */
  velocities: Complex[];
}

/** With the states that the error of the reaction on each cone would give instead. */
export interface Driven extends State {
  voltages: Complex[];
  rivals?: State[];
}

export interface Operation extends Driven {
  /** What was solved. */
  unit: Dataset;
  coupling: Coupling;
  elements: Element[];
  /** The same drivers on a measuring bench. */
  onBench: () => Driven;
  /** What was solved, just below and just above the frequency, and the error in seconds of a delay between them. */
  slope?: { below: Dataset; above: Dataset; error: number };
}

type Motion = Omit<Operation, 'unit'>;

/** By stored coupling. Reading it takes longer than all the arithmetic of a change of filter. */
const known = new WeakMap<object, { coupling: Coupling; drivers: Driver[]; motion: Motion }>();

export function operationOf(unit: Dataset, drivers: Driver[]): Operation {
  const key = unit.coupling ?? unit;
  const last = known.get(key);
  const coupling = last?.coupling ?? couplingOf(unit);
  const motion = last?.drivers === drivers ? last.motion : motionFor(coupling, drivers);
  known.set(key, { coupling, drivers, motion });
  return { ...motion, unit };
}

function motionFor(coupling: Coupling, drivers: Driver[]): Motion {
  const { cones, reactions: columns, errors, frequency } = coupling;
  const elements = elementsOf(drivers, coupling);
  const { length } = elements;
  const roots = cones.map(({ resistance }) => Math.sqrt(resistance));
  const shares = elements.map(({ count }, at) => roots[at] / count);
  // The force on one driver is L (v − W v) + share × W v, where L is the lumped impedance over the root.
  const lumped = elements.map((other, column) =>
    complexArray(length, (row) =>
      scaled(lumpedImpedance(elements[row], other, elements, coupling), 1 / roots[column]),
    ),
  );
  const excess = lumped.map((column, at) => column.with(2 * at, column[2 * at] - shares[at]));
  const inverse = invertedColumns(
    lumped.map((column, at) => difference(column, combination(columns[at], excess))),
  );
  const stateOf = (pushes: ComplexArray, reactions: ComplexArray): State => {
    const motions = difference(pushes, reactions);
    const velocities = roots.map((root, at) => scaled(complexAt(motions, at), 1 / root));
    return { pushes, reactions, velocities };
  };
  const drivenBy = (voltages: Complex[]): Driven => {
    const forces = complexArray(length, (at) =>
      scaled(times(voltages[at], elements[at].admittance), elements[at].bl),
    );
    const pushes = combination(forces, inverse);
    const sizes = moduli(pushes);
    const rivals =
      errors &&
      excess.map((column, row) => {
        const miss = Math.hypot(...errors.map((own, at) => own[row] * sizes[at]));
        const moved = combination(column, inverse);
        for (let at = 0; at < moved.length; at++) moved[at] = pushes[at] + miss * moved[at];
        const reactions = combination(moved, columns);
        reactions[2 * row] += miss;
        return stateOf(moved, reactions);
      });
    return { ...stateOf(pushes, combination(pushes, columns)), voltages, rivals };
  };
  return {
    ...drivenBy(voltagesOf(elements, frequency)),
    coupling,
    elements,
    onBench: () => drivenBy(voltagesOf(elements, frequency, true)),
  };
}

/** A complex value of a state, and its error. Only a value that is analytic in the state will do. */
export function valueIn(
  driven: Driven,
  valueOf: (state: State) => Complex,
): Complex & { error?: number } {
  const value = valueOf(driven);
  const changes = driven.rivals?.map((rival) => modulus(plus(valueOf(rival), scaled(value, -1))));
  return { ...value, error: changes && Math.hypot(...changes) };
}

/** The sum over the cones, of a quantity whose first axis runs over them. */
export function summed(quantity: Quantity, { pushes, rivals = [] }: Driven): Quantity {
  const { values: parts, errors: partErrors } = quantity;
  const count = pushes.length / 2;
  const rows = countOf(quantity) / count;
  const values = new Float64Array(2 * rows);
  const errors = partErrors && new Float64Array(rows);
  // This runs for every value at each step of a drag, so it makes no arrays of its own.
  for (let row = 0; row < rows; row++) {
    let squares = 0;
    for (let state = -1; state < (errors ? rivals.length : 0); state++) {
      const weights = state < 0 ? pushes : rivals[state].pushes;
      let re = 0;
      let im = 0;
      for (let cone = 0, at = 2 * row; cone < 2 * count; cone += 2, at += 2 * rows) {
        re += weights[cone] * parts[at] - weights[cone + 1] * parts[at + 1];
        im += weights[cone] * parts[at + 1] + weights[cone + 1] * parts[at];
      }
      if (state >= 0) squares += (re - values[2 * row]) ** 2 + (im - values[2 * row + 1]) ** 2;
      else {
        values[2 * row] = re;
        values[2 * row + 1] = im;
      }
    }
    if (!errors) continue;
    for (let cone = 0; cone < count; cone++)
      squares +=
        (pushes[2 * cone] ** 2 + pushes[2 * cone + 1] ** 2) * partErrors[cone * rows + row] ** 2;
    errors[row] = Math.sqrt(squares);
  }
  return { ...quantity, values, errors };
}
