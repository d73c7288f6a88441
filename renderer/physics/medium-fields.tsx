import { type ReactNode } from 'react';
import { mediumText } from '../../main/contract/material-values.js';
import { materials } from '../../main/contract/materials.js';
import type { Medium } from '../../main/contract/state.js';
import { densityText, soundSpeedText, numberText } from '../../main/contract/values.js';
import { NumberRow } from '../controls/number-row.js';
import { SelectRow } from '../controls/row.js';
import { usePhysicsChoices } from './choices.js';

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

interface NamedFluid {
  name: string;
  values: number[];
}

function mediumOf({ name, values }: NamedFluid): Medium | undefined {
  return mediumText.safeParse(values.length > 0 ? `${name}:${values.join()}` : name).data;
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
  const typed = usePhysicsChoices(({ fluids }) => fluids) ?? [];
  const known = [...typed, ...Object.keys(labels).map((name) => ({ name, values: [] }))]
    .filter(({ name }) => name in labels)
    .map(({ name, values }) => ({
      name,
      values: materials[name].parameters.map(
        ({ usual = USUAL_TEMPERATURE }, at) => values.at(at) ?? usual,
      ),
    }));
  const preset = known.find((fluid) => {
    const own = mediumOf(fluid);
    return own?.soundSpeed === soundSpeed && own.density === density;
  });
  const choose = (fluid?: NamedFluid): void => {
    const medium = fluid && mediumOf(fluid);
    if (medium) onChange(medium);
  };
  return (
    <>
      <SelectRow
        label={label}
        value={preset?.name}
        options={[
          ...Object.entries(labels).map(([value, text]) => ({ value, label: text })),
          ...(preset ? [] : [{ value: undefined, label: 'Custom' }]),
        ]}
        onChange={(name) => choose(known.find((fluid) => fluid.name === name))}
      />
      {preset &&
        materials[preset.name].parameters.map(({ name, least, most }, at) => (
          <NumberRow
            key={name}
            label={name[0].toUpperCase() + name.slice(1)}
            value={preset.values[at]}
            schema={numberText.refine(
              (value) => value >= least && value <= most,
              `It must be from ${least} to ${most}.`,
            )}
            onChange={(value) => {
              const fluid = { ...preset, values: preset.values.with(at, value) };
              usePhysicsChoices.setState({ fluids: [fluid, ...typed] });
              choose(fluid);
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
