import type { TreeWatch } from '../../../solver/display/tree-display.js';
import type { Forecast, Progress } from '../../../solver/report.js';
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
  private readonly view: Omit<RunState, 'seconds' | 'secondsLeft'>;
  private nextPass?: string;

  constructor(
    id: number,
    forecast: Forecast['forecast'],
    private readonly onChange: () => void,
  ) {
    const progress: Progress = { phase: 'prepare', fraction: 0 };
    this.view = {
      id,
      forecast,
      progress,
      quadrature: 0,
      plannedLevels: [],
      levels: [],
      memory: [],
    };
  }

  get options(): FactorOptions {
    const { view } = this;
    return {
      signal: this.controller.signal,
      onProgress: (progress) => this.follow(progress),
      onMemory: (samples) => (view.memory = samples),
      onPlan: ({ levels }) => {
        if (view.plannedLevels.length > 0) view.again = this.nextPass;
        view.quadrature = 0;
        view.plannedLevels = [...levels.map(({ level }) => level), 0];
        view.levels = [];
      },
      onTree: (tree) => (this.tree = tree),
    };
  }

  get state(): RunState {
    const seconds = this.elapsed();
    // The forecast gives way to the pace so far as the run goes on.
    const done = this.fractionDone();
    const secondsLeft = (1 - done) * ((1 - done) * this.view.forecast.seconds + seconds);
    return { ...this.view, seconds, secondsLeft };
  }

  private follow(progress: Progress): void {
    const { phase, fraction, level } = progress;
    const { view } = this;
    view.progress = progress;
    this.nextPass = NEXT_PASS[phase] ?? this.nextPass;
    if (phase === 'quadrature') view.quadrature = fraction;
    if (level) view.levels = [...view.levels.filter((other) => other.level !== level.level), level];
    this.onChange();
  }

  /** The levels' time goes roughly with the unknowns that they remove. */
  private fractionDone(): number {
    const { progress, levels, quadrature } = this.view;
    const { phase, fraction } = progress;
    if (phase === 'check' || phase === 'refine') return 0.99;
    if (phase === 'root') return 1 - ROOT_SHARE * (1 - fraction);
    const [first, last] = [levels.at(0), levels.at(-1)];
    const removed = first && last ? 1 - last.unknownsOut / first.unknownsIn : 0;
    return QUADRATURE_SHARE * quadrature + (1 - QUADRATURE_SHARE - ROOT_SHARE) * removed ** 2;
  }
}
