import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { machineMemory } from '../../../main/engine/machine-memory.js';
import { scratchFolder } from '../../support/scratch-folder.js';

it.each([
  {
    'proc/self/cgroup': '0::/slurm/job_7/step_0\n',
    'sys/fs/cgroup/slurm/job_7/memory.max': '300000000\n',
    'sys/fs/cgroup/slurm/job_7/step_0/memory.max': 'max\n',
    'sys/fs/cgroup/slurm/job_8/memory.max': '100000000\n',
  },
  {
    'proc/self/cgroup': '5:pids:/other\n4:memory:/job/step\n',
    'sys/fs/cgroup/memory/job/memory.limit_in_bytes': '400000000\n',
    'sys/fs/cgroup/memory/job/step/memory.limit_in_bytes': '300000000\n',
    'sys/fs/cgroup/memory/memory.limit_in_bytes': '9223372036854771712\n',
  },
])('takes the least limit of the groups around the process, case %#', (files) => {
  const root = scratchFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  expect(machineMemory(root)).toBe(300e6);
});
