import { combination, difference, joined } from '../../../common/complex.js';
import { invertedColumns } from '../../../solver/inverse.js';
import { quantityOf, type Dataset } from '../../contract/dataset.js';
import { summed, type Operation, type State } from './operation.js';

/** What each driver sends by its own motion, while the others are held still. */
export function contributionsOf(
  sum: Dataset,
  operation: Operation,
): Pick<Dataset, 'axes' | 'quantities'> {
  const { unit, coupling, elements, rivals } = operation;
  // Column j has the pushes that move cone j alone.
  const alone = invertedColumns(
    coupling.reactions.map((column, at) =>
      column.map((part, index) => Number(index === 2 * at) - part),
    ),
  );
  const parts = alone.map((column, cone) => {
    const own = (state: State): State => ({
      ...state,
      pushes: combination(difference(state.pushes, state.reactions).subarray(2 * cone), [column]),
    });
    return summed(quantityOf(unit, 'total'), {
      ...operation,
      ...own(operation),
      rivals: rivals?.map(own),
    });
  });
  const names = elements.map(({ driver }) => driver.name);
  return {
    axes: [
      sum.axes[0],
      { name: 'drive', coordinates: [{ name: 'region', unit: '', values: names }] },
      ...sum.axes.slice(1),
    ],
    quantities: [
      {
        name: 'contribution',
        unit: 'Pa',
        isComplex: true,
        values: joined(parts.map(({ values }) => values)),
        errors: parts[0].errors && joined(parts.map(({ errors }) => errors ?? [])),
      },
    ],
  };
}
