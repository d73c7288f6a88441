import { burtonMiller } from './burton-miller.js';
import { combinedField } from './combined-field.js';
import type { Formulation, FormulationName } from './formulation.js';

const formulations: Record<FormulationName, Formulation> = {
  'combined-field': combinedField,
  'burton-miller': burtonMiller,
};

export function formulationOf({ formulation }: { formulation: FormulationName }): Formulation {
  return formulations[formulation];
}
