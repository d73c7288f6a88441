import { InputError } from '../../common/input-error.js';
import { isProjectFile } from '../../solver/storage/project-reader.js';
import { openTextOutput, type TextOutput } from '../../solver/storage/text-output.js';
import { requireOtherFile } from './options.js';
import { standardOutput } from './terminal.js';

/** Where a result goes. It may replace neither one of its inputs nor a project. */
export function openOutput(inputs: string[], path?: string): TextOutput {
  if (path === undefined) return standardOutput;
  for (const input of inputs) requireOtherFile(input, path);
  if (isProjectFile(path)) {
    throw new InputError(`Cannot write ${path}: the result would replace a project.`);
  }
  return openTextOutput(path);
}
