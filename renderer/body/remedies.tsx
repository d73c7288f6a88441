import { Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Reading } from '../../main/contract/body.js';
import { useAppState } from '../store/app-state.js';
import { changeSettings, changeShape } from '../store/settings.js';

function labelOf({ shape = {}, planes = [], baffle }: Reading): string {
  const { mirror, fillHoles, unite, thicken } = shape;
  const label = [
    mirror && `mirror in ${mirror.map((axis) => `${axis} = 0`).join(' and ')}`,
    fillHoles && 'fill holes',
    unite && 'unite bodies',
    thicken && 'treat as a thin sheet',
    planes.length > 0 &&
      `stand on rigid ${planes.map(({ axis, offset }) => `${axis} = ${offset}`).join(' and ')}`,
    baffle && `set in a baffle at ${baffle.axis} = ${baffle.offset}`,
  ]
    .filter(Boolean)
    .join(', ');
  return label.charAt(0).toUpperCase() + label.slice(1);
}

function take({ shape, planes, baffle }: Reading): void {
  if (shape) changeShape(shape);
  if (planes) changeSettings((old) => ({ planes: [...(old.planes ?? []), ...planes] }));
  if (baffle) changeSettings({ baffle });
}

/** The readings of the body that were tried in its present surroundings, and work. */
export function Remedies(): ReactNode {
  const canReshape = useAppState(({ body }) => !!body?.options);
  const jobForecast = useAppState((state) => state.jobForecast);
  if (jobForecast.status !== 'refused' || jobForecast.remedy?.setting !== 'body') return null;
  return jobForecast.remedy.readings
    .filter(({ shape }) => canReshape || !shape)
    .map((reading) => (
      <div key={labelOf(reading)} className="stack">
        <button className="button remedy" onClick={() => take(reading)}>
          <Wrench />
          {labelOf(reading)}
        </button>
        <p className="hint">If it is {reading.meaning}.</p>
      </div>
    ));
}
