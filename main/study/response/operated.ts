// From what was solved for drivers to what they send, with a verdict of its own.
import { overallError } from '../../../solver/check/value-errors.js';
import { percentText } from '../../contract/check.js';
import { coordinateValues, type Dataset } from '../../contract/dataset.js';
import { driversOf, type Question } from '../../contract/question.js';
import { operationOf, summed, type Operation } from '../../observables/drivers/operation.js';
import type { Surroundings } from '../../observables/observable.js';
import { observableOf } from '../../observables/observables.js';
import { traitsOf, type Traits } from './traits.js';

const WARNING =
  'The drivers magnify the error at some frequencies, where they cancel each other or resonate sharply.';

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
  const { operate, isRagged, hasSlope } = observableOf(question);
  const operation = { ...operationOf(unit, driversOf(question)), slope };
  const sum = sumOf(operation);
  const dataset = { ...sum, ...operate?.(sum, operation) };
  if (!unit.check) return dataset;

  // What `operate` gives may change its shape with the drivers.
  const key = operate ? question : question.result;
  const kept = known.get(key);
  const isSame = kept?.surroundings === surroundings && !isRagged;
  const traits = isSame ? kept.traits : traitsOf(question, dataset, surroundings);
  known.set(key, { surroundings, traits });
  // The drivers' own figures are judged by the impedance and the level.
  const { quantities } = dataset;
  const scales = traits.scalesOf(quantities, operation.coupling.frequency);
  const areas = isRagged ? coordinateValues(dataset, 'area') : undefined;
  const errorEstimate = Math.max(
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
  const { accuracy } = unit.check;
  const isMagnified = errorEstimate > accuracy && unit.check.errorEstimate <= accuracy;
  const warning = `${WARNING} Those values miss the ${percentText(accuracy)} target. Ask for a tighter accuracy to resolve them.`;
  return {
    ...dataset,
    check: { ...unit.check, errorEstimate },
    warnings: [...unit.warnings, ...(isMagnified ? [warning] : [])],
  };
}
