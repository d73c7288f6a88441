import type { ReactNode } from 'react';
import type { Direction, DirectionGrid } from '../../main/contract/directions.js';
import { angleRangeText } from '../../main/contract/values.js';
import { counted } from '../controls/counted.js';
import { RemovableFile } from '../controls/removable.js';
import { anglesRead } from '../controls/readings.js';
import { InputRow } from '../controls/row.js';
import { request } from '../store/connection.js';
import { pageStore } from '../store/page.js';
import { TableButton } from './table-button.js';

const useMatrixForm = pageStore('matrix', { azimuths: '0:350:10', elevations: '0' });
const set = useMatrixForm.setState;

/** Call it once the fields are accepted. */
export function matrixSources(): Direction[] | DirectionGrid {
  const { listed, azimuths, elevations } = useMatrixForm.getState();
  return (
    listed?.directions ?? {
      azimuths: angleRangeText.parse(azimuths),
      elevations: angleRangeText.parse(elevations),
    }
  );
}

/** The sources of a source-by-receiver matrix. */
export function MatrixFields(): ReactNode {
  const { listed, ...texts } = useMatrixForm();
  return (
    <>
      {listed ? (
        <RemovableFile noun="the listed sources" onRemove={() => set({ listed: undefined })}>
          {listed.name}: {counted(listed.directions.length, 'source')}
        </RemovableFile>
      ) : (
        <>
          <InputRow
            label="From azimuths"
            unit="deg"
            text={texts.azimuths}
            {...anglesRead(texts.azimuths)}
            onChange={(text) => set({ azimuths: text })}
          />
          <InputRow
            label="From elevations"
            unit="deg"
            text={texts.elevations}
            {...anglesRead(texts.elevations)}
            onChange={(text) => set({ elevations: text })}
          />
        </>
      )}
      <TableButton
        label="Sources…"
        place="sweep"
        onTable={async (table) =>
          set({ listed: { name: table.name, directions: await request('readDirections', table) } })
        }
      />
    </>
  );
}
