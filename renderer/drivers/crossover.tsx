import { useRef, useState, type CSSProperties, type ReactNode, type RefObject } from 'react';
import { hasAmplifier, type DriverForm } from '../../main/contract/driver-form.js';
import { FILTER_NAMES, filterText } from '../../main/contract/filter-text.js';
import type { Filter } from '../../main/contract/filters.js';
import { formatFrequency } from '../../main/contract/format.js';
import { shareOf, type Span } from '../datasets/scales.js';
import { seriesColour } from '../plots/series-colours.js';
import { useTheme } from '../theme/theme.js';
import { useGrip } from '../view/grip.js';
import {
  curveOf,
  frequencySpan,
  GAINS,
  handlePlace,
  hasHandle,
  movedFilter,
  type Place,
} from './crossover-shape.js';
import { changeFilters } from './driver-store.js';

const GAIN_MARKS = [-24, -12, 0, 12];
/** An arrow key's step in octaves and in dB, and the same with Shift. */
const [STEP, SMALL_STEP] = [
  [1 / 12, 0.5],
  [1 / 48, 0.1],
];

const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;

interface HandleProps {
  label: string;
  filter: Filter;
  place: Place;
  colour: string;
  span: Span;
  area: RefObject<HTMLElement | null>;
  onChange: (filter: Filter) => void;
  onFocus: () => void;
}

function Handle({
  label,
  filter,
  place,
  colour,
  span,
  area,
  onChange,
  onFocus,
}: HandleProps): ReactNode {
  const grip = useGrip<DOMRect>({
    getProjection: () => area.current?.getBoundingClientRect(),
    onGrab:
      ({ width, height }) =>
      (right, up) =>
        onChange(
          movedFilter(
            filter,
            (span.max / span.min) ** (right / width),
            ((GAINS.max - GAINS.min) * up) / height,
            span,
          ),
        ),
    onArrow(right, up, isSmall) {
      const [octaves, decibels] = isSmall ? SMALL_STEP : STEP;
      onChange(movedFilter(filter, 2 ** (octaves * right), decibels * up, span));
    },
  });
  const cursor = 'frequency' in filter ? ('gain' in filter ? 'move' : 'ew-resize') : 'ns-resize';
  return (
    <button
      className="crossover-handle"
      data-kind={filter.kind}
      aria-label={`${label} handle`}
      aria-description={`${filterText(filter)}. Drag it, or use the arrow keys.`}
      title={label}
      style={
        {
          left: percent(place[0]),
          bottom: percent(place[1]),
          cursor,
          '--colour': colour,
        } as CSSProperties
      }
      onFocus={onFocus}
      {...grip}
    />
  );
}

/** The gain of each driver's filters, with a handle for each that has a frequency or a gain. */
export function Crossover({ drivers }: { drivers: DriverForm[] }): ReactNode {
  const [area, theme] = [useRef<HTMLDivElement>(null), useTheme()];
  const [chosen, setChosen] = useState<{ at: number; index: number }>();
  const all = drivers.filter(hasAmplifier).flatMap(({ filters }) => filters);
  if (all.length === 0) return null;
  const span = frequencySpan(all);
  const lines = drivers.flatMap((driver, at) =>
    hasAmplifier(driver)
      ? { ...driver, at, colour: seriesColour(at, theme), curve: curveOf(driver.filters, span) }
      : [],
  );
  const count = Math.round(Math.log10(span.max / span.min));
  const decades = Array.from({ length: count }, (_, at) => 5 * span.min * 10 ** at);
  const owner = lines.find(({ at }) => at === chosen?.at);
  const held = chosen && owner?.filters.at(chosen.index);
  return (
    <div className="crossover" role="group" aria-label="Crossover">
      <div ref={area} className="crossover-area">
        {GAIN_MARKS.map((gain) => (
          <span
            key={gain}
            className="crossover-gain"
            style={{ bottom: percent(shareOf(GAINS, gain)) }}
          >
            <small>{gain === GAINS.max ? 'dB' : gain}</small>
          </span>
        ))}
        {decades.map((hertz) => (
          <span
            key={hertz}
            className="crossover-decade"
            style={{ left: percent(shareOf(span, hertz)) }}
          >
            <small>{formatFrequency(hertz)}</small>
          </span>
        ))}
        <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden>
          {lines.map(({ at, colour, curve }) => (
            <polyline
              key={at}
              stroke={colour}
              points={curve
                .map(([across, up]) => `${across.toFixed(4)},${(1 - up).toFixed(4)}`)
                .join(' ')}
            />
          ))}
        </svg>
        {lines.flatMap(({ at, name, filters, colour, curve }) =>
          filters.map(
            (filter, index) =>
              hasHandle(filter) && (
                <Handle
                  key={`${at} ${index}`}
                  label={`${name}, filter ${index + 1}: ${FILTER_NAMES[filter.kind]}`}
                  filter={filter}
                  place={handlePlace(filter, curve, span)}
                  colour={colour}
                  span={span}
                  area={area}
                  onChange={(moved) => changeFilters(at, (own) => own.with(index, moved))}
                  onFocus={() => setChosen({ at, index })}
                />
              ),
          ),
        )}
      </div>
      <p className="hint clipped" aria-live="polite">
        {held
          ? `${owner?.name}: ${filterText(held)}`
          : 'Drag a handle, or use the arrow keys on it.'}
      </p>
    </div>
  );
}
