import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { projectRoot } from '../support/project-root.js';
import { printTable, verdict, withFolder } from './measure.js';

/** Drags a filter of the Loudspeaker template, and times each step up to the frame that shows its result. */
export function crossover(): void {
  withFolder((folder) => {
    const page = join(projectRoot, 'test/bench/crossover-page.js');
    const outputs: Record<string, number[]> = JSON.parse(
      execFileSync(process.execPath, [page, folder], { encoding: 'utf8' }),
    );
    printTable(
      'A change of filter, with 300 frequencies and both polar planes, in ms to the frame',
      [
        ['On screen', 'Median', 'Worst', 'Target'],
        ...Object.entries(outputs).map(([title, steps]) => {
          const median = steps.sort((a, b) => a - b)[steps.length >> 1];
          return [
            title,
            median.toFixed(0),
            steps.at(-1).toFixed(0),
            `≤ 100 ${verdict(median <= 100)}`,
          ];
        }),
      ],
    );
  });
}
