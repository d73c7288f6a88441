import { Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import { remedyFor } from '../../main/contract/body.js';
import type { Finding } from '../../main/contract/state.js';
import { useAppState } from '../store/app-state.js';
import { changeShape } from '../store/settings.js';

const remedies = [
  { option: 'fillHoles', label: 'Fill holes' },
  { option: 'unite', label: 'Unite bodies' },
] as const;

/** The options, not yet taken, that the problems name as their remedy. */
export function Remedies({ problems }: { problems: Finding[] }): ReactNode {
  const options = useAppState(({ body }) => body?.options);
  if (!options) return null;
  return remedies
    .filter(({ option }) => !options[option])
    .filter(({ option }) => problems.some((problem) => remedyFor(problem)?.setting === option))
    .map(({ option, label }) => (
      <button key={option} className="button" onClick={() => changeShape({ [option]: true })}>
        <Wrench />
        {label}
      </button>
    ));
}
