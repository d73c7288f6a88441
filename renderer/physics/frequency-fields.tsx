import type { ReactNode } from 'react';
import { coordinateText, frequencyText, wavenumberText } from '../../main/contract/values.js';
import { NumberRow } from '../controls/number-row.js';
import { useAppState } from '../store/app-state.js';
import { changeSettings } from '../store/settings.js';
import { usePhysicsChoices } from './choices.js';
import { wavelengthOf } from '../../main/contract/wavelength.js';

const wavelengthText = coordinateText.refine(
  (metres) => metres > 0,
  'The wavelength must be a positive number.',
);

function setFrequency(frequency: number): void {
  usePhysicsChoices.setState({ keepsWavelength: undefined });
  changeSettings({ frequency });
}

function setWavelength(metres: number): void {
  usePhysicsChoices.setState({ keepsWavelength: true });
  changeSettings(({ medium }) => ({ frequency: medium.soundSpeed / metres }));
}

/** Three views of one setting. The one that was typed outlasts a change of medium. */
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
        onChange={setFrequency}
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
