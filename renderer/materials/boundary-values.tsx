import type { ReactNode } from 'react';
import { partsOf, withValue } from '../../main/contract/boundary-text.js';
import { convertedBoundary } from '../../main/contract/convention.js';
import { formatNumber } from '../../main/contract/format.js';
import type { Boundary, Medium } from '../../main/contract/state.js';
import { inMetres, lengthText, numberText, shareText } from '../../main/contract/values.js';
import { NumberRow } from '../controls/number-row.js';
import { MediumFields } from '../physics/medium-fields.js';
import { useConvention } from '../store/convention.js';

const millimetresText = lengthText.transform((length) => inMetres(length, 'mm'));

interface BoundaryValuesProps {
  boundary: Boundary;
  onEdit: (change: (old: Boundary) => Boundary) => void;
}

/** The numbers of a boundary that has no table, in the user's time convention. */
export function BoundaryValues({ boundary, onEdit }: BoundaryValuesProps): ReactNode {
  const convention = useConvention();
  const { kind, value } = partsOf(convertedBoundary(boundary, convention));
  const changed = (old: Boundary, part: object | number): Boundary => {
    const shown = partsOf(convertedBoundary(old, convention)).value as object;
    const whole = typeof part === 'number' ? part : { ...shown, ...part };
    return convertedBoundary(withValue(old, whole), convention);
  };
  const mediumKeys = ['density', 'soundSpeed'];
  const isMedium = mediumKeys.every((key) => kind.fields.some((field) => field.key === key));
  return (
    <>
      {isMedium && (
        <MediumFields
          label="Material"
          medium={value as Medium}
          onChange={(part) => onEdit((old) => changed(old, part))}
        />
      )}
      {kind.fields.map(({ key, label, unit, quantity }) => {
        if (isMedium && key && mediumKeys.includes(key)) return null;
        const partOf = (number: number): object | number => (key ? { [key]: number } : number);
        const text =
          quantity === 'length' ? millimetresText : quantity === 'share' ? shareText : numberText;
        return (
          <NumberRow
            key={label}
            label={label}
            unit={unit}
            value={key ? ((value as Partial<Record<string, number>>)[key] ?? 0) : (value as number)}
            format={(number) => formatNumber(quantity === 'length' ? 1000 * number : number, 7)}
            schema={text.superRefine((number, context) => {
              const { error } = kind.schema.safeParse(changed(boundary, partOf(number)));
              if (error) context.addIssue(error.issues[0].message);
            })}
            onChange={(number) => onEdit((old) => changed(old, partOf(number)))}
          />
        );
      })}
      {kind.hint && <p className="hint">{kind.hint}</p>}
    </>
  );
}
