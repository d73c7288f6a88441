import { ChartSpline, Download } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Dataset } from '../../main/contract/dataset.js';
import type { ResponseState } from '../../main/contract/state.js';
import type { Format } from '../../main/contract/study.js';
import { CheckLine } from '../controls/check-line.js';
import { Notice } from '../controls/notice.js';
import { SelectRow } from '../controls/row.js';
import { exportStudy } from '../files/exports.js';
import { DatasetPlot } from '../plots/dataset-plot.js';
import { useIsBusy } from '../solve/answer-export.js';
import { appState, useAppState } from '../store/app-state.js';
import { bridge, replyOf, request } from '../store/connection.js';
import { currentConvention } from '../store/convention.js';
import { useErrorColumn } from '../store/error-column.js';
import { attempt, showFailure } from '../store/failures.js';

const MOST_WARNINGS = 3;

async function exportAs(index: number, format: Format): Promise<void> {
  const { ending, bytes } = await request('exportResponse', {
    index,
    format,
    convention: currentConvention(),
    ...useErrorColumn.getState(),
  });
  await replyOf(bridge.exportFile(`${appState().project.name}-frequencies.${ending}`, bytes));
}

/** The last one stays until the next has come. */
function useDataset(id: number, index: number): Dataset | undefined {
  const [dataset, setDataset] = useState<Dataset>();
  useEffect(() => {
    let isCurrent = true;
    request('getResponse', { index }).then(
      (fetched) => isCurrent && setDataset(fetched),
      (error: unknown) => showFailure('frequencies', error),
    );
    return () => void (isCurrent = false);
  }, [id, index]);
  return dataset;
}

function Shown({ response }: { response: ResponseState }): ReactNode {
  const { id, description, kinds, formats, wanted, solved, isComplete, isOutOfDate, notes } =
    response;
  const isBusy = useIsBusy();
  const [chosen, setChosen] = useState(0);
  const index = Math.min(chosen, kinds.length - 1);
  const dataset = useDataset(id, index);
  const warnings = dataset?.warnings ?? [];
  return (
    <>
      {kinds.length > 1 && (
        <SelectRow
          label="Output"
          value={index}
          options={kinds.map((kind, value) => ({ value, label: `${value + 1}: ${kind}` }))}
          onChange={setChosen}
        />
      )}
      {dataset && <DatasetPlot dataset={dataset} />}
      {warnings.length > 0 && (
        <Notice tone="warning">
          {warnings.slice(0, MOST_WARNINGS).join(' ')}
          {warnings.length > MOST_WARNINGS && ` And ${warnings.length - MOST_WARNINGS} more.`}
        </Notice>
      )}
      <p className="hint">
        {description} ·{' '}
        <span role="status">
          {isComplete ? wanted : Math.min(solved, wanted)} of {wanted} frequencies
        </span>
        . {notes.join(' ')}
        {dataset && <CheckLine check={dataset.check} />}
      </p>
      <div className="line">
        {isOutOfDate && <span className="badge warning">Out of date</span>}
        {!isComplete && !isOutOfDate && !isBusy && (
          <button
            className="button"
            onClick={() => attempt('frequencies', () => request('runResponse', undefined))}
          >
            Resume
          </button>
        )}
        <span className="grow" />
        {formats[index].map((format) => (
          <button
            key={format}
            className="button quiet"
            aria-label={`Export the frequency sweep as ${format.toUpperCase()}`}
            onClick={() => attempt('frequencies', () => exportAs(index, format))}
          >
            <Download />
            {format.toUpperCase()}
          </button>
        ))}
        <button
          className="button quiet"
          aria-label="Export the frequency sweep as a study file"
          disabled={isOutOfDate}
          onClick={() => attempt('frequencies', () => exportStudy(true))}
        >
          <Download />
          Study
        </button>
      </div>
    </>
  );
}

export function KeptResponse(): ReactNode {
  const response = useAppState((state) => state.response);
  return response ? (
    <Shown response={response} />
  ) : (
    <p className="empty">
      <ChartSpline />
      The response appears here as its frequencies are solved.
    </p>
  );
}
