import type { ReactNode } from 'react';
import type { Plane, Settings } from '../../main/contract/state.js';
import { coordinateText } from '../../main/contract/values.js';
import { NumberRow } from '../controls/number-row.js';
import { CheckRow, SelectRow } from '../controls/row.js';
import { appState, useAppState } from '../store/app-state.js';
import { changeSettings } from '../store/settings.js';

const AXES = ['z', 'x', 'y'] as const;
const kinds = [
  { value: 'free', label: 'Free space' },
  { value: 'ground', label: 'Ground or walls' },
  { value: 'sea', label: 'Sea surface' },
  { value: 'baffle', label: 'Infinite baffle' },
  { value: 'interior', label: 'Interior' },
] as const;
type Kind = (typeof kinds)[number]['value'];

const planeOptions = [
  { value: '', label: 'None' },
  ...['rigid', 'soft'].flatMap((condition) =>
    ['above', 'below'].map((side) => ({
      value: `${condition},${side}`,
      label: `${condition === 'soft' ? 'Soft' : 'Rigid'}, fluid ${side}`,
    })),
  ),
];

function kindOf({ planes = [], baffle, interior }: Settings): Kind {
  if (interior) return 'interior';
  if (baffle) return 'baffle';
  return planes.length === 0
    ? 'free'
    : planes.some(({ condition }) => condition === 'soft')
      ? 'sea'
      : 'ground';
}

/** A new plane starts half of the body's height clear of it. */
function planeBeside(
  axis: Plane['axis'],
  side: Plane['side'],
  condition: Plane['condition'],
): Plane {
  const { min, max } = appState().body?.report.bounds ?? { min: [0, 0, 0], max: [0, 0, 0] };
  const [low, high] = [min, max].map((corner) => corner['xyz'.indexOf(axis)]);
  const offset = side === 'above' ? low - (high - low) / 2 : high + (high - low) / 2;
  return { axis, side, condition, offset: Number(offset.toPrecision(3)) };
}

function choose(kind: Kind): void {
  changeSettings({
    planes:
      kind === 'ground'
        ? [planeBeside('z', 'above', 'rigid')]
        : kind === 'sea'
          ? [planeBeside('z', 'below', 'soft')]
          : undefined,
    baffle: kind === 'baffle' ? { axis: 'z', offset: 0 } : undefined,
    interior: kind === 'interior' || undefined,
  });
}

function setPlane(axis: Plane['axis'], plane: Plane | undefined): void {
  changeSettings(({ planes = [] }) => {
    const all = [...planes.filter((other) => other.axis !== axis), ...(plane ? [plane] : [])];
    return { planes: all.length > 0 ? all : undefined };
  });
}

function PlaneRows({ axis, plane }: { axis: Plane['axis']; plane: Plane | undefined }): ReactNode {
  function change(text: string): void {
    const [condition, side] = text.split(',') as [Plane['condition'], Plane['side']];
    setPlane(
      axis,
      text === ''
        ? undefined
        : plane?.side === side
          ? { ...plane, condition }
          : planeBeside(axis, side, condition),
    );
  }
  return (
    <>
      <SelectRow
        label={`Plane across ${axis}`}
        value={plane ? `${plane.condition},${plane.side}` : ''}
        options={planeOptions}
        onChange={change}
      />
      {plane && (
        <NumberRow
          label={`At ${axis} =`}
          unit="m"
          value={plane.offset}
          schema={coordinateText}
          onChange={(offset) => setPlane(axis, { ...plane, offset })}
        />
      )}
    </>
  );
}

export function SurroundingsFields(): ReactNode {
  const settings = useAppState((state) => state.settings);
  const isMirrored = useAppState(({ body }) => !!body?.report.mirrors);
  const { planes, baffle, everyParity } = settings;
  return (
    <>
      <SelectRow
        label="Surroundings"
        value={kindOf(settings)}
        options={[...kinds]}
        onChange={choose}
      />
      {!!planes?.length &&
        AXES.map((axis) => (
          <PlaneRows key={axis} axis={axis} plane={planes.find((plane) => plane.axis === axis)} />
        ))}
      {baffle && (
        <>
          <SelectRow
            label="The baffle faces"
            value={baffle.axis}
            options={AXES.map((value) => ({ value, label: `+${value}` }))}
            onChange={(axis) => changeSettings({ baffle: { ...baffle, axis } })}
          />
          <NumberRow
            label={`At ${baffle.axis} =`}
            unit="m"
            value={baffle.offset}
            schema={coordinateText}
            onChange={(offset) => changeSettings({ baffle: { ...baffle, offset } })}
          />
        </>
      )}
      {isMirrored && (
        <CheckRow
          label="Factor for unsymmetric sources too"
          isChecked={!!everyParity}
          onChange={(isChecked) => changeSettings({ everyParity: isChecked || undefined })}
        />
      )}
    </>
  );
}
