import { ChevronDown, Plus, X } from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import type { ZodType } from 'zod';
import { FIGURES, type FigureKey } from '../../main/contract/driver-figures.js';
import {
  axisText,
  countText,
  figureTexts,
  hasAmplifier,
  shareText,
  SHEETS,
  usualUnit,
  type DriverForm,
} from '../../main/contract/driver-form.js';
import { USUAL_VOLTS } from '../../main/contract/drivers.js';
import { IconButton } from '../controls/icon-button.js';
import { Removable } from '../controls/removable.js';
import { InputRow, Select, SelectRow } from '../controls/row.js';
import { seriesColour } from '../plots/series-colours.js';
import { useTheme } from '../theme/theme.js';
import { useRegionNames } from '../workflow/job.js';
import { changeDriver, freeRegion } from './driver-store.js';
import { FilterFields } from './filter-fields.js';

interface Place {
  drivers: DriverForm[];
  at: number;
}

const KINDS: { value: DriverForm['kind']; label: string }[] = [
  { value: 'driver', label: 'Driver' },
  { value: 'passive', label: 'Passive radiator' },
  { value: 'port', label: 'Port' },
];
const PLACEHOLDERS: Partial<Record<FigureKey, string>> = {
  volts: `${USUAL_VOLTS}`,
  backVolume: 'None',
};

/** An empty field is no fault by itself. */
function errorIn(schema: ZodType<unknown, string>, text: string): string | undefined {
  return text.trim() ? schema.safeParse(text).error?.issues[0].message : undefined;
}

function Figures({ drivers, at, keys }: Place & { keys: FigureKey[] }): ReactNode {
  const { figures } = drivers[at];
  return keys.map((key) => {
    const text = figures[key] ?? '';
    return (
      <InputRow
        key={key}
        label={FIGURES[key].symbol}
        // A unit that was typed is the one that counts.
        unit={/\d.*[^\d\s.,e+-]/i.test(text) ? undefined : usualUnit(key).replace('ohm', 'Ω')}
        placeholder={PLACEHOLDERS[key]}
        text={text}
        error={errorIn(figureTexts[key], text)}
        onChange={(typed) => changeDriver(at, { figures: { ...figures, [key]: typed } })}
      />
    );
  });
}

function Regions({ drivers, at }: Place): ReactNode {
  const [{ regions }, names] = [drivers[at], useRegionNames()];
  const set = (list: typeof regions): void => changeDriver(at, { regions: list });
  const free = freeRegion(drivers);
  return (
    <>
      {regions.map(({ region, share }, place) => (
        <Removable
          key={place}
          noun={`region ${place + 1}`}
          onRemove={regions.length > 1 ? () => set(regions.toSpliced(place, 1)) : undefined}
        >
          <div className="sheet">
            <Select
              label={`Region ${place + 1}`}
              value={region}
              options={[...new Set([...names, region])].map((value) => ({
                value,
                label: names.includes(value) ? value : `${value} (not in this body)`,
                isDisabled: value !== region && regions.some((own) => own.region === value),
              }))}
              onChange={(chosen) => set(regions.with(place, { region: chosen, share }))}
            />
            <InputRow
              label="Share"
              text={share}
              error={shareText.safeParse(share).error?.issues[0].message}
              onChange={(typed) => set(regions.with(place, { region, share: typed }))}
            />
          </div>
        </Removable>
      ))}
      {free !== undefined && (
        <button
          className="button quiet"
          onClick={() => set([...regions, { region: free, share: '1' }])}
        >
          <Plus />
          Add a region
        </button>
      )}
    </>
  );
}

function Box({ drivers, at }: Place): ReactNode {
  const { sharesBack } = drivers[at];
  const others = drivers.flatMap(({ name, sharesBack: own }, value) =>
    value !== at && (own === undefined || value === sharesBack)
      ? { value, label: `That of ${name}` }
      : [],
  );
  return (
    <>
      {others.length > 0 && (
        <SelectRow<number | undefined>
          label="Box"
          value={sharesBack}
          options={[{ value: undefined, label: 'Its own' }, ...others]}
          onChange={(chosen) => changeDriver(at, { sharesBack: chosen })}
        />
      )}
      {sharesBack === undefined && <Figures drivers={drivers} at={at} keys={['backVolume']} />}
    </>
  );
}

function Wiring({ drivers, at }: Place): ReactNode {
  const choices: { wiring: DriverForm['wiring']; label: string }[] = [
    { wiring: undefined, label: 'Own amplifier' },
    ...drivers.slice(0, at).flatMap(({ name, kind: own }, to) =>
      own === 'driver' || to === drivers[at].wiring?.to
        ? (['series', 'parallel'] as const).map((kind) => ({
            wiring: { kind, to },
            label: `In ${kind} with ${name}`,
          }))
        : [],
    ),
    { wiring: { kind: 'shorted' }, label: 'Shorted' },
    { wiring: { kind: 'open' }, label: 'Left open' },
  ];
  const { kind, to } = drivers[at].wiring ?? {};
  return (
    <SelectRow
      label="Terminals"
      value={choices.findIndex(({ wiring }) => wiring?.kind === kind && wiring?.to === to)}
      options={choices.map(({ label }, value) => ({ value, label }))}
      onChange={(chosen) => changeDriver(at, { wiring: choices[chosen].wiring })}
    />
  );
}

function Fields(place: Place): ReactNode {
  const { drivers, at } = place;
  const { name, kind, axis, count, figures, filters } = drivers[at];
  const { usual, further } = SHEETS[kind];
  const furtherCount = [count, ...further.map((key) => figures[key])].filter(Boolean).length;
  return (
    <>
      <InputRow
        label="Name"
        text={name}
        error={name ? undefined : 'Give it a name.'}
        onChange={(typed) => changeDriver(at, { name: typed })}
      />
      <SelectRow
        label="Kind"
        value={kind}
        options={KINDS}
        onChange={(chosen) => changeDriver(at, { kind: chosen })}
      />
      <InputRow
        label="Moves along"
        placeholder="The way it faces"
        text={axis}
        error={errorIn(axisText, axis)}
        onChange={(typed) => changeDriver(at, { axis: typed })}
      />
      <Regions {...place} />
      {kind === 'port' ? (
        <Figures {...place} keys={['portLength']} />
      ) : (
        <div className="sheet">
          <Figures {...place} keys={usual} />
        </div>
      )}
      <details>
        <summary className="hint">
          More figures{furtherCount > 0 && ` (${furtherCount} given)`}
        </summary>
        <div className="sheet">
          <InputRow
            label="Count"
            placeholder="1"
            text={count}
            error={errorIn(countText, count)}
            onChange={(typed) => changeDriver(at, { count: typed })}
          />
          <Figures {...place} keys={further} />
        </div>
      </details>
      <Box {...place} />
      {kind === 'driver' && <Wiring {...place} />}
      {hasAmplifier(drivers[at]) && (
        <>
          <Figures {...place} keys={['volts']} />
          <FilterFields at={at} filters={filters} />
        </>
      )}
    </>
  );
}

interface DriverCardProps extends Place {
  isOpen: boolean;
  onToggle: () => void;
  onRemove: () => void;
}

export function DriverCard({ isOpen, onToggle, onRemove, ...place }: DriverCardProps): ReactNode {
  const { name, kind } = place.drivers[place.at];
  const colour = { '--colour': seriesColour(place.at, useTheme()) } as CSSProperties;
  return (
    <div
      className="stack card driver-card"
      role="group"
      aria-label={`Driver ${name}`}
      style={colour}
    >
      <div className="line">
        <button
          className="line grow"
          aria-label={`Figures of ${name}`}
          aria-expanded={isOpen}
          onClick={onToggle}
        >
          <ChevronDown />
          <strong className="clipped">{name}</strong>
          <span className="hint">{KINDS.find(({ value }) => value === kind)?.label}</span>
        </button>
        {place.drivers.length > 1 && (
          <IconButton icon={X} label={`Remove ${name}`} onClick={onRemove} />
        )}
      </div>
      {isOpen && <Fields {...place} />}
    </div>
  );
}
