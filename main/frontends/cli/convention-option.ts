import type { Command, Option } from 'commander';
import { conventionSchema, type Convention } from '../../contract/convention.js';
import { conventionOfProject } from '../../study/project-contents.js';
import { choiceOption } from './options.js';

export function conventionOption(): Option {
  return choiceOption(
    '--convention <name>',
    'of complex inputs and outputs: e^(-iωt), or e^(+jωt) for engineering',
    conventionSchema.options,
  ).default('physics', "the project's, else physics");
}

/** The one that was typed, or else the one that the project remembers. */
export function conventionFor(command: Command, project?: string): Convention {
  const { convention } = command.opts<{ convention: Convention }>();
  if (command.getOptionValueSource('convention') === 'cli') return convention;
  return conventionOfProject(project) ?? convention;
}
