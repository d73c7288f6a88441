import { joined } from '../../common/complex.js';
import {
  coordinatesOf,
  countOf,
  rowCount,
  type Axis,
  type Coordinate,
  type Dataset,
  type Verdict,
} from '../contract/dataset.js';
import type { Question } from '../contract/question.js';

/** The answer to one question of a study. */
export interface Result {
  question: Question;
  /** In rising frequency. They are made one by one, since all together may not fit in memory. */
  parts: () => Iterable<Dataset>;
}

/** The parts as one dataset. Where their axes differ, as a surface's do, it has one axis of rows. */
export function stacked({ parts }: Pick<Result, 'parts'>): Dataset {
  const all = [...parts()];
  const [first] = all;
  if (all.length === 1) return first;
  const alongRows = (part: Dataset): Axis[] => {
    const rows = Array.from({ length: rowCount(part) }, (_, row) => row);
    const coordinates = coordinatesOf(part).map(({ at, name, unit, values }) => ({
      name,
      unit,
      values:
        values instanceof Float64Array
          ? Float64Array.from(rows, (row) => Number(at(row)))
          : rows.map((row) => String(at(row))),
    }));
    return [{ name: 'node', coordinates }];
  };
  const axes = all.map((part) => (first.surface ? alongRows(part) : part.axes));
  const coordinates = axes[0][0].coordinates.map((like, index): Coordinate => {
    const lists = axes.map(([own]) => own.coordinates[index].values);
    return {
      ...like,
      values:
        like.values instanceof Float64Array
          ? joined(lists as Float64Array[])
          : (lists as string[][]).flat(),
    };
  });
  const quantities = first.quantities.map((like, index) => {
    const own = all.map((part) => part.quantities[index]);
    const errors = own.map((each) => each.errors ?? new Float64Array(countOf(each)).fill(NaN));
    return {
      ...like,
      values: joined(own.map(({ values }) => values)),
      errors: own.some((each) => each.errors) ? joined(errors) : undefined,
    };
  });
  return {
    ...first,
    ...verdictOver(all),
    axes: [{ ...axes[0][0], coordinates }, ...axes[0].slice(1)],
    quantities,
    surface: undefined,
  };
}

/** The worst check, and every warning once. */
export function verdictOver(verdicts: Verdict[]): Verdict {
  return {
    check: verdicts
      .map(({ check }) => check)
      .reduce(
        (a, b) =>
          a &&
          b && {
            // Each remark holds for the whole, whichever part has it.
            ...a,
            ...b,
            ...(a.errorEstimate >= b.errorEstimate && a),
          },
      ),
    warnings: [...new Set(verdicts.flatMap(({ warnings }) => warnings))],
  };
}
