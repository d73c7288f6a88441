// What a partition lets one task ask for.
import { InputError } from '../../../common/input-error.js';
import { formatFrequency } from '../../contract/format.js';
import type { FrequencyForecast } from '../response/frames.js';
import { reportOf } from './slurm-client.js';

/** Infinite where there is no limit, or where the site keeps it private. */
export interface PartitionLimits {
  name: string;
  bytes: number;
  minutes: number;
  cores: number;
}

/** `names` is a comma list, and the default partition when absent. Of several, the roomiest counts. */
export async function partitionLimits(
  names = process.env.SBATCH_PARTITION,
): Promise<PartitionLimits> {
  const partitions = (await reportOf('scontrol', ['--oneliner', 'show', 'partition']))
    .split('\n')
    .map(
      (line) =>
        new Map(Array.from(line.matchAll(/(\w+)=(\S*)/g), ([, key, value]) => [key, value])),
    )
    .filter((fields) =>
      names
        ? names.split(',').includes(fields.get('PartitionName') ?? '')
        : fields.get('Default') === 'YES',
    );
  const limits = await Promise.all(partitions.map(limitsOf));
  return (
    limits.sort((a, b) => b.bytes - a.bytes).at(0) ?? {
      name: names ?? '',
      bytes: Infinity,
      minutes: Infinity,
      cores: Infinity,
    }
  );
}

async function limitsOf(fields: Map<string, string>): Promise<PartitionLimits> {
  const name = fields.get('PartitionName') ?? '';
  const limit = (key: string): number => Number(fields.get(key)) || Infinity;
  const nodes = await reportOf('sinfo', [
    '--noheader',
    '--Node',
    `--partition=${name}`,
    '--format=%m %c',
  ]);
  const sizes = Array.from(nodes.matchAll(/^(\d+) (\d+)/gm), ([, mebibytes, cores]) => [
    Number(mebibytes),
    Number(cores),
  ]);
  // A node of 1 MiB is one whose memory was never stated.
  const largest = (at: number): number =>
    sizes.reduce((most, size) => Math.max(most, size[at]), 0) || Infinity;
  const cores = Math.min(largest(1), limit('MaxCPUsPerNode'));
  const mebibytes = Math.min(
    largest(0) > 1 ? largest(0) : Infinity,
    limit('MaxMemPerNode'),
    cores * limit('MaxMemPerCPU'),
  );
  const [whole, days = 0, hours, minutes] =
    /^(?:(\d+)-)?(\d+):(\d+):\d+$/.exec(fields.get('MaxTime') ?? '') ?? [];
  return {
    name,
    cores,
    bytes: mebibytes * 2 ** 20,
    minutes: whole ? 60 * (24 * Number(days) + Number(hours)) + Number(minutes) : Infinity,
  };
}

export function requireWithin(
  { name, cores, minutes }: PartitionLimits,
  threads: number,
  forecasts: FrequencyForecast[],
): void {
  if (threads > cores)
    throw new InputError(
      `The partition ${name} gives a task at most ${cores} cores, and not ${threads}.`,
    );
  const slow = forecasts.findLast(({ seconds }) => seconds > 60 * minutes);
  if (slow)
    throw new InputError(
      `${formatFrequency(slow.frequency)} would take about ${Math.ceil(slow.seconds / 60)} minutes, and the partition ${name} allows ${minutes}. Give more threads, or another partition.`,
    );
}
