import type { ReactNode } from 'react';
import {
  directionCount,
  directionGridSchema,
  type DirectionGrid,
} from '../../main/contract/directions.js';
import type { Question } from '../../main/contract/question.js';
import { angleRangeText } from '../../main/contract/values.js';
import { counted } from '../controls/counted.js';
import { anglesRead } from '../controls/readings.js';
import { InputRow, SelectRow } from '../controls/row.js';
import { Segmented } from '../controls/segmented.js';
import { pageStore } from '../store/page.js';
import { ComputeRow } from './compute-row.js';
import { useExcitation } from './excitation.js';
import { patternQuestion } from './live-probe.js';
import { matrixSources, MatrixFields } from './matrix-fields.js';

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

function questionOf(kind: Kind, receivers: DirectionGrid): Question {
  const question = patternQuestion(receivers);
  if (question.excitation.kind !== 'planeWaves' || kind === 'bistatic') return question;
  return {
    ...question,
    excitation: kind === 'matrix' ? { kind: 'planeWaves', directions: matrixSources() } : { kind },
  };
}

export function SweepForm(): ReactNode {
  const isPlaneWave = useExcitation((typed) => typed.kind === 'planeWaves');
  const { kind, ...texts } = useSweepForm();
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
      {isPlaneWave && kind === 'matrix' && <MatrixFields />}
      <ComputeRow
        label="Run sweep"
        place="sweep"
        isPrimary
        question={grid?.data && (() => questionOf(kind, grid.data))}
      >
        <p className="hint">
          start:stop:step, or a list
          <br />
          {grid?.data && counted(directionCount(grid.data), 'direction')}
        </p>
      </ComputeRow>
    </div>
  );
}
