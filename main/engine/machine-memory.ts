import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';

/** Bytes: those of the machine, or the least limit of a control group that holds this process. */
export function machineMemory(root = '/'): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity, ...groupLimits(root));
}

/** Slurm and systemd limit a group above the process's own, which Node does not look at. */
function groupLimits(root: string): number[] {
  return textOf(join(root, 'proc/self/cgroup'))
    .split('\n')
    .flatMap((line) => {
      const group = /^\d+:(|memory):(.*)$/.exec(line);
      if (!group) return [];
      const [, controller, path] = group;
      const file = controller ? 'memory.limit_in_bytes' : 'memory.max';
      return path.split('/').map((_, depth, names) => {
        const folder = join(root, 'sys/fs/cgroup', controller, ...names.slice(0, depth + 1));
        return Number(textOf(join(folder, file))) || Infinity;
      });
    });
}

function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
