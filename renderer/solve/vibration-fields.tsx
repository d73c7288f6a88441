import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { FailureNotice } from '../controls/failure-notice.js';
import { Removable } from '../controls/removable.js';
import { InputRow, SelectRow } from '../controls/row.js';
import { useAppState } from '../store/app-state.js';
import { FIRST_VELOCITY, hasLoads, useExcitation } from './excitation.js';
import { LoadFields } from './load-fields.js';
import { RegionRow } from './region-row.js';
import { VelocityFile } from './velocity-file.js';
import { complexRead, pistonRead } from '../controls/readings.js';

const motions = [
  { value: false, label: 'Outward' },
  { value: true, label: 'Rigid piston' },
];

export function VibrationFields(): ReactNode {
  const { velocities, imported, ...rest } = useExcitation();
  const regions = useAppState(({ body }) => body?.report.regions) ?? [];
  const unused = regions.find(({ name }) => !velocities.some(({ region }) => region === name));
  const isSpare = velocities.length > 1 || !!imported || hasLoads(rest);
  const set = (list: typeof velocities): void => useExcitation.setState({ velocities: list });
  return (
    <>
      {velocities.map((entry, index) => (
        <Removable
          key={index}
          noun={`velocity ${index + 1}`}
          onRemove={isSpare ? () => set(velocities.toSpliced(index, 1)) : undefined}
        >
          <RegionRow
            label={`Region ${index + 1}`}
            region={entry.region}
            onChange={(region) => set(velocities.with(index, { ...entry, region }))}
          />
          <SelectRow
            label={`Motion ${index + 1}`}
            value={!!entry.isPiston}
            options={motions}
            onChange={(isPiston) =>
              set(
                velocities.with(index, {
                  ...entry,
                  isPiston,
                  velocity: isPiston ? '0.001, 0, 0' : FIRST_VELOCITY.velocity,
                }),
              )
            }
          />
          <InputRow
            label={`Velocity ${index + 1}`}
            unit="m/s"
            text={entry.velocity}
            {...(entry.isPiston ? pistonRead : complexRead)(entry.velocity, 'm/s')}
            onChange={(velocity) => set(velocities.with(index, { ...entry, velocity }))}
          />
        </Removable>
      ))}
      <LoadFields />
      <FailureNotice place="excitation" />
      <div className="line">
        <p className="hint grow">
          Peak values. Outward: RE or RE, IM. A piston: X, Y, Z. A phase: 1@90.
        </p>
        {unused && (regions.length > 1 || velocities.length === 0) && (
          <button
            className="button"
            onClick={() => set([...velocities, { ...FIRST_VELOCITY, region: unused.name }])}
          >
            <Plus />
            Add region
          </button>
        )}
      </div>
      <VelocityFile />
    </>
  );
}
