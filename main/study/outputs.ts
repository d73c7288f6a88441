import { format, parse } from 'node:path';
import { InputError } from '../../common/input-error.js';
import { isSameFile } from '../../solver/storage/destination.js';
import { isProjectFile } from '../../solver/storage/project-reader.js';
import { openTextOutput, type TextOutput } from '../../solver/storage/text-output.js';
import { filesOf, formatOf } from '../writers/writers.js';
import type { Result } from './result.js';

/** Refuses an output that would replace the input. */
export function requireOtherFile(input: string, output: string): void {
  if (isSameFile(input, output))
    throw new InputError(`Cannot write ${output}: it is the same file as the input.`);
}

/** Where a result goes. It may replace neither one of its inputs nor a project. */
export function openOutput(inputs: string[], path: string): TextOutput {
  for (const input of inputs) requireOtherFile(input, path);
  if (isProjectFile(path))
    throw new InputError(`Cannot write ${path}: the result would replace a project.`);
  return openTextOutput(path);
}

/** Gives the names of any files that it wrote in place of `output`. */
export async function writeResult(
  result: Result,
  output: TextOutput,
  path = '',
  signal?: AbortSignal,
): Promise<string[]> {
  const { dir, name, ext } = parse(path);
  const others: string[] = [];
  for (const { suffix, pieces } of await filesOf(result, formatOf(path), name)) {
    const ownPath = format({ dir, name: name + suffix, ext });
    const own = suffix ? openOutput([], ownPath) : output;
    await own.write(pieces, signal).finally(() => own.discard());
    if (suffix) others.push(ownPath);
  }
  return others;
}
