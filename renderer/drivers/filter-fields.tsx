import { useState, type ReactNode } from 'react';
import type { ZodType } from 'zod';
import { FILTER_NAMES, SHAPE_NAMES } from '../../main/contract/filter-text.js';
import {
  FILTER_SHAPES,
  filterSchema,
  HIGHEST_ORDER,
  type Filter,
} from '../../main/contract/filters.js';
import { formatNumber, formatSpan } from '../../main/contract/format.js';
import { parseNumber, parseQuantity } from '../../main/contract/quantities.js';
import { accepted, parseFrequency, textSchema } from '../../main/contract/values.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { NumberRow } from '../controls/number-row.js';
import { Removable } from '../controls/removable.js';
import { Select } from '../controls/row.js';
import { TableWarnings } from '../controls/table-warnings.js';
import { TableButton } from '../solve/table-button.js';
import { request } from '../store/connection.js';
import { changeFilters } from './driver-store.js';

const MOST_FILTERS = 100;
const CROSSING = { shape: 'linkwitzRiley', order: 4, frequency: 2000 } as const;
const FRESH: Filter[] = [
  { kind: 'highPass', ...CROSSING },
  { kind: 'lowPass', ...CROSSING },
  { kind: 'lowShelf', frequency: 200, gain: 0 },
  { kind: 'highShelf', frequency: 5000, gain: 0 },
  { kind: 'peak', frequency: 1000, gain: 0, q: 1 },
  { kind: 'gain', gain: 0 },
  { kind: 'delay', delay: 0 },
  { kind: 'polarity' },
];

const NUMBERS = {
  frequency: { label: 'At', unit: 'Hz', parse: parseFrequency },
  gain: { label: 'Gain', unit: 'dB', parse: (text: string) => parseQuantity(text, { db: 1 }) },
  q: { label: 'Q', unit: undefined, parse: parseNumber },
  delay: {
    label: 'Delay',
    unit: 'ms',
    parse: (text: string) => parseQuantity(text, { s: 1000, ms: 1, us: 1e-3 }) / 1000,
  },
};

interface FilterProps {
  filter: Filter;
  onChange: (filter: Filter) => void;
}

function Numbers({ filter, onChange }: FilterProps): ReactNode {
  const isShelf = filter.kind === 'lowShelf' || filter.kind === 'highShelf';
  const values: Partial<Record<keyof typeof NUMBERS | 'kind', unknown>> = {
    ...filter,
    ...(isShelf && { q: filter.q ?? Math.SQRT1_2 }),
  };
  return Object.entries(NUMBERS).map(([key, { label, unit, parse }]) => {
    const value = values[key as keyof typeof NUMBERS];
    if (typeof value !== 'number') return null;
    const schema: ZodType<number, string> = textSchema((text) => {
      accepted(filterSchema, { ...filter, [key]: parse(text) });
      return parse(text);
    });
    return (
      <NumberRow
        key={key}
        label={label}
        unit={unit}
        value={value}
        schema={schema}
        format={(own) => formatNumber(key === 'delay' ? 1000 * own : own, key === 'q' ? 3 : 6)}
        onChange={(typed) => onChange({ ...filter, [key]: typed })}
      />
    );
  });
}

function Slope({ filter, onChange }: FilterProps): ReactNode {
  if (!('shape' in filter)) return null;
  const slopes = FILTER_SHAPES.flatMap((shape) =>
    Array.from({ length: HIGHEST_ORDER }, (_, at) => ({ shape, order: at + 1 })),
  ).filter((slope) => filterSchema.safeParse({ ...filter, ...slope }).success);
  return (
    <Select
      label="Shape and order"
      value={slopes.findIndex(
        ({ shape, order }) => shape === filter.shape && order === filter.order,
      )}
      options={slopes.map(({ shape, order }, value) => ({
        value,
        label: `${SHAPE_NAMES[shape]} ${order}`,
      }))}
      onChange={(chosen) => onChange({ ...filter, ...slopes[chosen] })}
    />
  );
}

/** Those of the driver `at`. */
export function FilterFields({ at, filters }: { at: number; filters: Filter[] }): ReactNode {
  const [warnings, setWarnings] = useState<string[]>([]);
  const add = (filter: Filter): void => changeFilters(at, (all) => [...all, filter]);
  return (
    <>
      {filters.map((filter, place) => {
        const name = FILTER_NAMES[filter.kind];
        const onChange = (changed: Filter): void =>
          changeFilters(at, (all) => all.with(place, changed));
        return (
          <div
            key={place}
            className="stack filter"
            role="group"
            aria-label={`Filter ${place + 1}: ${name}`}
          >
            <Removable
              noun={`filter ${place + 1}`}
              onRemove={() => changeFilters(at, (all) => all.toSpliced(place, 1))}
            >
              <span className="clipped">
                {name}{' '}
                {filter.kind === 'measured' && (
                  <span className="hint">
                    {filter.name}, {formatSpan(filter.rows.map(([hertz]) => hertz))}
                  </span>
                )}
              </span>
            </Removable>
            <Slope filter={filter} onChange={onChange} />
            <div className="sheet">
              <Numbers filter={filter} onChange={onChange} />
            </div>
          </div>
        );
      })}
      {filters.length < MOST_FILTERS && (
        <div className="sheet">
          <Select
            label="Add a filter"
            value={-1}
            options={['Add a filter…', ...FRESH.map(({ kind }) => FILTER_NAMES[kind])].map(
              (label, place) => ({ value: place - 1, label, isDisabled: place === 0 }),
            )}
            onChange={(chosen) => add(FRESH[chosen])}
          />
          <TableButton
            label="Filter FRD…"
            place="filter"
            accept=".frd,.txt,.csv"
            onTable={async (table) => {
              const read = await request('readFilter', table);
              setWarnings(read.warnings);
              add(read.filter);
            }}
          />
        </div>
      )}
      <TableWarnings warnings={warnings} onDismiss={() => setWarnings([])} />
      <FailureNotice place="filter" />
    </>
  );
}
