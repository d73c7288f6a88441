import { Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import { type ShapeOptions, remedyFor } from '../../main/contract/body.js';
import type { Bounds, Finding, Plane } from '../../main/contract/state.js';
import { useAppState } from '../store/app-state.js';
import { changeSettings, changeShape } from '../store/settings.js';

interface Offer {
  label: string;
  take: () => void;
}

function offersFor(problem: Finding, { min, max }: Bounds): Offer[] {
  const shaped = (label: string, change: ShapeOptions): Offer => ({
    label,
    take: () => changeShape(change),
  });
  const { setting } = remedyFor(problem) ?? {};
  const { mirrors = [] } = problem;
  const planes = mirrors.map((axis, at): Plane => {
    const index = 'xyz'.indexOf(mirrors[at]);
    return {
      axis,
      offset: 0,
      side: max[index] >= -min[index] ? 'above' : 'below',
      condition: 'rigid',
    };
  });
  const place = mirrors.map((axis) => `${axis} = 0`).join(' and ');
  return [
    ...(mirrors.length > 0
      ? [
          shaped(`Mirror in ${place}`, { mirror: mirrors }),
          { label: `Stand on rigid ${place}`, take: () => changeSettings({ planes }) },
        ]
      : []),
    ...(mirrors.length === 1
      ? [
          {
            label: `Set in a baffle at ${place}`,
            take: () => changeSettings({ baffle: { axis: mirrors[0], offset: 0 } }),
          },
        ]
      : []),
    ...(problem.kind === 'hole' ? [shaped('Fill holes', { fillHoles: true })] : []),
    ...(problem.kind === 'hole' || setting === 'thicken'
      ? [shaped('Treat as a thin sheet', { thicken: 'auto' })]
      : []),
    ...(setting === 'unite' ? [shaped('Unite bodies', { unite: true })] : []),
  ];
}

/** Each way to mend the problems that has not been taken yet. */
export function Remedies({ problems }: { problems: Finding[] }): ReactNode {
  const body = useAppState((state) => state.body);
  if (!body?.options) return null;
  const offers = new Map(
    problems
      .flatMap((problem) => offersFor(problem, body.report.bounds))
      .map(({ label, take }) => [label, take]),
  );
  if (body.options.fillHoles) offers.delete('Fill holes');
  if (body.options.unite) offers.delete('Unite bodies');
  return [...offers].map(([label, take]) => (
    <button key={label} className="button" onClick={take}>
      <Wrench />
      {label}
    </button>
  ));
}
