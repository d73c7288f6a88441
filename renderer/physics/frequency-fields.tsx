import type { ReactNode } from 'react';
import { coordinateText, frequencyText, wavenumberText } from '../../main/contract/values.js';
import { NumberRow } from '../controls/number-row.js';
import { useAppState } from '../store/app-state.js';
import { changeSettings } from '../store/settings.js';
import { wavelengthOf } from './wave.js';

const wavelengthText = coordinateText.refine(
  (metres) => metres > 0,
  'The wavelength must be a positive number.',
);

function setWavelength(metres: number): void {
  changeSettings(({ medium }) => ({ frequency: medium.soundSpeed / metres }));
}

/** Three views of one setting. */
export function FrequencyFields(): ReactNode {
  const settings = useAppState((state) => state.settings);
  const wavelength = wavelengthOf(settings);
  return (
    <>
      <NumberRow
        label="Frequency"
        unit="Hz"
        value={settings.frequency}
        schema={frequencyText}
        onChange={(frequency) => changeSettings({ frequency })}
      />
      <NumberRow
        label="Wavenumber"
        unit="rad/m"
        value={(2 * Math.PI) / wavelength}
        schema={wavenumberText}
        onChange={(wavenumber) => setWavelength((2 * Math.PI) / wavenumber)}
      />
      <NumberRow
        label="Wavelength"
        unit="m"
        value={wavelength}
        schema={wavelengthText}
        onChange={setWavelength}
      />
    </>
  );
}
