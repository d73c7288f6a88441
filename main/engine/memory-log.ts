import type { MemorySample } from '../../solver/report.js';
import { stopwatch } from './stopwatch.js';

const POLL_MILLISECONDS = 25;
const MOST_SAMPLES = 120;

/** The memory of the process over a run. Each sample is the highest of its stretch of time. */
export class MemoryLog {
  samples: MemorySample[] = [];
  /** The bytes of the factors that are in memory. */
  factorBytes: () => number = () => 0;
  private readonly elapsed = stopwatch();
  private readonly timer = setInterval(() => this.poll(), POLL_MILLISECONDS);
  private stretch = 0.05;

  constructor(private readonly onChange?: (samples: MemorySample[]) => void) {
    this.poll();
  }

  get peakBytes(): number {
    return Math.max(...this.samples.map(total));
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private poll(): void {
    const resident = process.memoryUsage.rss();
    const factorBytes = Math.min(this.factorBytes(), resident);
    const all = [
      ...this.samples,
      { seconds: this.elapsed(), factorBytes, workspaceBytes: resident - factorBytes },
    ];
    if (all.length > MOST_SAMPLES) this.stretch *= 2;
    const highest = new Map<number, MemorySample>();
    for (const sample of all) {
      const key = Math.floor(sample.seconds / this.stretch);
      if (total(sample) >= total(highest.get(key) ?? sample)) highest.set(key, sample);
    }
    this.samples = [...highest.values()];
    this.onChange?.(this.samples);
  }
}

function total({ factorBytes, workspaceBytes }: MemorySample): number {
  return factorBytes + workspaceBytes;
}
