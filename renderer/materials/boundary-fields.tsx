import { useRef, type ReactNode } from 'react';
import { boundaryText } from '../../main/contract/boundary-text.js';
import { converted } from '../../main/contract/convention.js';
import type { Boundary } from '../../main/contract/state.js';
import { numberText } from '../../main/contract/values.js';
import { NumberRow } from '../controls/number-row.js';
import { SelectRow } from '../controls/row.js';
import { useConvention } from '../store/convention.js';
import { attempt } from '../store/failures.js';
import { changeSettings } from '../store/settings.js';
import { kindOf, ownBoundary, type Kind } from './conditions.js';
import { exportTable, loadTable } from './impedance-tables.js';

type Choice = Kind | 'inherited';

const kinds: { value: Choice; label: string }[] = [
  { value: 'rigid', label: 'Rigid (∂p/∂n = 0)' },
  { value: 'soft', label: 'Soft (p = 0)' },
  { value: 'impedance', label: 'Impedance' },
  { value: 'table', label: 'Impedance table…' },
];
const regionKinds: typeof kinds = [{ value: 'inherited', label: 'As the body' }, ...kinds];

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
  const convention = useConvention();
  const picker = useRef<HTMLInputElement>(null);
  const value = typeof boundary === 'object' ? boundary : undefined;
  const impedance = value && 'impedance' in value && converted(value.impedance, convention);
  const table = value && 'table' in value && value.table;

  function choose(choice: Choice): void {
    if (choice === 'table') picker.current?.click();
    else if (choice === 'impedance')
      changeBoundary(region, () => ({ impedance: { re: 1, im: 0 } }));
    else changeBoundary(region, () => (choice === 'inherited' ? undefined : choice));
  }

  function setPart(part: { re: number } | { im: number }): void {
    changeBoundary(region, (old) => {
      if (typeof old !== 'object' || !('impedance' in old)) return old;
      const typed = { ...converted(old.impedance, convention), ...part };
      return { impedance: converted(typed, convention) };
    });
  }

  function load(input: HTMLInputElement): void {
    const file = input.files?.item(0);
    // Lets the same file be picked again once it is mended.
    input.value = '';
    if (!file) return;
    attempt('settings', async () => {
      const rows = await loadTable(file);
      changeBoundary(region, () => ({ table: rows }));
    });
  }

  return (
    <>
      <SelectRow<Choice>
        label={region === undefined ? 'Boundary' : 'Condition'}
        value={boundary ? kindOf(boundary) : 'inherited'}
        options={region === undefined ? kinds : regionKinds}
        onChange={choose}
      />
      <input
        ref={picker}
        type="file"
        accept=".csv,.tsv,.txt"
        hidden
        onChange={({ target }) => load(target)}
      />
      {impedance && (
        <>
          <NumberRow
            label="Resistance"
            unit="ρc"
            value={impedance.re}
            schema={numberText}
            onChange={(re) => setPart({ re })}
          />
          <NumberRow
            label="Reactance"
            unit="ρc"
            value={impedance.im}
            schema={numberText}
            onChange={(im) => setPart({ im })}
          />
        </>
      )}
      {table && (
        <>
          <p className="hint">From an {boundaryText({ table })}</p>
          <div className="line">
            <button className="button" onClick={() => choose('table')}>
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
