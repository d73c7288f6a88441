import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Direction, DirectionGrid } from '../../main/contract/directions.js';
import type { Question } from '../../main/contract/question.js';
import { angleRangeText } from '../../main/contract/values.js';
import { counted } from '../controls/counted.js';
import { IconButton } from '../controls/icon-button.js';
import { anglesRead } from '../controls/readings.js';
import { InputRow } from '../controls/row.js';
import { request } from '../store/connection.js';
import { currentConvention } from '../store/convention.js';
import { AnswerExport } from './answer-export.js';
import { TableButton } from './table-button.js';

/** The sources of a source-by-receiver matrix. */
export function MatrixFields({ receivers }: { receivers: DirectionGrid | undefined }): ReactNode {
  const [texts, setTexts] = useState({ azimuths: '0:350:10', elevations: '0' });
  const [listed, setListed] = useState<{ name: string; directions: Direction[] }>();
  const azimuths = angleRangeText.safeParse(texts.azimuths);
  const elevations = angleRangeText.safeParse(texts.elevations);
  const directions =
    listed?.directions ??
    (azimuths.data && elevations.data && { azimuths: azimuths.data, elevations: elevations.data });
  const question =
    directions &&
    receivers &&
    ((): Question => ({
      excitation: { kind: 'planeWaves', directions },
      result: { kind: 'farField', receivers },
      convention: currentConvention(),
    }));
  return (
    <>
      {listed ? (
        <div className="line">
          <span className="clipped grow">
            {listed.name}: {counted(listed.directions.length, 'source')}
          </span>
          <IconButton
            icon={X}
            label="Remove the listed sources"
            onClick={() => setListed(undefined)}
          />
        </div>
      ) : (
        <>
          <InputRow
            label="From azimuths"
            unit="deg"
            text={texts.azimuths}
            {...anglesRead(texts.azimuths)}
            onChange={(text) => setTexts({ ...texts, azimuths: text })}
          />
          <InputRow
            label="From elevations"
            unit="deg"
            text={texts.elevations}
            {...anglesRead(texts.elevations)}
            onChange={(text) => setTexts({ ...texts, elevations: text })}
          />
        </>
      )}
      <AnswerExport subject="matrix" question={question}>
        <TableButton
          label="Sources…"
          place="matrixExport"
          onTable={async (table) =>
            setListed({ name: table.name, directions: await request('readDirections', table) })
          }
        />
      </AnswerExport>
    </>
  );
}
