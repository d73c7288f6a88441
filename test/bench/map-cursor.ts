import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { projectRoot } from '../support/project-root.js';
import { echolu, printTable, verdict } from './measure.js';

/** Moves the pointer over a map of 200 frequencies by 360 angles, and times each step up to its frame. */
export function mapCursor(): void {
  const folder = mkdtempSync(join(tmpdir(), 'echolu-bench-'));
  try {
    echolu(
      `sweep shape:sphere,radius=1 --frequency 20:500:200log --source 0,0 --azimuth 0:359:1 --project ${folder}/map.echolu -o ${folder}/map.csv`,
    );
    const steps = JSON.parse(
      execFileSync(process.execPath, [join(projectRoot, 'test/bench/map-cursor-page.js'), folder], {
        encoding: 'utf8',
      }),
    ).sort((a, b) => a - b);
    const [median, worst] = [steps[steps.length >> 1], steps.at(-1)];
    printTable('The cursor on a map of 200 by 360 values, in ms to the next frame', [
      ['Median', median.toFixed(0), `≤ 34 ${verdict(median <= 34)}`],
      ['Worst', worst.toFixed(0), ''],
    ]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
