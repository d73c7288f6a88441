import { Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Finding } from '../../main/contract/state.js';
import { useAppState } from '../store/app-state.js';
import { changeShape } from '../store/settings.js';

const remedies = [
  { option: 'fillHoles', label: 'Fill holes', flag: '--fill-holes' },
  { option: 'unite', label: 'Unite bodies', flag: '--unite' },
] as const;

/** The options, not yet taken, that the problems name as their remedy. */
export function Remedies({ problems }: { problems: Finding[] }): ReactNode {
  const options = useAppState(({ body }) => body?.options);
  if (!options) return null;
  return remedies
    .filter(({ option }) => !options[option])
    .filter(({ flag }) => problems.some(({ message }) => message.includes(flag)))
    .map(({ option, label }) => (
      <button key={option} className="button" onClick={() => changeShape({ [option]: true })}>
        <Wrench />
        {label}
      </button>
    ));
}
