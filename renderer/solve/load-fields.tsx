// The forces and pressures that push a structure.
import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { complexRead, forceRead, pointRead } from '../controls/readings.js';
import { Removable } from '../controls/removable.js';
import { InputRow } from '../controls/row.js';
import { hasStructure } from '../materials/conditions.js';
import { useAppState } from '../store/app-state.js';
import { attempt } from '../store/failures.js';
import { middleOfRegion } from '../workflow/job.js';
import { FIRST_VELOCITY, useExcitation, type ExcitationForm } from './excitation.js';
import { RegionRow } from './region-row.js';

/** The velocity that the app suggested gives way, since it would drown the load. One that the user typed stays. */
function addLoad({ forces = [], pressures = [] }: Partial<ExcitationForm>): void {
  useExcitation.setState((form) => ({
    forces: [...(form.forces ?? []), ...forces],
    pressures: [...(form.pressures ?? []), ...pressures],
    velocities:
      JSON.stringify(form.velocities) === JSON.stringify([FIRST_VELOCITY]) ? [] : form.velocities,
  }));
}

async function addForce(): Promise<void> {
  addLoad({ forces: [{ position: await middleOfRegion(0), force: '1, 0, 0' }] });
}

export function LoadFields(): ReactNode {
  const { forces = [], pressures = [], modes } = useExcitation();
  const isElastic = useAppState(({ settings }) => hasStructure(settings));
  const setForces = (list: typeof forces): void => useExcitation.setState({ forces: list });
  const setPressures = (list: typeof pressures): void =>
    useExcitation.setState({ pressures: list });
  return (
    <>
      {forces.map((entry, index) => (
        <Removable
          key={index}
          noun={`force ${index + 1}`}
          onRemove={() => setForces(forces.toSpliced(index, 1))}
        >
          <InputRow
            label={`Force ${index + 1}`}
            unit="N"
            text={entry.force}
            {...forceRead(entry.force)}
            onChange={(force) => setForces(forces.with(index, { ...entry, force }))}
          />
          <InputRow
            label={`Force ${index + 1} at`}
            unit="m"
            text={entry.position}
            {...pointRead(entry.position, 'm')}
            onChange={(position) => setForces(forces.with(index, { ...entry, position }))}
          />
        </Removable>
      ))}
      {pressures.map((entry, index) => (
        <Removable
          key={index}
          noun={`pressure ${index + 1}`}
          onRemove={() => setPressures(pressures.toSpliced(index, 1))}
        >
          <InputRow
            label={`Pressure ${index + 1}`}
            unit="Pa"
            text={entry.pressure}
            {...complexRead(entry.pressure, 'Pa')}
            onChange={(pressure) => setPressures(pressures.with(index, { ...entry, pressure }))}
          />
          <RegionRow
            label={`Pressure ${index + 1} on`}
            region={entry.region}
            onChange={(region) => setPressures(pressures.with(index, { ...entry, region }))}
          />
        </Removable>
      ))}
      {(isElastic || modes) && (
        <div className="line">
          {isElastic && (
            <button className="button" onClick={() => attempt('excitation', addForce)}>
              <Plus />
              Add force
            </button>
          )}
          <button className="button" onClick={() => addLoad({ pressures: [{ pressure: '1' }] })}>
            <Plus />
            Add pressure
          </button>
        </div>
      )}
    </>
  );
}
