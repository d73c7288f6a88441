import { useState, type ReactNode } from 'react';
import { mediumText } from '../../main/contract/material-values.js';
import { materials } from '../../main/contract/materials.js';
import type { Medium } from '../../main/contract/state.js';
import { densityText, soundSpeedText, numberText } from '../../main/contract/values.js';
import { NumberRow } from '../controls/number-row.js';
import { SelectRow } from '../controls/row.js';

const labels: Record<string, string> = {
  water: 'Sea water',
  air: 'Air',
  seawater: 'Sea water at depth',
  gas: 'Gas at depth',
  flesh: 'Fish flesh',
  freshwater: 'Fresh water',
  ethanol: 'Ethanol',
  'castor-oil': 'Castor oil',
  glycerol: 'Glycerol',
};
const USUAL_TEMPERATURE = 10;

function mediumOf(name: string, values: number[]): Medium {
  return mediumText.parse(values.length > 0 ? `${name}:${values.join()}` : name);
}

interface MediumFieldsProps {
  label: string;
  medium: Medium;
  onChange: (change: Partial<Medium>) => void;
}

/** A fluid by its name, or by its own figures. Settings keep the figures alone. */
export function MediumFields({
  label,
  medium: { soundSpeed, density },
  onChange,
}: MediumFieldsProps): ReactNode {
  const [typed, setTyped] = useState<Record<string, number[]>>({});
  const valuesOf = (name: string): number[] =>
    typed[name] ?? materials[name].parameters.map(({ usual = USUAL_TEMPERATURE }) => usual);
  const preset = Object.keys(labels).find((name) => {
    const own = mediumOf(name, valuesOf(name));
    return own.soundSpeed === soundSpeed && own.density === density;
  });
  return (
    <>
      <SelectRow
        label={label}
        value={preset}
        options={[
          ...Object.entries(labels).map(([value, text]) => ({ value, label: text })),
          ...(preset ? [] : [{ value: undefined, label: 'Custom' }]),
        ]}
        onChange={(name) => name && onChange(mediumOf(name, valuesOf(name)))}
      />
      {preset &&
        materials[preset].parameters.map(({ name, least, most }, at) => (
          <NumberRow
            key={name}
            label={name[0].toUpperCase() + name.slice(1)}
            value={valuesOf(preset)[at]}
            schema={numberText.refine(
              (value) => value >= least && value <= most,
              `It must be from ${least} to ${most}.`,
            )}
            onChange={(value) => {
              const values = valuesOf(preset).with(at, value);
              setTyped({ ...typed, [preset]: values });
              onChange(mediumOf(preset, values));
            }}
          />
        ))}
      <NumberRow
        label="Sound speed"
        unit="m/s"
        value={soundSpeed}
        schema={soundSpeedText}
        onChange={(value) => onChange({ soundSpeed: value })}
      />
      <NumberRow
        label="Density"
        unit="kg/m³"
        value={density}
        schema={densityText}
        onChange={(value) => onChange({ density: value })}
      />
    </>
  );
}
