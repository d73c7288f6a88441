import type { ReactNode } from 'react';
import { converted } from '../../main/contract/convention.js';
import { formatNumber } from '../../main/contract/format.js';
import type { Boundary } from '../../main/contract/state.js';
import { inMetres, lengthText, numberText } from '../../main/contract/values.js';
import { NumberRow } from '../controls/number-row.js';
import { MediumFields } from '../physics/medium-fields.js';
import { useConvention } from '../store/convention.js';

const resistivityText = numberText.refine(
  (value) => value > 0,
  'The flow resistivity must be positive.',
);
const shareText = numberText.refine((value) => value >= 0 && value <= 1, 'It must be from 0 to 1.');
const lossText = numberText.refine((value) => value >= 0, 'A negative loss would gain energy.');
const millimetresText = lengthText.transform((length) => inMetres(length, 'mm'));

interface BoundaryValuesProps {
  boundary: Boundary;
  /** Merges `part` into what the boundary has under `key`. */
  onPart: (key: string, part: object | number) => void;
}

/** The numbers of a boundary that has no table. */
export function BoundaryValues({ boundary, onPart }: BoundaryValuesProps): ReactNode {
  const convention = useConvention();
  if (typeof boundary === 'string') return null;
  const [[key, value]] = Object.entries(boundary) as [
    string,
    { re: number; im: number; resistivity: number },
  ][];
  if (key === 'impedance' || key === 'admittance') {
    const [real, imaginary, unit] =
      key === 'impedance'
        ? ['Resistance', 'Reactance', 'ρc']
        : ['Conductance', 'Susceptance', '/ρc'];
    return (
      <>
        <NumberRow
          label={real}
          unit={unit}
          value={value.re}
          schema={numberText}
          onChange={(re) => onPart(key, { re })}
        />
        <NumberRow
          label={imaginary}
          unit={unit}
          value={converted(value, convention).im}
          schema={numberText}
          onChange={(im) => onPart(key, { im: converted({ re: 0, im }, convention).im })}
        />
      </>
    );
  }
  if ('absorption' in boundary)
    return (
      <NumberRow
        label="At normal incidence"
        value={Number(boundary.absorption)}
        schema={shareText}
        onChange={(share) => onPart(key, share)}
      />
    );
  if ('fluid' in boundary)
    return (
      <>
        <MediumFields
          label="Material"
          medium={boundary.fluid}
          onChange={(change) => onPart(key, change)}
        />
        <NumberRow
          label="Loss"
          unit="dB/λ"
          value={boundary.fluid.loss ?? 0}
          schema={lossText}
          onChange={(loss) => onPart(key, { loss })}
        />
      </>
    );
  return (
    <>
      <NumberRow
        label="Flow resistivity"
        unit="Pa·s/m²"
        value={value.resistivity}
        schema={resistivityText}
        onChange={(resistivity) => onPart(key, { resistivity })}
      />
      {'lining' in boundary && (
        <NumberRow
          label="Thickness"
          unit="mm"
          value={boundary.lining.thickness}
          format={(metres) => formatNumber(1000 * metres, 7)}
          schema={millimetresText}
          onChange={(thickness) => onPart(key, { thickness })}
        />
      )}
      <p className="hint">By Miki’s model of fibres in air.</p>
    </>
  );
}
