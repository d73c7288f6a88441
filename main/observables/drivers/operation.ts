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
  split,
  times,
  total,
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

export function operationOf(unit: Dataset, drivers: Driver[]): Operation {
  const coupling = couplingOf(unit);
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
  const stateOf = (pushes: ComplexArray, reactions: ComplexArray): State => ({
    pushes,
    reactions,
    velocities: roots.map((root, at) =>
      scaled(complexAt(difference(pushes, reactions), at), 1 / root),
    ),
  });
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
        const moved = total(
          pushes,
          combination(column, inverse).map((part) => miss * part),
        );
        const reactions = combination(moved, columns);
        reactions[2 * row] += miss;
        return stateOf(moved, reactions);
      });
    return { ...stateOf(pushes, combination(pushes, columns)), voltages, rivals };
  };
  return {
    ...drivenBy(voltagesOf(elements, frequency)),
    unit,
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
export function summed(quantity: Quantity, { pushes, rivals }: Driven): Quantity {
  const count = pushes.length / 2;
  const parts = split(quantity.values, count);
  const values = combination(pushes, parts);
  if (!quantity.errors) return { ...quantity, values };
  const rows = countOf(quantity) / count;
  const squares = new Float64Array(rows);
  for (const rival of rivals ?? []) {
    const change = combination(difference(rival.pushes, pushes), parts);
    for (let row = 0; row < rows; row++)
      squares[row] += change[2 * row] ** 2 + change[2 * row + 1] ** 2;
  }
  split(quantity.errors, count).forEach((errors, cone) => {
    const size = modulus(complexAt(pushes, cone));
    for (let row = 0; row < rows; row++) squares[row] += (size * errors[row]) ** 2;
  });
  return { ...quantity, values, errors: squares.map(Math.sqrt) };
}
