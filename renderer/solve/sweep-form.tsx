import { useState, type ReactNode } from 'react';
import { directionCount, directionGridSchema } from '../../main/contract/directions.js';
import { formatFrequency } from '../../main/contract/format.js';
import type { Sweep } from '../../main/contract/results.js';
import { angleRangeText } from '../../main/contract/values.js';
import { counted } from '../controls/counted.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { requireAcceptedFields } from '../controls/refused-fields.js';
import { InputRow, SelectRow } from '../controls/row.js';
import { Segmented } from '../controls/segmented.js';
import { isSurface } from '../results/shown-results.js';
import { appState } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { attempt } from '../store/failures.js';
import { useLayout } from '../store/layout.js';
import { useIsBusy } from './answer-export.js';
import { describeDirection } from './direction-text.js';
import { describeExcitation } from './excitation-text.js';
import { currentDrive, useExcitation } from './excitation.js';
import { MatrixFields } from './matrix-fields.js';

type Kind = 'monostatic' | 'bistatic' | 'matrix';

const kinds: { value: Kind; label: string }[] = [
  { value: 'monostatic', label: 'Monostatic' },
  { value: 'bistatic', label: 'Bistatic' },
  { value: 'matrix', label: 'Matrix' },
];

const presets = [
  { label: 'Azimuth circle', azimuths: '0:360:1', elevations: '0' },
  { label: 'Vertical circle', azimuths: '0', elevations: '-180:180:1' },
  { label: 'Whole sphere', azimuths: '0:360:3', elevations: '-90:90:3' },
];

function unusedName({ source, drive, receivers }: Omit<Sweep, 'name'>, frequency: number): string {
  const title = drive ? 'Far field' : source ? 'Bistatic' : 'Monostatic';
  const cause = drive ? describeExcitation(drive.excitation) : source && describeDirection(source);
  const stem = `${title}${isSurface(receivers) ? ' 3D' : ''} ${formatFrequency(frequency)}${cause ? `, ${cause.slice(0, 120)}` : ''}`;
  const taken = new Set(appState().results.map(({ name }) => name));
  let name = stem;
  for (let copy = 2; taken.has(name); copy++) name = `${stem} (${copy})`;
  return name;
}

export function SweepForm({ frequency }: { frequency: number }): ReactNode {
  const isBusy = useIsBusy();
  const isPlaneWave = useExcitation((typed) => typed.kind === 'planeWave');
  const [kind, setKind] = useState<Kind>('monostatic');
  const isMatrix = isPlaneWave && kind === 'matrix';
  const [texts, setTexts] = useState<{ azimuths: string; elevations: string }>(presets[0]);
  const azimuths = angleRangeText.safeParse(texts.azimuths);
  const elevations = angleRangeText.safeParse(texts.elevations);
  const grid =
    azimuths.success && elevations.success
      ? directionGridSchema.safeParse({ azimuths: azimuths.data, elevations: elevations.data })
      : undefined;
  const preset = presets.find(
    (known) => known.azimuths === texts.azimuths && known.elevations === texts.elevations,
  );

  async function sweep(): Promise<void> {
    const receivers = grid?.data;
    if (!receivers || isBusy || isMatrix) return;
    requireAcceptedFields();
    const source = isPlaneWave && kind === 'bistatic' ? useExcitation.getState().source : undefined;
    const asked = { source, drive: currentDrive(), receivers };
    await request('sweep', { ...asked, name: unusedName(asked, frequency) });
    useLayout.setState({ side: 'results', ...(isSurface(receivers) && { view: 'lobes' }) });
  }

  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        attempt('sweep', sweep);
      }}
    >
      <h3 className="subheading">Sweep</h3>
      {isPlaneWave && (
        <Segmented label="Kind of sweep" value={kind} options={kinds} onChange={setKind} />
      )}
      <SelectRow
        label="Directions"
        value={preset?.label}
        options={[
          ...presets.map(({ label }) => ({ value: label, label })),
          ...(preset ? [] : [{ value: undefined, label: 'Custom' }]),
        ]}
        onChange={(chosen) => setTexts(presets.find(({ label }) => label === chosen) ?? texts)}
      />
      <InputRow
        label="Azimuths"
        unit="deg"
        text={texts.azimuths}
        error={azimuths.error?.issues[0].message}
        onChange={(text) => setTexts({ ...texts, azimuths: text })}
      />
      <InputRow
        label="Elevations"
        unit="deg"
        text={texts.elevations}
        error={(elevations.error ?? grid?.error)?.issues[0].message}
        onChange={(text) => setTexts({ ...texts, elevations: text })}
      />
      <div className="line">
        <p className="hint grow">
          start:stop:step, or a list
          <br />
          {grid?.data && counted(directionCount(grid.data), 'direction')}
        </p>
        {!isMatrix && (
          <button className="button primary" disabled={!grid?.success || isBusy}>
            Run sweep
          </button>
        )}
      </div>
      {isMatrix && <MatrixFields receivers={grid?.data} />}
      <FailureNotice place="sweep" />
    </form>
  );
}
