import type { ReactNode } from 'react';
import { formatBytes } from '../../main/contract/format.js';
import { counted } from '../controls/counted.js';
import { useAppState } from '../store/app-state.js';
import { commands } from './commands.js';

export function StatusBar(): ReactNode {
  const { task: own, run, queue, machine } = useAppState((state) => state);
  const first = run ? undefined : queue.at(0);
  const task =
    own ??
    (first && {
      label: `Computing ${first.name}${queue.length > 1 ? `, with ${queue.length - 1} waiting` : ''}`,
      fraction: first.fraction,
    });
  return (
    <footer className="line hint status-bar">
      <span className="clipped" role="status">
        {task?.label ?? (run ? 'Factoring' : 'Ready')}
      </span>
      {task && (
        <>
          <progress className="bar" aria-label={task.label} value={task.fraction} />
          <button className="button quiet" onClick={commands.cancel.run}>
            Stop
          </button>
        </>
      )}
      <span className="machine">
        {counted(machine.threads, 'thread')} · {formatBytes(machine.memoryLimit)} memory limit
      </span>
    </footer>
  );
}
