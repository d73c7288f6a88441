// From what was solved for drivers to what they send, with a verdict of its own.
import { overallError } from '../../../solver/check/value-errors.js';
import { percentText } from '../../contract/check.js';
import { coordinateValues, type Dataset } from '../../contract/dataset.js';
import { driversOf, type Question } from '../../contract/question.js';
import { operationOf, summed, type Operation } from '../../observables/drivers/operation.js';
import { hasFloor } from '../../observables/floor.js';
import type { Surroundings } from '../../observables/observable.js';
import { observableOf } from '../../observables/observables.js';
import { traitsOf, type Traits } from './traits.js';

const WARNING =
  'The drivers magnify the error at some frequencies, where they cancel each other or resonate sharply.';

/** Of the largest value. A lobe counts with no more than this share in the scale of another. */
const STRONG_SHARE = 0.5;

const known = new WeakMap<object, { surroundings: Surroundings; traits: Traits }>();

function sumOf(operation: Operation): Dataset {
  const { axes, quantities } = operation.unit;
  return {
    ...operation.unit,
    axes: axes.toSpliced(1, 1),
    quantities: quantities.map((quantity) => summed(quantity, operation)),
    coupling: undefined,
  };
}

/** Where the worst value of a far field is among its strongest, it is its own scale, and no lobes need be sought. */
function plainEstimate(dataset: Dataset, question: Question): number | undefined {
  const [{ values, errors, isComplex }] = dataset.quantities;
  if (!errors || !isComplex || !hasFloor(question, dataset)) return undefined;
  let worst = 0;
  let own = 0;
  let largest = 0;
  for (let row = 0; row < errors.length; row++) {
    const squared = values[2 * row] ** 2 + values[2 * row + 1] ** 2;
    largest = Math.max(largest, squared);
    if (errors[row] ** 2 <= worst * squared) continue;
    worst = errors[row] ** 2 / squared;
    own = squared;
  }
  return own > STRONG_SHARE ** 2 * largest ? Math.sqrt(worst) : undefined;
}

function estimateOf(
  dataset: Dataset,
  question: Question,
  surroundings: Surroundings,
  { coupling }: Operation,
): number {
  const { operate, isRagged, hasSlope } = observableOf(question);
  // What `operate` gives may change its shape with the drivers.
  const key = operate ? question : question.result;
  const kept = known.get(key);
  const isSame = kept?.surroundings === surroundings && !isRagged;
  const traits = isSame ? kept.traits : traitsOf(question, dataset, surroundings);
  known.set(key, { surroundings, traits });
  // The drivers' own figures are judged by the impedance and the level.
  const { quantities } = dataset;
  const scales = traits.scalesOf(quantities, coupling.frequency);
  const areas = isRagged ? coordinateValues(dataset, 'area') : undefined;
  return Math.max(
    ...quantities
      .slice(0, hasSlope ? 2 : 1)
      .map(({ errors = new Float64Array() }, at) =>
        overallError(
          errors.includes(NaN) ? errors.map((error) => error || 0) : errors,
          scales[at],
          areas,
        ),
      ),
  );
}

/** The values alone, of a result that is linear in the sound. */
export function operatedSum(unit: Dataset, question: Question): Dataset {
  return unit.coupling ? sumOf(operationOf(unit, driversOf(question))) : unit;
}

/** Any other dataset stays as it is. */
export function operated(
  unit: Dataset,
  question: Question,
  surroundings: Surroundings,
  slope?: Operation['slope'],
): Dataset {
  if (!unit.coupling) return unit;
  const { operate } = observableOf(question);
  const operation = { ...operationOf(unit, driversOf(question)), slope };
  const sum = sumOf(operation);
  const dataset = { ...sum, ...operate?.(sum, operation) };
  if (!unit.check) return dataset;

  const errorEstimate =
    plainEstimate(dataset, question) ?? estimateOf(dataset, question, surroundings, operation);
  const { accuracy } = unit.check;
  const isMagnified = errorEstimate > accuracy && unit.check.errorEstimate <= accuracy;
  const warning = `${WARNING} Those values miss the ${percentText(accuracy)} target. Ask for a tighter accuracy to resolve them.`;
  return {
    ...dataset,
    check: { ...unit.check, errorEstimate },
    warnings: [...unit.warnings, ...(isMagnified ? [warning] : [])],
  };
}
