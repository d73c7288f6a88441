import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { cliOutput, runCli, startCli } from '../../../support/run-cli.js';
import { scratchFolder } from '../../../support/scratch-folder.js';
import { canRunSlurm, LocalSlurm, slurmOutput } from './local-slurm.js';

const sweep = (frequencies, ...more) => [
  ...'sweep shape:sphere,radius=1 --order 3 --points-per-wavelength 10 --threads 1'.split(' '),
  ...['--monostatic', '--azimuth', '0,90', '--frequency', frequencies, ...more],
];

/** Makes the first `times` tasks at 200 Hz fail as they start. */
function failAt200Hz(times) {
  const script = join(scratchFolder(), 'fail.cjs');
  writeFileSync(
    script,
    `const fs = require('node:fs');
    if (process.argv.includes('sweep-task') && process.argv.includes('200')) {
      fs.appendFileSync(__filename + '.count', 'x');
      if (fs.statSync(__filename + '.count').size <= ${times}) throw new Error('A faulty node.');
    }`,
  );
  vi.stubEnv('NODE_OPTIONS', `--require ${script}`);
  onTestFinished(() => void vi.stubEnv('NODE_OPTIONS', undefined));
}

describe.skipIf(!canRunSlurm)('a Slurm of two nodes (needs root, and its Debian packages)', () => {
  let cluster: LocalSlurm;
  beforeAll(() => (cluster = new LocalSlurm()).start());
  afterAll(() => cluster.stop());

  test('listens on the loopback address alone', () => {
    const listening = ['/proc/net/tcp', '/proc/net/tcp6']
      .filter((table) => existsSync(table))
      .flatMap((table) => [...readFileSync(table, 'utf8').matchAll(/: (\w+):(\w+) \S+ 0A /g)])
      .filter(([, , port]) => cluster.ports.includes(parseInt(port, 16)));
    expect(listening.map(([, address]) => address)).toEqual(Array(3).fill('0100007F'));
  });

  test('resubmits a failed task with more, and merges the CSV of a local sweep', async () => {
    const folder = join(scratchFolder(), `it's "a" $HOME $(false) 100%j`);
    mkdirSync(folder);
    failAt200Hz(1);
    const [local, { status, stderr }] = await Promise.all([
      cliOutput(sweep('100,200'), scratchFolder()),
      runCli(sweep('100,200', '--slurm', '--partition', 'main', '-o', 'out.csv'), folder),
    ]);
    expect(status, stderr).toBe(0);
    expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toBe(local);
    expect(readdirSync(folder)).toEqual(['out.csv']);

    const tasks = slurmOutput('squeue', '-h', '-r', '-t', 'all', '-O', 'State,MinMemory,TimeLimit')
      .trim()
      .split('\n')
      .map((line) => line.trim().split(/\s+/))
      .map(([state, memory, time]) => ({ state, memory: parseInt(memory), time: parseInt(time) }))
      .sort((a, b) => a.memory - b.memory);
    expect(tasks).toHaveLength(3);
    expect(tasks.filter(({ state }) => state === 'FAILED')).toHaveLength(1);
    expect(tasks[2].memory).toBeGreaterThan(1.3 * tasks[0].memory);
    expect(tasks[2].time).toBe(2 * tasks[0].time);
  });

  test('a refusal by a task is passed on, and not resubmitted', async () => {
    const words = sweep('100', '--slurm').map((word) =>
      word === '--monostatic' ? '--point-source=0,0,0' : word,
    );
    const { status, stderr } = await runCli(words, scratchFolder());
    expect(stderr).toMatch(/echolu: At 100 Hz: .*inside/);
    expect(stderr).not.toContain('Resubmitted');
    expect(status).toBe(2);
  });

  test('gives up at the bound, and names the log', async () => {
    const output = join(scratchFolder(), 'back\\slash');
    failAt200Hz(9);
    const { status, stderr } = await runCli(sweep('200', '--slurm', '--retries=0', '-o', output));
    expect(status).toBe(1);
    const log = /200 Hz failed once on Slurm.* See (.*)\n/.exec(stderr)?.[1] ?? stderr;
    expect(readFileSync(log, 'utf8')).toContain('A faulty node.');
    expect(existsSync(output)).toBe(false);
  });

  test('a rerun adopts the tasks of a killed run, and Ctrl-C cancels them', async () => {
    const folder = scratchFolder();
    const queue = () => slurmOutput('squeue', '-h', '-r', '-p', 'closed', '-o', '%i');
    const start = async () => {
      const run = startCli(sweep('100,200', '--slurm', '--partition', 'closed'), folder);
      const waiting = new Promise((resolve) =>
        run.child.stderr.on('data', (text) => text.includes('2 waiting') && resolve(text)),
      );
      expect(await Promise.race([waiting, run.result])).toContain('2 waiting');
      return run;
    };
    (await start()).child.kill('SIGKILL');
    const submitted = queue();
    expect(submitted.trim().split('\n')).toHaveLength(2);

    const { child, result } = await start();
    expect(queue()).toBe(submitted);
    child.kill('SIGINT');
    expect((await result).status).toBe(130);
    expect(queue()).toBe('');
  });

  test('keeps within the limits of a partition, and spreads over its nodes', async () => {
    const small = ['--slurm', '--partition', 'small'];
    const { status, stderr } = await runCli(sweep('100,200', ...small), scratchFolder());
    expect(status, stderr).toBe(0);
    const tasks = slurmOutput('squeue', '-h', '-r', '-t', 'all', '-p', 'small', '-o', '%N %m %l');
    expect(tasks.trim().split('\n').sort()).toEqual(['one 400M 2:00', 'two 400M 2:00']);

    const wide = await runCli(sweep('100', ...small, '--threads', '2'), scratchFolder());
    expect(wide.stderr).toContain('at most 1 cores');
    const large = await runCli(sweep('20kHz', ...small), scratchFolder());
    expect([large.status, large.stderr]).toEqual([2, expect.stringMatching(/memory/)]);
  });
});
