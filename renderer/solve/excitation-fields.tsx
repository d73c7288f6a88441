import { Plus } from 'lucide-react';
import { type ReactNode } from 'react';
import { formatNumber } from '../../main/contract/format.js';
import { pointText } from '../../main/contract/values.js';
import { counted } from '../controls/counted.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { AngleRows } from '../controls/angle-rows.js';
import { Removable, RemovableFile } from '../controls/removable.js';
import { CheckRow, InputRow, SelectRow } from '../controls/row.js';
import { TableWarnings } from '../controls/table-warnings.js';
import { DriverList } from '../drivers/driver-list.js';
import { nextDriver } from '../drivers/driver-store.js';
import { appState } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { useLayout } from '../store/layout.js';
import { AnswerWarnings } from './answer-warnings.js';
import {
  FIRST_VELOCITY,
  hasLoads,
  moveSource,
  useExcitation,
  type ExcitationForm,
} from './excitation.js';
import { useLiveProbe } from './live-probe.js';
import { ModeFile } from './mode-file.js';
import { TableButton } from './table-button.js';
import { VibrationFields } from './vibration-fields.js';
import { complexRead, pointRead } from '../controls/readings.js';

export const excitationKinds: { value: ExcitationForm['kind']; label: string }[] = [
  { value: 'planeWaves', label: 'Plane wave' },
  { value: 'pointSources', label: 'Point sources' },
  { value: 'vibration', label: 'Vibration' },
  { value: 'drivers', label: 'Drivers' },
];

/** Clear of the body along +x, and of the `count` before it. */
function newPointSource(count: number): ExcitationForm['pointSources'][number] {
  const { min, max } = appState().body?.report.bounds ?? { min: [0, 0, 0], max: [1, 1, 1] };
  const size = Math.max(...max.map((high, axis) => high - min[axis]));
  const position = max.map((high, axis) =>
    axis === 0 ? high + (size * (count + 1)) / 4 : (high + min[axis]) / 2,
  );
  const step = 10 ** Math.floor(Math.log10(size / 100));
  const rounded = position.map((part) => formatNumber(step * Math.round(part / step), 12));
  return { position: rounded.join(', '), strength: '1' };
}

function freePointSource(
  taken: ExcitationForm['pointSources'],
): ExcitationForm['pointSources'][number] {
  const keyOf = ({ position }: { position: string }): string =>
    String(pointText.safeParse(position).data);
  const places = new Set(taken.map(keyOf));
  let count = taken.length;
  while (count < 2 * taken.length && places.has(keyOf(newPointSource(count)))) count++;
  return newPointSource(count);
}

function PointSourceFields(): ReactNode {
  const { pointSources, array, withDirect } = useExcitation();
  const set = (list: typeof pointSources): void => useExcitation.setState({ pointSources: list });
  return (
    <>
      {pointSources.map((source, index) => (
        <Removable
          key={index}
          noun={`source ${index + 1}`}
          onRemove={() => set(pointSources.toSpliced(index, 1))}
        >
          <InputRow
            label={`Position ${index + 1}`}
            unit="m"
            text={source.position}
            {...pointRead(source.position, 'm')}
            onChange={(position) => set(pointSources.with(index, { ...source, position }))}
          />
          <InputRow
            label={`Strength ${index + 1}`}
            unit="Pa·m"
            text={source.strength}
            {...complexRead(source.strength, 'Pa·m')}
            onChange={(strength) => set(pointSources.with(index, { ...source, strength }))}
          />
        </Removable>
      ))}
      {array && (
        <RemovableFile
          noun="the array"
          onRemove={() => useExcitation.setState({ array: undefined })}
        >
          {array.name}: {counted(array.sources.length, 'source')}
        </RemovableFile>
      )}
      <FailureNotice place="excitation" />
      {array && (
        <TableWarnings
          warnings={array.warnings ?? []}
          onDismiss={() => useExcitation.setState({ array: { ...array, warnings: [] } })}
        />
      )}
      <FailureNotice place="array" />
      <div className="line">
        <button
          className="button"
          onClick={() => set([...pointSources, freePointSource(pointSources)])}
        >
          <Plus />
          Add source
        </button>
        <TableButton
          label="Array CSV…"
          place="array"
          onTable={async (table) => {
            const { sources, warnings } = await request('readSourceTable', table);
            // The source that the app suggested gives way; those that the user typed stay.
            const isSuggested =
              JSON.stringify(pointSources) === JSON.stringify([newPointSource(0)]);
            useExcitation.setState({
              array: { name: table.name, sources, warnings },
              ...(isSuggested && { pointSources: [] }),
            });
          }}
        />
      </div>
      <CheckRow
        label="Direct sound in the far field"
        isChecked={withDirect}
        onChange={(isChecked) => useExcitation.setState({ withDirect: isChecked })}
      />
    </>
  );
}

function chooseKind(kind: ExcitationForm['kind']): void {
  useExcitation.setState(({ pointSources, array, velocities, imported, drivers, ...rest }) => ({
    kind,
    drivers: kind === 'drivers' && !drivers?.length ? [nextDriver([])] : drivers,
    pointSources: pointSources.length > 0 || array ? pointSources : [newPointSource(0)],
    velocities: velocities.length > 0 || imported || hasLoads(rest) ? velocities : [FIRST_VELOCITY],
  }));
}

export function ExcitationFields(): ReactNode {
  const { kind, source } = useExcitation();
  const isInView = useLayout(({ view }) => view === 'field' || view === 'slice');
  const warnings = useLiveProbe(({ probe }) => probe?.warnings);
  return (
    <>
      <SelectRow label="Excitation" value={kind} options={excitationKinds} onChange={chooseKind} />
      {kind === 'planeWaves' && (
        <>
          <AngleRows owner="Source" direction={source} onChange={moveSource} />
          {isInView && <p className="hint">Or drag the source in the view.</p>}
        </>
      )}
      {kind === 'pointSources' && <PointSourceFields />}
      {kind === 'vibration' && <VibrationFields />}
      {kind === 'drivers' ? (
        <DriverList warnings={warnings} />
      ) : (
        <AnswerWarnings warnings={warnings} />
      )}
      <ModeFile />
    </>
  );
}
