import type { ReactNode } from 'react';
import type { ZodType } from 'zod';
import { partsOf, withValue } from '../../main/contract/boundary-text.js';
import { convertedBoundary } from '../../main/contract/convention.js';
import { formatNumber } from '../../main/contract/format.js';
import {
  parseDensity,
  parseQuantity,
  parseSpeed,
  PRESSURE_UNITS,
  rescaled,
} from '../../main/contract/quantities.js';
import type { Boundary, Medium } from '../../main/contract/state.js';
import {
  inMetres,
  lengthText,
  numberText,
  shareText,
  textSchema,
} from '../../main/contract/values.js';
import { NumberRow } from '../controls/number-row.js';
import { MediumFields } from '../physics/medium-fields.js';
import { useConvention } from '../store/convention.js';
import { SolidMenu } from './solid-menu.js';

interface Notation {
  /** To SI. */
  text: ZodType<number, string>;
  unit?: string;
  /** The unit on show, in SI. */
  size?: number;
}

const GIGAPASCAL = 1e9;
/** Above this, a bare number was meant in pascals. */
const MOST_GIGAPASCALS = 1e4;

const gigapascalsText = textSchema((text) =>
  rescaled(parseQuantity(text, PRESSURE_UNITS), /pa\s*$/i.test(text) ? 1 : GIGAPASCAL),
).refine((modulus) => modulus <= MOST_GIGAPASCALS * GIGAPASCAL, {
  error: 'No solid is so stiff. A bare number is in GPa here, as in 210.',
});

const NOTATIONS: Partial<Record<string, Notation>> = {
  length: {
    text: lengthText.transform((length) => inMetres(length, 'mm')),
    unit: 'mm',
    size: 1e-3,
  },
  share: { text: shareText },
  density: { text: textSchema(parseDensity), unit: 'kg/m³' },
  speed: { text: textSchema(parseSpeed), unit: 'm/s' },
  modulus: { text: gigapascalsText, unit: 'GPa', size: GIGAPASCAL },
};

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
      {kind.isElastic && (
        <SolidMenu
          isShell={kind.name === 'shell'}
          figures={value as Record<string, number>}
          onChange={(part) => onEdit((old) => changed(old, part))}
        />
      )}
      {kind.fields.map(({ key, label, unit, quantity }) => {
        if (isMedium && key && mediumKeys.includes(key)) return null;
        const partOf = (number: number): object | number => (key ? { [key]: number } : number);
        const { text = numberText, unit: usual, size = 1 } = NOTATIONS[quantity ?? ''] ?? {};
        return (
          <NumberRow
            key={label}
            label={label}
            unit={unit ?? usual}
            value={key ? ((value as Partial<Record<string, number>>)[key] ?? 0) : (value as number)}
            format={(number) => formatNumber(number / size, 7)}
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
