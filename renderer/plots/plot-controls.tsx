import type { ReactNode } from 'react';
import { axisNames, otherAxis } from './cuts.js';
import type { Choices, Pattern } from './pattern.js';
import { dynamicRanges, formatDegrees, type QuantityKey } from './quantities.js';

interface Props {
  pattern: Pattern;
  choices: Choices;
  onChange: (change: Partial<Choices>) => void;
}

const layoutNames = { polar: 'Polar', cartesian: 'Cartesian' };

export function PlotControls({ pattern, choices, onChange }: Props): ReactNode {
  const { axis, axes, fixed, fixedAngles, quantities } = pattern;
  return (
    <div className="plot-controls">
      <div className="segmented" role="group" aria-label="Plot type">
        {(['polar', 'cartesian'] as const).map((layout) => (
          <button
            key={layout}
            type="button"
            aria-pressed={layout === choices.layout}
            onClick={() => onChange({ layout })}
          >
            {layoutNames[layout]}
          </button>
        ))}
      </div>
      <select
        className="field plot-quantity"
        aria-label="Quantity"
        value={choices.quantity in quantities ? choices.quantity : 'targetStrength'}
        onChange={({ target }) => onChange({ quantity: target.value as QuantityKey })}
      >
        {Object.entries(quantities).map(([key, { name }]) => (
          <option key={key} value={key}>
            {name}
          </option>
        ))}
      </select>
      {pattern.quantity.kind === 'decibels' && (
        <select
          className="field"
          aria-label="Dynamic range"
          title="Dynamic range: lower values are not drawn"
          value={choices.dynamicRange}
          onChange={({ target }) => onChange({ dynamicRange: Number(target.value) })}
        >
          {dynamicRanges.map((range) => (
            <option key={range} value={range}>
              {range} dB
            </option>
          ))}
        </select>
      )}
      {axes.length > 1 && (
        <div className="plot-cut">
          <select
            className="field"
            aria-label="Cut"
            value={axis}
            onChange={() => onChange({ axis: otherAxis(axis), fixed: undefined })}
          >
            {axes.map((along) => (
              <option key={along} value={along}>
                {axisNames[along]} cut
              </option>
            ))}
          </select>
          {fixedAngles.length > 1 && (
            <>
              <input
                type="range"
                aria-label={`${axisNames[otherAxis(axis)]} of the cut`}
                aria-valuetext={formatDegrees(fixed)}
                max={fixedAngles.length - 1}
                value={fixedAngles.indexOf(fixed)}
                onChange={({ target }) => onChange({ fixed: fixedAngles[target.valueAsNumber] })}
              />
              <span>
                at {otherAxis(axis)} {formatDegrees(fixed)}
              </span>
            </>
          )}
        </div>
      )}
    </div>
  );
}
