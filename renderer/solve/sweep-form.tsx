import type { ReactNode } from 'react';
import {
  directionCount,
  directionGridSchema,
  type DirectionGrid,
} from '../../main/contract/directions.js';
import { formatFrequency } from '../../main/contract/format.js';
import { isDriven } from '../../main/contract/question.js';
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
import { describeExcitation } from './excitation-text.js';
import { currentSounding, useExcitation } from './excitation.js';
import { MatrixFields } from './matrix-fields.js';
import type { Sounding } from '../../main/contract/results.js';
import {
  bodyFacts,
  excitationFacts,
  settingsFacts,
  tellingFacts,
} from '../../main/contract/study-facts.js';
import { anglesRead } from '../controls/readings.js';
import { pageStore } from '../store/page.js';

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

const useSweepForm = pageStore('sweep', {
  kind: 'monostatic',
  azimuths: presets[0].azimuths,
  elevations: presets[0].elevations,
});

/** Where the plain name is taken, it goes on to say what is new. */
function unusedName(sounding: Sounding, receivers: DirectionGrid, frequency: number): string {
  const { excitation } = sounding;
  const { results, body, factorization } = appState();
  const isEcho = excitation.kind === 'monostatic';
  const title = isEcho ? 'Monostatic' : isDriven(excitation) ? 'Far field' : 'Bistatic';
  const cause = isEcho ? '' : `, ${describeExcitation(excitation).slice(0, 120)}`;
  const plain = `${title}${isSurface(receivers) ? ' 3D' : receivers.elevations.length > 1 ? ' vertical' : ''} ${formatFrequency(frequency)}${cause}`;
  const taken = new Set(results.map(({ name }) => name));
  const first = results.find(({ name }) => name === plain)?.facts;
  const own = body &&
    factorization && {
      ...bodyFacts(body),
      ...settingsFacts(factorization.settings),
      ...excitationFacts(sounding),
    };
  const news = first && own ? tellingFacts([own, first])[0] : '';
  const stem = (news ? `${plain} · ${news}` : plain).slice(0, 190);
  let name = stem;
  for (let copy = 2; taken.has(name); copy++) name = `${stem} (${copy})`;
  return name;
}

export function SweepForm({ frequency }: { frequency: number }): ReactNode {
  const isBusy = useIsBusy();
  const isPlaneWave = useExcitation((typed) => typed.kind === 'planeWaves');
  const { kind, ...texts } = useSweepForm();
  const isMatrix = isPlaneWave && kind === 'matrix';
  const setTexts = ({ azimuths, elevations }: typeof texts): void =>
    useSweepForm.setState({ azimuths, elevations });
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
    const sounding = currentSounding();
    const excitation = isPlaneWave && kind === 'monostatic' ? { kind } : sounding.excitation;
    await request('sweep', {
      ...sounding,
      excitation,
      receivers,
      name: unusedName({ ...sounding, excitation }, receivers, frequency),
    });
    useLayout.setState({ side: 'results', ...(isSurface(receivers) && { view: 'lobes' }) });
  }

  return (
    <div className="stack">
      <h3 className="subheading">Sweep</h3>
      {isPlaneWave && (
        <Segmented
          label="Kind of sweep"
          value={kind}
          options={kinds}
          onChange={(chosen) => useSweepForm.setState({ kind: chosen })}
        />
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
        {...anglesRead(texts.azimuths)}
        onChange={(text) => setTexts({ ...texts, azimuths: text })}
      />
      <InputRow
        label="Elevations"
        unit="deg"
        text={texts.elevations}
        {...anglesRead(texts.elevations)}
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
          <button
            className="button primary"
            disabled={!grid?.success || isBusy}
            onClick={() => attempt('sweep', sweep)}
          >
            Run sweep
          </button>
        )}
      </div>
      {isMatrix && <MatrixFields receivers={grid?.data} />}
      <FailureNotice place="sweep" />
    </div>
  );
}
