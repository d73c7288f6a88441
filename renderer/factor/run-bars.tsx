import type { ReactNode } from 'react';
import type { RunState } from '../../main/contract/state.js';
import { levelName } from '../dashboards/figures.js';

function levelFraction({ levels, progress }: RunState, level: number): number {
  if (progress.level?.level === level) return progress.fraction;
  return levels.some((record) => record.level === level) ? 1 : 0;
}

function Bar({ label, fraction }: { label: string; fraction: number }): ReactNode {
  return (
    <li>
      <span>{label}</span>
      <progress className="bar" aria-label={label} value={fraction} />
      <span className="muted">{Math.floor(100 * fraction)} %</span>
    </li>
  );
}

export function RunBars({ run }: { run: RunState }): ReactNode {
  const levels = run.plannedLevels.length > 0 ? run.plannedLevels : [0];
  return (
    <ul className="plain-list stack run-bars">
      {run.again && <li className="hint">{run.again}</li>}
      <Bar label="Quadrature" fraction={run.levels.length > 0 ? 1 : run.quadrature} />
      {levels.map((level) => (
        <Bar key={level} label={levelName({ level })} fraction={levelFraction(run, level)} />
      ))}
    </ul>
  );
}
