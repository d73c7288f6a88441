import { useState, type ReactNode } from 'react';
import type { ShapeOptions } from '../../main/contract/body.js';
import { formatNumber } from '../../main/contract/format.js';
import type { Unit } from '../../main/contract/state.js';
import { METRES_PER_UNIT } from '../../main/contract/units.js';
import { creaseText, inMetres, lengthText } from '../../main/contract/values.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { NumberRow } from '../controls/number-row.js';
import { InputRow, SelectRow, CheckRow } from '../controls/row.js';
import { changeShape } from '../store/settings.js';
import { mirrorText } from '../../main/contract/material-values.js';

const MIRRORS = [
  { value: '', label: 'None' },
  ...['x', 'y', 'z', 'x,y', 'x,z', 'y,z', 'x,y,z'].map((value) => ({
    value,
    label: `In ${value.replaceAll(',', ' = ')} = 0`,
  })),
];

function OutlineRow({ name }: { name: string }): ReactNode {
  const [text, setText] = useState(name);
  return (
    <InputRow
      label="Outline"
      text={text}
      error={undefined}
      onChange={setText}
      onCommit={() => text !== name && changeShape({ outline: text })}
    />
  );
}

export function ShapeFields({ options, unit }: { options: ShapeOptions; unit: Unit }): ReactNode {
  const length = {
    unit: unit === 'um' ? 'µm' : unit,
    format: (metres: number): string => formatNumber(metres / METRES_PER_UNIT[unit], 7),
    schema: lengthText.transform((typed) => inMetres(typed, unit)),
  };
  return (
    <>
      <h3 className="subheading">Shape</h3>
      <FailureNotice place="shape" />
      {options.outline !== undefined && <OutlineRow key={options.outline} name={options.outline} />}
      <SelectRow
        label="Mirror"
        value={options.mirror?.join() ?? ''}
        options={MIRRORS}
        onChange={(text) => changeShape({ mirror: mirrorText.safeParse(text).data })}
      />
      <CheckRow
        label="Thicken sheets"
        isChecked={options.thicken !== undefined}
        onChange={(isChecked) => changeShape({ thicken: isChecked ? 'auto' : undefined })}
      />
      {options.thicken !== undefined && (
        <NumberRow
          label="Thickness"
          {...length}
          value={options.thicken === 'auto' ? undefined : options.thicken}
          onChange={(thicken) => changeShape({ thicken })}
          onClear={() => changeShape({ thicken: 'auto' })}
        />
      )}
      <CheckRow
        label="Fill holes"
        isChecked={!!options.fillHoles}
        onChange={(fillHoles) => changeShape({ fillHoles })}
      />
      <CheckRow
        label="Unite overlapping bodies"
        isChecked={!!options.unite}
        onChange={(unite) => changeShape({ unite })}
      />
      <NumberRow
        label="Smooth up to"
        unit="° crease"
        placeholder="Off"
        value={options.smooth}
        schema={creaseText}
        onChange={(smooth) => changeShape({ smooth })}
        onClear={() => changeShape({ smooth: undefined })}
      />
      <NumberRow
        label="Simplify within"
        {...length}
        placeholder="Off"
        value={options.simplify}

        onChange={(simplify) => changeShape({ simplify })}
        onClear={() => changeShape({ simplify: undefined })}
      />
    </>
  );
}
