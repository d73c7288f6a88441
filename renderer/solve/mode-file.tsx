import type { ReactNode } from 'react';
import type { PagePart } from '../../main/contract/page.js';
import { numberText } from '../../main/contract/values.js';
import { modeFileSchema } from '../../main/contract/velocity-field.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { NumberRow } from '../controls/number-row.js';
import { RemovableFile } from '../controls/removable.js';
import { SelectRow } from '../controls/row.js';
import { hasStructure } from '../materials/conditions.js';
import { useAppState } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { attempt, clearFailure } from '../store/failures.js';
import { pageStore } from '../store/page.js';
import { useExcitation } from './excitation.js';
import { TableButton } from './table-button.js';
import { fileUnits } from './velocity-file.js';

const useReading = pageStore('modeFile', {});

const lossText = numberText.pipe(modeFileSchema.shape.loss.unwrap());

async function read(change: PagePart<'modeFile'>): Promise<void> {
  useReading.setState(change);
  useExcitation.setState({ modes: undefined });
  const { file, ...reading } = useReading.getState();
  if (!file) return;
  const modes = await request('readModes', { ...reading, file });
  // The file may have been removed, or read in another way, in the meantime.
  const latest = useReading.getState();
  if (latest.file === file && latest.unit === reading.unit && latest.mesh === reading.mesh)
    useExcitation.setState({ modes });
}

function setLoss(loss: number): void {
  useReading.setState({ loss });
  useExcitation.setState(({ modes }) => ({ modes: modes && { ...modes, loss } }));
}

function remove(): void {
  useReading.setState({}, true);
  useExcitation.setState({ modes: undefined });
  clearFailure('modes');
}

/** The dry modes of the user's own structure, which go with any excitation. */
export function ModeFile(): ReactNode {
  const { file, unit } = useReading();
  const modes = useExcitation((form) => form.modes);
  const isElastic = useAppState(({ settings }) => hasStructure(settings));
  if (!file && !modes)
    return (
      !isElastic && (
        <TableButton
          label="Dry modes…"
          place="modes"
          accept=".uff,.unv,.pch,.frd,.csv"
          onTable={(table) => read({ file: table })}
        />
      )
    );
  return (
    <>
      <RemovableFile noun="the dry modes" onRemove={remove}>
        {file?.name ?? modes?.file}
      </RemovableFile>
      {file && (
        <SelectRow
          label="Unit of the modes"
          value={unit}
          options={fileUnits}
          onChange={(chosen) => attempt('modes', () => read({ unit: chosen }))}
        />
      )}
      {file && /\.(pch|punch)$/i.test(file.name) && (
        <TableButton
          label="Bulk data of the modes…"
          place="modes"
          accept=".bdf,.nas,.dat"
          onTable={(mesh) => read({ mesh })}
        />
      )}
      {modes && (
        <NumberRow
          label="Modal loss factor"
          value={modes.loss ?? 0}
          schema={lossText}
          onChange={setLoss}
        />
      )}
      <FailureNotice place="modes" />
      {modes && <p className="hint">{modes.note}</p>}
    </>
  );
}
