import type { ReactNode } from 'react';
import type { PagePart } from '../../main/contract/page.js';
import { unitSchema } from '../../main/contract/units.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { RemovableFile } from '../controls/removable.js';
import { Notice } from '../controls/notice.js';
import { SelectRow } from '../controls/row.js';
import { request } from '../store/connection.js';
import { currentConvention } from '../store/convention.js';
import { attempt, clearFailure } from '../store/failures.js';
import { pageStore } from '../store/page.js';
import { useExcitation } from './excitation.js';
import { TableButton } from './table-button.js';

const useReading = pageStore('velocityFile', {});

const own = { value: undefined, label: "The file's own" };
export const fileUnits = [own, ...unitSchema.options.map((value) => ({ value, label: value }))];
const conventions = [
  own,
  { value: 'physics', label: 'Physics, e^(−iωt)' },
  { value: 'engineering', label: 'Engineering, e^(+jωt)' },
] as const;

async function read(change: PagePart<'velocityFile'>): Promise<void> {
  useReading.setState(change);
  useExcitation.setState({ imported: undefined });
  const { file, ...reading } = useReading.getState();
  if (!file) return;
  const imported = await request('readVelocities', {
    ...reading,
    file,
    usual: currentConvention(),
  });
  // A velocity of the whole body would hide the file's.
  useExcitation.setState(({ velocities }) => ({
    imported,
    velocities: velocities.filter(({ region }) => region !== undefined),
  }));
}

function remove(): void {
  useReading.setState({}, true);
  useExcitation.setState({ imported: undefined });
  clearFailure('velocities');
}

/** Velocities from a structural solver or a vibrometer, and how well their mesh fits the body. */
export function VelocityFile(): ReactNode {
  const { file, unit, convention } = useReading();
  const imported = useExcitation((form) => form.imported);
  if (!file && !imported)
    return (
      <TableButton
        label="Velocity file…"
        place="velocities"
        accept=".uff,.unv,.pch,.frd,.csv,.vtu"
        onTable={(table) => read({ file: table })}
      />
    );
  return (
    <>
      <RemovableFile noun="the velocity file" onRemove={remove}>
        {file?.name ?? imported?.field.file}
      </RemovableFile>
      {file && (
        <>
          <SelectRow
            label="Its unit"
            value={unit}
            options={fileUnits}
            onChange={(chosen) => attempt('velocities', () => read({ unit: chosen }))}
          />
          <SelectRow
            label="Its convention"
            value={convention}
            options={[...conventions]}
            onChange={(chosen) => attempt('velocities', () => read({ convention: chosen }))}
          />
          {/\.(pch|punch)$/i.test(file.name) && (
            <TableButton
              label="Bulk data…"
              place="velocities"
              accept=".bdf,.nas,.dat"
              onTable={(mesh) => read({ mesh })}
            />
          )}
        </>
      )}
      <FailureNotice place="velocities" />
      {imported && <p className="hint">{imported.notes.join(' ')}</p>}
      {imported && imported.warnings.length > 0 && (
        <Notice tone="warning">{imported.warnings.join(' ')}</Notice>
      )}
    </>
  );
}
