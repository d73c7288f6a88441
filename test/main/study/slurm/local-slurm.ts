import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';

const daemon = (name: string): string => join('/usr/sbin', name);

/** slurmd needs root to start a job. */
export const canRunSlurm =
  process.getuid?.() === 0 &&
  ['munged', 'slurmctld', 'slurmd'].every((name) => existsSync(daemon(name))) &&
  existsSync('/usr/bin/sbatch');

export function slurmOutput(command: string, ...words: string[]): string {
  return spawnSync(command, words, { encoding: 'utf8' }).stdout;
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** A private cluster of two nodes on the loopback address, which Slurm's commands use until `stop`. */
export class LocalSlurm {
  ports: number[] = [];
  private readonly folder = mkdtempSync(join(tmpdir(), 'echolu-slurm-'));
  private readonly daemons: ChildProcess[] = [];

  async start(): Promise<void> {
    const path = (name: string): string => join(this.folder, name);
    this.ports = await freePorts(3);
    // munged insists that everyone can reach its socket.
    chmodSync(this.folder, 0o755);
    for (const name of ['state', 'spool-one', 'spool-two']) mkdirSync(path(name));
    writeFileSync(path('munge.key'), randomBytes(128), { mode: 0o600 });
    writeFileSync(
      path('slurm.conf'),
      `ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=${this.ports[0]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=${path('munge.socket')}
StateSaveLocation=${path('state')}
SlurmdSpoolDir=${path('spool-%n')}
SlurmctldPidFile=${path('slurmctld.pid')}
SlurmdPidFile=${path('%n.pid')}
SlurmctldLogFile=${path('slurmctld.log')}
SlurmdLogFile=${path('%n.log')}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=one NodeHostname=localhost NodeAddr=127.0.0.1 Port=${this.ports[1]} CPUs=2 RealMemory=8000
NodeName=two NodeHostname=localhost NodeAddr=127.0.0.1 Port=${this.ports[2]} CPUs=2 RealMemory=8000
PartitionName=main Nodes=one,two Default=YES State=UP
PartitionName=closed Nodes=one,two State=DOWN
PartitionName=small Nodes=one,two MaxTime=2 MaxMemPerNode=400 MaxCPUsPerNode=1 State=UP
`,
    );
    vi.stubEnv('SLURM_CONF', path('slurm.conf'));
    const patience = { timeout: 60_000, interval: 100 };
    this.run('munged', [
      '--foreground',
      `--socket=${path('munge.socket')}`,
      `--key-file=${path('munge.key')}`,
      `--pid-file=${path('munge.pid')}`,
      `--seed-file=${path('munge.seed')}`,
    ]);
    await vi.waitUntil(() => existsSync(path('munge.socket')), patience);
    this.run('slurmctld', ['-D']);
    for (const node of ['one', 'two']) this.run('slurmd', ['-D', '-N', node]);
    await vi.waitUntil(() => slurmOutput('sinfo', '-h', '-o', '%t').trim() === 'idle', patience);
  }

  async stop(): Promise<void> {
    try {
      if (this.daemons.length === 4) {
        slurmOutput('scancel', '--user=root');
        await vi.waitUntil(() => !slurmOutput('squeue', '-h'), { timeout: 40_000, interval: 100 });
      }
    } finally {
      for (const child of this.daemons.reverse()) {
        // Their state is thrown away, so they need no time to save it.
        if (child.kill('SIGKILL')) await once(child, 'exit');
      }
      vi.unstubAllEnvs();
      rmSync(this.folder, { recursive: true, force: true });
    }
  }

  private run(name: string, words: string[]): void {
    this.daemons.push(spawn(daemon(name), words, { stdio: 'ignore' }));
  }
}
