import type { Option } from 'commander';
import { conventionSchema } from '../contract/convention.js';
import { choiceOption } from './options.js';

export function conventionOption(): Option {
  return choiceOption(
    '--convention <name>',
    'of complex inputs and outputs: e^(-iωt), or e^(+jωt) for engineering',
    conventionSchema.options,
  ).default('physics');
}
