import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { InputError } from '../../../common/input-error.js';
import { errorCode } from '../../../common/file-errors.js';

/** Slurm's own default for MaxArraySize. */
const DEFAULT_ARRAY_SIZE = 1001;

export interface QueuedTask {
  isPending: boolean;
  /** Why it waits, in Slurm's word. */
  reason: string;
}

/** Runs a Slurm command, with no shell. */
async function slurm(command: string, words: string[]): Promise<string> {
  // A user's default filters would hide tasks from squeue and scancel.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL|SINFO)_/.test(name)),
  );
  try {
    return (await promisify(execFile)(command, words, { env, maxBuffer: Infinity })).stdout;
  } catch (cause) {
    if (errorCode(cause) === 'ENOENT') {
      throw new InputError(
        `--slurm needs ${command}, which is not on the PATH. Run this on a login node of the cluster, or leave out --slurm.`,
      );
    }
    const { stderr, message } = cause as Error & { stderr?: string };
    throw new Error(`${command} failed: ${stderr?.trim() || message}`, { cause });
  }
}

function ownJobs(name: string): string[] {
  return [`--name=${name}`, ...(process.getuid ? [`--user=${process.getuid()}`] : [])];
}

export async function requireSlurm(): Promise<void> {
  await slurm('sbatch', ['--version']);
}

/** Empty where the site keeps it private. */
export function reportOf(command: 'scontrol' | 'sinfo', words: string[]): Promise<string> {
  return slurm(command, words).catch(() => '');
}

export async function mostArrayTasks(): Promise<number> {
  const configuration = await reportOf('scontrol', ['show', 'config']);
  return Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(configuration)?.[1]) || DEFAULT_ARRAY_SIZE;
}

/** Returns the job's id. */
export async function submit(options: string[], script: string): Promise<string> {
  // The reply is ID or ID;CLUSTER.
  return (await slurm('sbatch', ['--parsable', ...options, script])).trim().split(';')[0];
}

/** The tasks that have not ended. Unlike a job's id, its name is no error once Slurm forgets it. */
export async function queuedTasks(name: string): Promise<QueuedTask[]> {
  const words = ['--noheader', '--all', '--array', '--format=%T %r', ...ownJobs(name)];
  return [...(await slurm('squeue', words)).matchAll(/^(\S+) (.*)$/gm)].map(
    ([, state, reason]) => ({ isPending: state === 'PENDING', reason }),
  );
}

export async function cancel(name: string): Promise<void> {
  await slurm('scancel', ownJobs(name));
}
