import { Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Finding } from '../../main/contract/state.js';
import { useAppState } from '../store/app-state.js';
import { changeShape } from '../store/settings.js';

const remedies = [
  { option: 'fillHoles', label: 'Fill holes', kinds: ['hole'] },
  { option: 'unite', label: 'Unite bodies', kinds: ['overlap'] },
] as const;

/** The options, not yet taken, that can mend some of the problems. */
export function Remedies({ problems }: { problems: Finding[] }): ReactNode {
  const options = useAppState(({ body }) => body?.options);
  if (!options) return null;
  return remedies
    .filter(({ option }) => !options[option])
    .filter(({ kinds }) => kinds.some((kind) => problems.some((problem) => problem.kind === kind)))
    .map(({ option, label }) => (
      <button key={option} className="button" onClick={() => changeShape({ [option]: true })}>
        <Wrench />
        {label}
      </button>
    ));
}
