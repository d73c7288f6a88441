import { Option } from 'commander';
import { conventionSchema } from '../contract/convention.js';

export function conventionOption(): Option {
  return new Option(
    '--convention <name>',
    'of complex inputs and outputs: e^(-iωt), or e^(+jωt) for engineering',
  )
    .choices(conventionSchema.options)
    .default('physics');
}
