import type { TreeWatch } from '../../../solver/display/tree-display.js';
import type { Forecast, LevelRecord, MemorySample, Progress } from '../../../solver/report.js';
import type { RunState } from '../../contract/state.js';
import type { FactorOptions } from '../../engine/factor.js';
import { stopwatch } from '../../engine/stopwatch.js';

/** The shares of a typical run's time. */
const QUADRATURE_SHARE = 0.15;
const ROOT_SHARE = 0.25;

/** Why the work would start again, by the phase that it had reached. */
const NEXT_PASS: Partial<Record<Progress['phase'], string>> = {
  root: 'This further pass is for unsymmetric sources.',
  check:
    'This further pass is for a residual that missed the tolerance, or for unsymmetric sources.',
  refine: 'The check missed the accuracy, so this further pass has finer patches.',
};

/** Follows one factorization for the page. */
export class Run {
  readonly controller = new AbortController();
  tree?: TreeWatch;
  private readonly elapsed = stopwatch();
  private progress: Progress = { phase: 'prepare', fraction: 0 };
  private again?: string;
  private nextPass?: string;
  private quadrature = 0;
  private plannedLevels: number[] = [];
  private levels: LevelRecord[] = [];
  private memory: MemorySample[] = [];

  constructor(
    private readonly id: number,
    private readonly forecast: Forecast['forecast'],
    private readonly onChange: () => void,
  ) {}

  get options(): FactorOptions {
    return {
      signal: this.controller.signal,
      onProgress: (progress) => this.follow(progress),
      onMemory: (samples) => (this.memory = samples),
      onPlan: ({ levels }) => {
        if (this.plannedLevels.length > 0) this.again = this.nextPass;
        this.quadrature = 0;
        this.plannedLevels = [...levels.map(({ level }) => level), 0];
        this.levels = [];
      },
      onTree: (tree) => (this.tree = tree),
    };
  }

  get state(): RunState {
    const { id, progress, quadrature, plannedLevels, levels, memory, forecast } = this;
    const seconds = this.elapsed();
    // The forecast gives way to the pace so far as the run goes on.
    const done = this.fractionDone();
    const secondsLeft = (1 - done) * ((1 - done) * forecast.seconds + seconds);
    return {
      id,
      seconds,
      secondsLeft,
      progress,
      again: this.again,
      quadrature,
      plannedLevels,
      levels,
      memory,
      forecast,
    };
  }

  private follow(progress: Progress): void {
    const { phase, fraction, level } = progress;
    this.progress = progress;
    this.nextPass = NEXT_PASS[phase] ?? this.nextPass;
    if (phase === 'quadrature') this.quadrature = fraction;
    if (level) this.levels = [...this.levels.filter((other) => other.level !== level.level), level];
    this.onChange();
  }

  /** The levels' time goes roughly with the unknowns that they remove. */
  private fractionDone(): number {
    const { phase, fraction } = this.progress;
    if (phase === 'check' || phase === 'refine') return 0.99;
    if (phase === 'root') return 1 - ROOT_SHARE * (1 - fraction);
    const [first, last] = [this.levels.at(0), this.levels.at(-1)];
    const removed = first && last ? 1 - last.unknownsOut / first.unknownsIn : 0;
    return QUADRATURE_SHARE * this.quadrature + (1 - QUADRATURE_SHARE - ROOT_SHARE) * removed ** 2;
  }
}
