import { releaseLevel, type Level } from '../../solver/check/level.js';
import type { Probing } from '../../solver/check/probe-waves.js';
import type { Scene } from '../../solver/field/solution.js';
import type { TaskResult } from '../../workers/tasks.js';
import type { Job } from './job.js';
import { roomForCheck } from './room.js';

export interface ProbeRequest {
  accuracy: number;
  memoryLimit: number;
  /** The body has no cavity, so its amplification need not be measured first. */
  isPlain: boolean;
  mayRefine: boolean;
}

/** Checks the probing waves on one system, whose factors may be made more than once. */
export class Prober {
  /** It depends on the system and not on its factors. */
  private level?: Level;

  constructor(
    private readonly job: Job,
    private readonly request: ProbeRequest,
  ) {}

  async solve(scene: Scene): Promise<TaskResult<'solveProbes'>> {
    const { isPlain } = this.request;
    // A solve is one thread's work, so the others make the level meanwhile.
    const solving = this.job.alone('solveProbes', scene, isPlain);
    const levelling = isPlain ? this.levelFor(scene, 1) : undefined;
    await Promise.allSettled([solving, levelling]);
    await levelling;
    return solving;
  }

  /** Hands the level over to the caller. */
  async check(
    scene: Scene,
    { solutions, amplification }: TaskResult<'solveProbes'>,
  ): Promise<Probing & { level: Level }> {
    const level = await this.levelFor(scene, amplification);
    const probing = await this.job.assisted(
      'probeWaves',
      scene,
      level,
      solutions,
      this.request.mayRefine,
    );
    this.level = undefined;
    return { ...probing, level };
  }

  release(): void {
    if (this.level) releaseLevel(this.level);
  }

  private async levelFor(scene: Scene, amplification: number): Promise<Level> {
    const { accuracy, memoryLimit } = this.request;
    const mostBytes = roomForCheck(memoryLimit, scene.factors);
    return (this.level ??= await this.job.assisted('firstLevel', scene, {
      accuracy,
      amplification,
      mostBytes,
    }));
  }
}
