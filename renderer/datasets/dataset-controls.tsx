import type { ReactNode } from 'react';
import type { PlotChoices } from '../../main/contract/results.js';
import { Select, type ChoiceProps } from '../controls/row.js';
import { Segmented } from '../controls/segmented.js';
import { Toggle } from '../controls/toggle.js';
import { indexNear, isAngle, valueText, type Dimension } from './dimensions.js';
import { MOST_CURVES } from './curves.js';
import type { Plot } from './plot.js';
import { usualRange } from './scales.js';
import { isPhase } from './views.js';

const FORM_NAMES = {
  curve: 'Curve',
  polar: 'Polar',
  map: 'Map',
  balloon: 'Balloon',
  table: 'Table',
};
/** dB. */
const DYNAMIC_RANGES = [10, 20, 40, 60, 80, 120];
const MOST_LISTED = 100;

interface ControlsProps {
  plot: Plot;
  onChange: (change: PlotChoices) => void;
}

function Place({
  plot,
  dimension,
  at,
  onChange,
}: ControlsProps & { dimension: Dimension; at: number | 'all' }): ReactNode {
  const { name, values, labelAt } = dimension;
  const choose = (place: number | 'all'): void =>
    onChange({ fixed: { ...plot.choices.fixed, [name]: place === 'all' ? place : values[place] } });
  if (values.length <= (labelAt ? MOST_LISTED : MOST_CURVES)) {
    const options = values.map((_, value) => ({ value, label: valueText(dimension, value) }));
    return (
      <Select
        label={`At ${name}`}
        value={at}
        options={
          plot.up || plot.form === 'table' || values.length > MOST_CURVES
            ? options
            : [{ value: 'all' as const, label: `Every ${name}` }, ...options]
        }
        onChange={choose}
      />
    );
  }
  return (
    <div className="line plot-cut">
      <input
        type="range"
        aria-label={`At ${name}`}
        aria-valuetext={valueText(dimension, Number(at))}
        max={values.length - 1}
        value={at}
        onChange={({ target }) => choose(target.valueAsNumber)}
      />
      <span className="hint">{valueText(dimension, Number(at))}</span>
    </div>
  );
}

export function DatasetControls({ plot, onChange }: ControlsProps): ReactNode {
  const { views, view, forms, form, dimensions, along, up, fixed, normal, choices } = plot;
  const varying = dimensions.filter(({ values, labelAt }) => values.length > 1 && !labelAt);
  const across = form === 'polar' ? varying.filter(isAngle) : varying;
  const named = (prefix: string, some: Dimension[]): ChoiceProps<string>['options'] =>
    some.map(({ name }) => ({ value: name, label: `${prefix} ${name}` }));
  const normalizing = view.unit === 'dB' || isPhase(view) ? varying.filter(isAngle) : [];
  /** The place that is chosen on it, or else 0°, or else its middle. */
  const normalOn = (dimension: Dimension): number =>
    normal?.dimension === dimension
      ? normal.at
      : indexNear(
          dimension,
          Number(choices.fixed?.[dimension.name]) ||
            (Math.min(...dimension.values) > 0
              ? dimension.values[dimension.values.length >> 1]
              : 0),
        );
  return (
    <div className="line wrap plot-controls">
      {forms.length > 1 && (
        <Segmented
          label="Plot type"
          value={form}
          options={forms.map((value) => ({ value, label: FORM_NAMES[value] }))}
          onChange={(chosen) => onChange({ form: chosen })}
        />
      )}
      {form !== 'table' && (
        <Select
          label="Quantity"
          value={view.title}
          options={views.map(({ title }) => ({ value: title, label: title }))}
          onChange={(title) => onChange({ view: title })}
        />
      )}
      {across.length > 1 && form !== 'balloon' && (
        <Select
          label="Across"
          value={along.name}
          options={named('Over', across)}
          onChange={(name) => onChange({ along: name })}
        />
      )}
      {form === 'map' && up && varying.length > 2 && (
        <Select
          label="Up"
          value={up.name}
          options={named(
            'and',
            varying.filter((own) => own !== along),
          )}
          onChange={(name) => onChange({ up: name })}
        />
      )}
      {along.name === 'frequency' && form !== 'table' && (
        <Toggle
          label="Log"
          isChecked={plot.isLogarithmic}
          onChange={(isLogarithmic) => onChange({ isLogarithmic })}
        />
      )}
      {view.unit === 'dB' && form !== 'balloon' && form !== 'table' && (
        <Select
          label="Dynamic range"
          value={choices.range ?? usualRange(form)}
          options={DYNAMIC_RANGES.map((value) => ({ value, label: `${value} dB` }))}
          onChange={(range) => onChange({ range })}
        />
      )}
      {form !== 'balloon' &&
        normalizing.map((dimension) => (
          <Toggle
            key={dimension.name}
            label={`Re ${valueText(dimension, normalOn(dimension))}`}
            isChecked={normal?.dimension === dimension}
            onChange={(isOn) =>
              onChange({
                normal: isOn
                  ? { dimension: dimension.name, value: dimension.values[normalOn(dimension)] }
                  : undefined,
              })
            }
          />
        ))}
      {plot.isComparable && (
        <Toggle
          label="Difference"
          isChecked={plot.isDifference}
          onChange={(isDifference) => onChange({ isDifference })}
        />
      )}
      {[...fixed].map(
        ([dimension, at]) =>
          dimension.values.length > 1 && (
            <Place
              key={dimension.name}
              plot={plot}
              dimension={dimension}
              at={at}
              onChange={onChange}
            />
          ),
      )}
    </div>
  );
}
