import type { Phase, Progress } from '../../../solver/report.js';
import { formatBytes, formatCount, formatSeconds } from '../../contract/format.js';

export interface ProgressStream {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

const labels: Record<Phase, string> = {
  prepare: 'Preparing',
  quadrature: 'Quadrature',
  level: 'Level',
  root: 'Dense root',
  check: 'Checking',
  refine: 'Refining',
  save: 'Saving',
  load: 'Loading',
  solve: 'Solving',
};

const labelWidth = 12;
const barWidth = 20;
const redrawMilliseconds = 100;
const clearLine = '\r\x1b[K';

/** Runs a job, with a line for each finished phase or level, and a live bar on a terminal. */
export async function withProgress<T>(
  job: (onProgress: (progress: Progress) => void) => Promise<T>,
  stream: ProgressStream = process.stderr,
): Promise<T> {
  const display = new ProgressDisplay(stream);
  try {
    const result = await job((progress) => {
      display.update(progress);
    });
    display.finishStep();
    return result;
  } finally {
    display.close();
  }
}

class ProgressDisplay {
  private readonly isLive: boolean;
  private current?: Progress;
  private startedAt = performance.now();
  private updatedAt = 0;
  private drawnAt = -Infinity;
  private isClosed = false;

  constructor(private readonly stream: ProgressStream) {
    this.isLive = stream.isTTY === true && process.env.TERM !== 'dumb';
  }

  update(progress: Progress): void {
    if (this.isClosed) return;
    const { current } = this;
    // Each finer level of a check is a step of its own.
    const isNextLevel = current?.unknowns !== undefined && current.unknowns !== progress.unknowns;
    if (current && (labelOf(current) !== labelOf(progress) || isNextLevel)) this.finishStep();
    this.current = progress;
    this.updatedAt = performance.now();
    if (this.isLive && this.updatedAt - this.drawnAt >= redrawMilliseconds) this.draw(progress);
  }

  finishStep(): void {
    if (!this.current) return;
    const endedAt = this.current.fraction >= 1 ? this.updatedAt : performance.now();
    const seconds = this.current.level?.seconds ?? (endedAt - this.startedAt) / 1000;
    const time = formatSeconds(seconds).padStart(8);
    const line = `${labelOf(this.current)}${time}  ${detailOf(this.current)}`.trimEnd();
    this.stream.write(`${this.isLive ? clearLine : ''}${line}\n`);
    this.current = undefined;
    this.startedAt = endedAt;
    this.drawnAt = -Infinity;
  }

  close(): void {
    if (this.isLive && this.current) this.stream.write(clearLine);
    this.isClosed = true;
  }

  private draw(progress: Progress): void {
    const fraction = Math.min(Math.max(progress.fraction, 0), 1);
    const bar = '█'.repeat(Math.floor(fraction * barWidth)).padEnd(barWidth, '░');
    const percent = `${Math.floor(100 * fraction)} %`.padStart(5);
    const elapsed = (this.updatedAt - this.startedAt) / 1000;
    const notes = [];
    if (progress.phase === 'level' && progress.level) {
      notes.push(
        `${formatCount(progress.level.boxesDone)}/${formatCount(progress.level.boxes)} boxes`,
      );
    }
    if (progress.unknowns) notes.push(detailOf(progress));
    if (elapsed > 1 && fraction > 0.02) {
      notes.push(`${formatSeconds((elapsed * (1 - fraction)) / fraction)} left`);
    }
    const line = `${labelOf(progress)}${bar} ${percent}  ${notes.join(', ')}`;
    // A line that wraps could not be erased. A terminal of unknown size reports 0 columns.
    this.stream.write(clearLine + line.slice(0, (this.stream.columns || 80) - 1));
    this.drawnAt = this.updatedAt;
  }
}

function labelOf({ phase, level }: Progress): string {
  const depth = phase === 'level' && level ? ` ${level.level}` : '';
  return `${labels[phase]}${depth}`.padEnd(labelWidth);
}

function detailOf({ phase, level, unknowns }: Progress): string {
  if (!level) return unknowns ? `${formatCount(unknowns)} unknowns` : '';
  const [unknownsIn, bytes] = [formatCount(level.unknownsIn), formatBytes(level.bytes)];
  if (phase === 'root') return `${unknownsIn} unknowns, ${bytes}`;
  return [
    `${formatCount(level.boxes)} boxes`,
    `${unknownsIn} → ${formatCount(level.unknownsOut)} unknowns`,
    `ranks ${level.ranks.min} to ${level.ranks.max}`,
    bytes,
  ].join(', ');
}
