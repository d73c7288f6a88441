import { join } from 'node:path';
import { distributedFile } from '../../../native/distributed-file.js';
import { bytesNeeded } from '../response/schedule.js';
import type { FrequencyForecast } from '../response/frames.js';

/** Beyond the forecast: for the answer, and for a node slower than the forecast assumes. */
const margin = { memory: 1.25, bytes: 256 * 2 ** 20, time: 4, seconds: 300 };
/** With each resubmission. */
const growth = { memory: 1.5, time: 2 };

/** Every task of an array asks for the same, so the largest decides. */
export interface JobArray {
  /** The frequencies of each task, in Hz. */
  tasks: number[][];
  mebibytes: number;
  minutes: number;
}

/** A task for each frequency, unless there are more than an array may hold. */
export function planArray(
  forecasts: FrequencyForecast[],
  mostTasks: number,
  resubmissions: number,
  memoryLimit = Infinity,
  mostMinutes = Infinity,
): JobArray {
  const shares = Array.from({ length: Math.min(forecasts.length, mostTasks) }, (_, task) =>
    forecasts.filter((_, index) => index % mostTasks === task),
  );
  const largest = Math.max(...forecasts.map(bytesNeeded));
  const longest = Math.max(
    ...shares.map((share) => share.reduce((sum, { seconds }) => sum + seconds, 0)),
  );
  const bytes = (margin.memory * largest + margin.bytes) * growth.memory ** resubmissions;
  return {
    tasks: shares.map((share) => share.map(({ frequency }) => frequency)),
    mebibytes: Math.ceil(Math.min(bytes, memoryLimit) / 2 ** 20),
    minutes: Math.min(
      Math.ceil((margin.time * longest + margin.seconds) / 60) * growth.time ** resubmissions,
      mostMinutes,
    ),
  };
}

export function logPath(folder: string, job: string, task: number): string {
  return join(folder, `slurm-${job}_${task}.log`);
}

/** Arguments for sbatch, which unlike `#SBATCH` lines need no quoting. */
export function arrayOptions({ tasks, mebibytes, minutes }: JobArray, folder: string): string[] {
  // A backslash turns off the patterns, and then only the script can name the log.
  const output = folder.includes('\\')
    ? '/dev/null'
    : join(folder.replaceAll('%', '%%'), 'slurm-%A_%a.log');
  return [
    `--array=0-${tasks.length - 1}`,
    '--nodes=1',
    '--ntasks=1',
    `--mem=${mebibytes}M`,
    `--time=${minutes}`,
    '--export=ALL',
    '--chdir=/',
    `--output=${output}`,
    '--open-mode=append',
  ];
}

export function batchScript(
  { tasks }: JobArray,
  folder: string,
  threads: number,
  memoryLimit = Infinity,
): string {
  const memory = Number.isFinite(memoryLimit) ? ` --memory ${memoryLimit}` : '';
  const command = [process.execPath, distributedFile('echolu.js'), 'sweep-task', folder];
  return [
    '#!/bin/sh',
    'case "$SLURM_ARRAY_TASK_ID" in',
    ...tasks.map((frequencies, task) => `  ${task}) set -- ${frequencies.join(' ')} ;;`),
    'esac',
    `exec >>${quoted(folder)}"/slurm-\${SLURM_ARRAY_JOB_ID}_\${SLURM_ARRAY_TASK_ID}.log" 2>&1`,
    `exec ${command.map(quoted).join(' ')} --threads ${threads}${memory} "$@"`,
    '',
  ].join('\n');
}

/** Nothing is special between single quotes, except the quote itself. */
function quoted(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}
