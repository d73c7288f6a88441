import type { ReactNode } from 'react';
import { asShell, solids } from '../../main/contract/solids.js';
import { SelectRow } from '../controls/row.js';

type Figures = Partial<Record<string, number>>;

/** The form shows seven digits, so figures that are typed back still find their name. */
const SAME_WITHIN = 1e-6;

/** Rounded as the command line does, so that both make the same study. */
function figuresOf(name: string, isShell: boolean): Record<string, number> {
  const exact: Record<string, number> = isShell ? asShell(solids[name]) : solids[name];
  return Object.fromEntries(
    Object.entries(exact).map(([key, value]) => [key, Number(value.toPrecision(8))]),
  );
}

interface SolidMenuProps {
  isShell: boolean;
  figures: Figures;
  onChange: (figures: Figures) => void;
}

/** Fills in the figures of a named solid. The thickness and the loss stay. */
export function SolidMenu({ isShell, figures, onChange }: SolidMenuProps): ReactNode {
  const names = Object.keys(solids);
  const chosen = names.find((name) =>
    Object.entries(figuresOf(name, isShell)).every(
      ([key, value]) => Math.abs((figures[key] ?? 0) / value - 1) < SAME_WITHIN,
    ),
  );
  return (
    <SelectRow
      label="Material"
      value={chosen}
      options={[
        ...names.map((name) => ({
          value: name,
          label: name[0].toUpperCase() + name.slice(1).replaceAll('-', ' '),
        })),
        ...(chosen ? [] : [{ value: undefined, label: 'Custom' }]),
      ]}
      onChange={(name) => name && onChange(figuresOf(name, isShell))}
    />
  );
}
