import { useState, type ReactNode } from 'react';
import { boundaryText, tableOf, type BoundaryTable } from '../../main/contract/boundary-text.js';
import type { Boundary } from '../../main/contract/state.js';
import { SelectRow } from '../controls/row.js';
import { TableWarnings } from '../controls/table-warnings.js';
import { attempt } from '../store/failures.js';
import { changeSettings } from '../store/settings.js';
import { exportTable, loadTable } from './boundary-tables.js';
import { BoundaryValues } from './boundary-values.js';
import { boundaryChoices, choiceOf, ownBoundary } from './conditions.js';

const regionChoices = [{ value: 'inherited', label: 'As the body' }, ...boundaryChoices];

/** `change` gets the latest value, since an earlier change may still be on its way. */
function changeBoundary(
  region: string | undefined,
  change: (old: Boundary | undefined) => Boundary | undefined,
): void {
  changeSettings((settings) => {
    if (region === undefined) return { boundary: change(settings.boundary) ?? settings.boundary };
    const boundary = change(ownBoundary(settings, region));
    const others = settings.regionBoundaries?.filter((each) => each.region !== region) ?? [];
    const all = boundary ? [...others, { region, boundary }] : others;
    return { regionBoundaries: all.length > 0 ? all : undefined };
  });
}

interface BoundaryFieldsProps {
  /** Absent for the whole body. */
  region?: string;
  /** Undefined for a region that follows the whole body. */
  boundary: Boundary | undefined;
}

export function BoundaryFields({ region, boundary }: BoundaryFieldsProps): ReactNode {
  const [warnings, setWarnings] = useState<string[]>([]);
  const table = boundary && tableOf(boundary);

  function choose(choice: string): void {
    const { start, file } = boundaryChoices.find(({ value }) => value === choice) ?? {};
    if (file) attempt('settings', () => load(file));
    else changeBoundary(region, () => start);
  }

  function edit(change: (old: Boundary) => Boundary): void {
    changeBoundary(region, (old) =>
      old && boundary && choiceOf(old) === choiceOf(boundary) ? change(old) : old,
    );
  }

  async function load(kind: BoundaryTable['kind']): Promise<void> {
    const loaded = await loadTable(kind);
    if (!loaded) return;
    changeBoundary(region, () => loaded.boundary);
    setWarnings(loaded.warnings);
  }

  return (
    <>
      <SelectRow
        label={region === undefined ? 'Boundary' : 'Condition'}
        value={boundary ? choiceOf(boundary) : 'inherited'}
        options={region === undefined ? boundaryChoices : regionChoices}
        onChange={choose}
      />
      {boundary && !table && <BoundaryValues boundary={boundary} onEdit={edit} />}
      {table && (
        <>
          <p className="hint">From the {boundaryText(boundary)}</p>
          <TableWarnings warnings={warnings} onDismiss={() => setWarnings([])} />
          <div className="line">
            <button className="button" onClick={() => choose(choiceOf(boundary))}>
              Replace table…
            </button>
            <button
              className="button"
              title="As CSV, for e^(−iωt)"
              onClick={() => attempt('settings', () => exportTable(table, region))}
            >
              Export table
            </button>
          </div>
        </>
      )}
    </>
  );
}
