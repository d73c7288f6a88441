import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { projectRoot } from './project-root.js';

export const cliPath = join(projectRoot, 'dist', 'echolu.js');

export interface CliResult {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** A line is split at its spaces; give a list where an argument may hold one. */
type Arguments = string | string[];

/** Starts the built command line as a real process, in `folder`. */
export function startCli(
  args: Arguments,
  folder?: string,
): { child: ChildProcessWithoutNullStreams; result: Promise<CliResult> } {
  const list = typeof args === 'string' ? args.split(' ') : args;
  const child = spawn(process.execPath, [cliPath, ...list], { cwd: folder });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const result = new Promise<CliResult>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, ...output }));
  });
  return { child, result };
}

export function runCli(args: Arguments, folder?: string): Promise<CliResult> {
  return startCli(args, folder).result;
}

/** The standard output of a command that must succeed. */
export async function cliOutput(args: Arguments, folder?: string): Promise<string> {
  const { status, stdout, stderr } = await runCli(args, folder);
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Exit status 2, no result, and one line that names the cause. */
export function expectRefusal({ status, stdout, stderr }: CliResult, cause: RegExp): void {
  expect(stderr).toMatch(/^echolu: [^\n]+\n$/);
  expect(stderr).toMatch(cause);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
}

export { parseCsv } from './csv-rows.js';
