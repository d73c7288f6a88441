import { Option, type Command } from 'commander';
import type { ZodType } from 'zod';
import { InputError } from '../../../common/input-error.js';
import { threadsSchema } from '../../contract/factorization.js';
import { numberText, sizeText } from '../../contract/values.js';
import { ambiguityIn } from '../../contract/ambiguities.js';
import { holdWarning } from './terminal.js';
import type { EngineOptions } from '../../engine/engine.js';

export interface ResourceOptions {
  threads?: number;
  /** Bytes. */
  memory?: number;
}

export function resourcesOf({ threads, memory }: ResourceOptions): EngineOptions {
  return { threads, memoryLimit: memory };
}

/** Refuses a value that the schema does not take, naming where it came from. */
export function checked<T>(schema: ZodType<T>, value: unknown, origin: string): T {
  const result = schema.safeParse(value);
  if (!result.success) throw new InputError(`${origin}: ${result.error.issues[0].message}`);
  const warning = typeof value === 'string' && ambiguityIn(schema, value);
  if (warning) holdWarning(`${origin}: ${warning}`);
  return result.data;
}

/** An option whose text goes through a schema. */
export function valueOption(flags: string, description: string, schema: ZodType): Option {
  const option = new Option(flags, description);
  return option.argParser((text) => checked(schema, text, `--${option.name()} ${text}`));
}

/** The same, for one that may be given several times. Its value is a list. */
export function repeatedOption(flags: string, description: string, schema: ZodType): Option {
  const option = new Option(flags, `${description}; repeatable`);
  return option.argParser((text, earlier: unknown[] | undefined) => [
    ...(earlier ?? []),
    checked(schema, text, `--${option.name()} ${text}`),
  ]);
}

/** One of some words, in any letter case. */
export function choiceOption(
  flags: string,
  description: string,
  choices: readonly string[],
): Option {
  const option = new Option(flags, description).choices(choices);
  const parse = option.parseArg?.bind(option);
  return option.argParser(
    (text, earlier: string) => parse?.(text.toLowerCase().replace(/[µμ]/, 'u'), earlier) ?? text,
  );
}

export function numberOption(
  flags: string,
  description: string,
  schema: ZodType<number, number>,
): Option {
  return valueOption(flags, description, numberText.pipe(schema));
}

/** Such as --fill-holes for `fillHoles`. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** The flag of the first of `options` that the user typed. */
export function firstGiven(command: Command, options: Option[]): string | undefined {
  return options.find((option) => command.getOptionValueSource(option.attributeName()) === 'cli')
    ?.long;
}

export function threadsOption(): Option {
  return numberOption('--threads <count>', 'worker threads (default: every core)', threadsSchema);
}

export function memoryOption(): Option {
  return valueOption('--memory <size>', 'the most memory to use, such as 8GB', sizeText);
}

export function jsonOption(): Option {
  return new Option('--json', 'print one JSON object');
}

export function saveStudyOption(): Option {
  return new Option(
    '--save-study <file>',
    'also write this command as a study file, for echolu run',
  );
}
